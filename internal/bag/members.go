package bag

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

func codeOf(err error) record.Code {
	switch {
	case errors.Is(err, zipfile.ErrLimit):
		return record.Limit
	case errors.Is(err, zipfile.ErrUnsupported):
		return record.UnsupportedAlgorithm
	}
	return record.Malformed
}

// member is a file of the bag.
type member struct {
	// name is the path from the base directory, with slashes. listedAs is that as a manifest spells it, or "".
	name, listedAs string
	size           int64
	data           io.ReaderAt // the part that at lies in
	at             record.Location
	crc            *uint32 // set for a ZIP member

	checksums []checksum
	// sha256 is set once the member has been read whole.
	sha256 string
}

func isPayload(name string) bool { return strings.HasPrefix(name, payloadPrefix) }

// isLitter reports whether a file manager left it after the bag was made.
func (m *member) isLitter() bool { return len(m.checksums) == 0 && record.IsLitter(m.name) }

func (m *member) content() record.Content {
	return record.Content{Size: m.size, SHA256: m.sha256, At: m.at}
}

// copyTo writes the member's bytes, and notes its seek table in derived.
func (m *member) copyTo(w io.Writer, derived *record.Derived) error {
	crc := crc32.NewIEEE()
	size, err := zipfile.Unpack(io.MultiWriter(w, crc), m.data, &m.at, m.size, derived)
	switch {
	case err != nil:
		return fmt.Errorf("it cannot be unpacked: %w", err)
	case size != m.size:
		return fmt.Errorf("it does not have its stated size of %d bytes", m.size)
	case m.crc != nil && *m.crc != crc.Sum32():
		return errors.New("its CRC-32 differs from the one in the ZIP directory")
	}
	return nil
}

// text returns the whole of a tag file, not yet decoded.
func (m *member) text(limit int64) (string, error) {
	if m.size > limit {
		return "", fmt.Errorf("it %w of %d MiB", zipfile.ErrLimit, limit>>20)
	}
	var text strings.Builder
	err := m.copyTo(&text, &record.Derived{})
	return text.String(), err
}

// members are a bag's files, in the order of their names.
type members struct {
	all    []*member
	byName map[string]*member
	// bySpelling has each name in NFC, and as it reads in CP949. A nil member marks a spelling that several share.
	bySpelling map[string]*member
}

func listMembers(src *record.Source) (*members, error) {
	if !src.Folder {
		all, err := zipMembers(src.Files[0])
		if err != nil {
			return nil, err
		}
		return newMembers(all)
	}
	var all []*member
	for _, file := range src.Files {
		at := record.Location{Part: file.Part, Span: record.Span{Length: file.Size}}
		all = append(all, &member{name: file.Name, size: file.Size, data: file.Data, at: at})
	}
	return newMembers(all)
}

func newMembers(all []*member) (*members, error) {
	slices.SortFunc(all, func(a, b *member) int { return strings.Compare(a.name, b.name) })
	ms := &members{all: all, byName: map[string]*member{}, bySpelling: map[string]*member{}}
	for _, m := range all {
		if ms.byName[m.name] != nil {
			return nil, fmt.Errorf("two members are named %.200q", m.name)
		}
		if strings.Count(m.name, "/") > maxDepth {
			return nil, fmt.Errorf("the nesting of its folders %w of %d", zipfile.ErrLimit, maxDepth)
		}
		ms.byName[m.name] = m
		ms.addSpelling(norm.NFC.String(m.name), m)
		// Some names in CP949 are valid UTF-8 too.
		korean, ok := record.DecodeCP949(m.name)
		if ok {
			ms.addSpelling(korean, m)
		}
	}
	return ms, nil
}

func (ms *members) addSpelling(spelling string, m *member) {
	other, taken := ms.bySpelling[spelling]
	if taken && other != m {
		m = nil
	}
	ms.bySpelling[spelling] = m
}

// find returns the member that the first it can of some names stands for, and that name. An exact match outranks any other.
func (ms *members) find(names ...string) (*member, string) {
	for _, name := range names {
		if ms.byName[name] != nil {
			return ms.byName[name], name
		}
	}
	for _, name := range names {
		m := ms.bySpelling[norm.NFC.String(name)]
		if m != nil {
			return m, name
		}
	}
	return nil, ""
}
