package neo3

import (
	"bytes"
	"crypto"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/stream/zipfile"
)

// member is a file of the package, in a ZIP or a folder, or given for a logical package.
type member struct {
	// name is the path from the package's top, with slashes.
	name string
	// readings are what name may be, until the package's lists have settled it.
	readings readings
	// hasChildren is set for an empty ZIP entry whose name is also that of a folder.
	hasChildren bool
	size        int64
	data        io.ReaderAt // the part that at lies in
	at          record.Location
	crc         *uint32 // set for a ZIP member

	// wanted lists the hashes to compute in one pass, as far as they are known before it.
	wanted  []crypto.Hash
	digests map[crypto.Hash][]byte
	// fault is why the member cannot be read.
	fault error
	// doc is set for the package's own two XML files.
	doc *xmlscan.Document
	// signed is set once a signature, or a digest that is itself signed, names the member.
	signed bool
}

func plainMember(name string, file record.File) *member {
	return &member{name: name, readings: readingsOf(name, ""), size: file.Size, data: file.Data, at: record.Location{Part: file.Part, Span: record.Span{Length: file.Size}}}
}

// errCRC is the fault of a ZIP member whose checksum is wrong.
var errCRC = errors.New("its CRC-32 differs from the one in the ZIP directory: it was altered")

// scan reads the member, and computes each wanted digest that is not yet known. keep may be nil.
func (m *member) scan(derived *record.Derived, keep io.Writer) {
	sums, crc := payload.NewSums(m.wanted...), crc32.NewIEEE()
	for h := range m.digests {
		delete(sums, h)
	}
	writers := []io.Writer{sums, crc}
	if keep != nil {
		writers = append(writers, keep)
	}
	var size int64
	size, m.fault = zipfile.Unpack(io.MultiWriter(writers...), m.data, &m.at, m.size, derived)
	switch {
	case m.fault != nil:
		m.fault = fmt.Errorf("its data from byte %d cannot be unpacked: %w", m.at.Offset, m.fault)
	case size != m.size:
		m.fault = fmt.Errorf("its data does not have the %d bytes that the ZIP directory gives it", m.size)
	case m.crc != nil && *m.crc != crc.Sum32():
		m.fault = errCRC
	}
	if m.digests == nil {
		m.digests = map[crypto.Hash][]byte{}
	}
	for h := range sums {
		m.digests[h] = sums.Sum(h)
	}
}

// members are the package's files, found by the names that its XML and its signature use.
type members struct {
	all     []*member
	derived *record.Derived
	// byName has one map for each of spellings. A nil member marks a spelling that several share.
	byName []map[string]*member
	// audit is set when the SHA-256 of each document, which only ingest needs, can be left out.
	audit bool
}

// spellings loosen a name step by step: file systems change its normal form, and people its case.
var spellings = []func(string) string{func(name string) string { return name }, norm.NFC.String, record.FoldName}

// slashed returns a path with forward slashes and nothing before its first name.
// ".." is left alone: a member's name is a label, and is never opened as a path.
func slashed(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	for strings.Contains(name, "//") || strings.Contains(name, "/./") {
		name = strings.NewReplacer("//", "/", "/./", "/").Replace(name)
	}
	return strings.TrimPrefix(strings.TrimPrefix(name, "./"), "/")
}

// newMembers indexes all by name. It fails if two have the same, since only one of them could be checked.
func newMembers(all []*member, src *record.Source) (*members, error) {
	ms := &members{all: all, derived: src.Derived, audit: src.Admitted != nil}
	for level, spell := range spellings {
		index := make(map[string]*member, len(all))
		for _, m := range all {
			key := spell(m.name)
			if _, taken := index[key]; !taken {
				index[key] = m
			} else if index[key] = nil; level == 0 {
				return nil, fmt.Errorf("two members are named %.200q", m.name)
			}
		}
		ms.byName = append(ms.byName, index)
	}
	return ms, nil
}

// find returns the member at a path or relative URI, or nil.
func (ms *members) find(name string) *member {
	names := []string{name}
	if unescaped, err := url.PathUnescape(name); err == nil && unescaped != name {
		names = append(names, record.DecodeName(unescaped))
	}
	for level, spell := range spellings {
		for _, name := range names {
			if m := ms.byName[level][spell(slashed(name))]; m != nil {
				return m
			}
		}
	}
	return nil
}

func (ms *members) mustFind(uri string) (*member, error) {
	if m := ms.find(uri); m != nil {
		return m, nil
	}
	return nil, errors.New("the package has no such member, and nothing outside it is ever loaded")
}

// digest returns a member's digest, reading it if need be.
func (ms *members) digest(m *member, h crypto.Hash) ([]byte, error) {
	if m.digests[h] == nil && m.fault == nil {
		if m.wanted = append(m.wanted, h); !ms.audit {
			m.wanted = append(m.wanted, crypto.SHA256)
		}
		m.scan(ms.derived, nil)
	}
	if errors.Is(m.fault, errCRC) && m.digests[h] != nil {
		return m.digests[h], nil // reported once, for the member
	}
	return m.digests[h], m.fault
}

// content describes a member as an entry. It reports false for one that cannot be unpacked.
func (ms *members) content(m *member) (record.Content, bool) {
	if ms.audit && m.digests != nil {
		return record.Content{Size: m.size, At: m.at}, m.fault == nil
	}
	sum, err := ms.digest(m, crypto.SHA256)
	return record.Content{Size: m.size, SHA256: hex.EncodeToString(sum), At: m.at}, err == nil
}

// bytes returns the whole of a small member.
func (ms *members) bytes(m *member) ([]byte, error) {
	if m.size > xmlscan.MaxMetadataBytes {
		return nil, &xmlscan.Error{Code: record.Limit, Offset: xmlscan.MaxMetadataBytes,
			Reason: fmt.Sprintf("the metadata passes the limit of %d MiB", xmlscan.MaxMetadataBytes>>20)}
	}
	var data bytes.Buffer
	m.wanted = append(m.wanted, crypto.SHA256)
	if m.scan(ms.derived, &data); m.fault != nil && !errors.Is(m.fault, errCRC) {
		return nil, m.fault
	}
	return data.Bytes(), nil
}

// parse keeps no tree: a small ZIP can hold many large ones.
func (ms *members) parse(m *member) (*xmlscan.Document, error) {
	if m.doc != nil {
		return m.doc, nil
	}
	data, err := ms.bytes(m)
	if err != nil {
		return nil, err
	}
	return xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{})
}

// Digest implements xmlsig.Members.
func (ms *members) Digest(uri string, h crypto.Hash) ([]byte, error) {
	m, err := ms.mustFind(uri)
	if err != nil {
		return nil, err
	}
	return ms.digest(m, h)
}

// Parse implements xmlsig.Members.
func (ms *members) Parse(uri string) (*xmlscan.Document, error) {
	m, err := ms.mustFind(uri)
	if err != nil {
		return nil, err
	}
	return ms.parse(m)
}

func hasExtension(m *member, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(m.name)))
}
