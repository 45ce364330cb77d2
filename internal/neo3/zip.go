package neo3

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"unicode/utf8"

	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

// MIMEType is the content of the mimetype member (Annex A, 4.2).
const MIMEType = "application/neo3+zip"

const (
	mimetypeName = "mimetype"
	// headerSize is that of a local header, up to the name.
	headerSize = 30
)

// zipMembers lists a ZIP's files, without unpacking any.
func (r *reader) zipMembers(file record.File) ([]*member, error) {
	files, err := zipfile.List(file)
	if err != nil {
		return nil, err
	}
	if err := zipfile.CheckExpansion(file, files); err != nil {
		return nil, err
	}
	var (
		all     []*member
		entries []entry
	)
	for _, f := range files {
		names := readingsOf(f.Name, unicodePath(f))
		name := names[asReceived]
		offset, _ := f.DataOffset() // a fault is reported below, if it matters
		entries = append(entries, entry{f.Name, record.Span{Offset: offset, Length: int64(f.CompressedSize64)}})
		if f.UncompressedSize64 == 0 && (name == "" || strings.HasSuffix(name, "/") || f.Mode().IsDir()) {
			continue
		}
		m, err := zipMember(file, f, name)
		if err != nil {
			return nil, fmt.Errorf("the member %.200q %w", name, err)
		}
		m.readings = names
		r.extended = r.extended || f.Method == zipfile.Deflate64
		all = append(all, m)
	}
	r.separateLossyNames(all)
	markFolders(all)
	if err := zipfile.CheckOverlap(all, func(m *member) (string, record.Span) { return m.name, m.at.Span }); err != nil {
		return nil, err
	}
	if offset := firstHiddenByte(file, entries); offset >= 0 {
		r.report.Warnf(record.Unsigned, "ZIP", "from byte %d it has data that its directory does not list, or names otherwise; that is not shown", offset)
	}
	return all, nil
}

// entry is a line of a ZIP's directory.
type entry struct {
	rawName string
	data    record.Span
}

// firstHiddenByte returns where a ZIP first has anything but its entries, one after
// another under the same names, or -1. A tool that reads it as a stream would find that.
func firstHiddenByte(file record.File, entries []entry) int64 {
	const maxDescriptor = 24
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.data.Offset, b.data.Offset) })
	var end int64
	for _, e := range entries {
		gap := make([]byte, max(0, min(e.data.Offset-end, maxDescriptor+headerSize+int64(len(e.rawName)))))
		_, _ = file.Data.ReadAt(gap, end)
		found := false
		for skip := 0; skip <= maxDescriptor && skip+headerSize+len(e.rawName) <= len(gap) && !found; skip += 4 {
			header := gap[skip:]
			name, extra := int(binary.LittleEndian.Uint16(header[26:])), int(binary.LittleEndian.Uint16(header[28:]))
			found = string(header[:4]) == "PK\x03\x04" && end+int64(skip+headerSize+name+extra) == e.data.Offset &&
				name == len(e.rawName) && string(header[headerSize:headerSize+name]) == e.rawName
		}
		if !found {
			return end
		}
		end = e.data.End()
	}
	after := make([]byte, maxDescriptor+4)
	if _, _ = file.Data.ReadAt(after, end); len(entries) > 0 && !bytes.Contains(after, []byte("PK\x01\x02")) {
		return end
	}
	return -1
}

func zipMember(file record.File, f *zip.File, name string) (*member, error) {
	at, err := zipfile.Locate(file, f)
	return &member{name: name, size: int64(f.UncompressedSize64), data: file.Data, crc: &f.CRC32, at: at}, err
}

// unicodePath returns the name in an entry's Unicode Path field (APPNOTE 4.6.9), or "".
// A field whose checksum is not that of the entry's name is left from before a renaming.
func unicodePath(f *zip.File) string {
	const id, version, nameOffset = 0x7075, 1, 5
	for extra := f.Extra; len(extra) >= 4; {
		tag, end := binary.LittleEndian.Uint16(extra), 4+int(binary.LittleEndian.Uint16(extra[2:]))
		if end > len(extra) {
			break
		}
		field := extra[4:end]
		extra = extra[end:]
		if tag == id && len(field) > nameOffset && field[0] == version && utf8.Valid(field[nameOffset:]) &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(f.Name)) {
			return string(field[nameOffset:])
		}
	}
	return ""
}

// separateLossyNames names members by their Unicode fields where a code page has made their names alike, as "?.txt".
func (r *reader) separateLossyNames(all []*member) {
	alike := map[string][]*member{}
	for _, m := range all {
		alike[m.name] = append(alike[m.name], m)
	}
	lacksOther := func(m *member) bool { return m.readings[unicodeField] == "" || m.readings[unicodeField] == m.name }
	for _, group := range alike {
		if len(group) == 1 || slices.ContainsFunc(group, lacksOther) {
			continue
		}
		r.extended = true
		for _, m := range group {
			m.name = m.readings[unicodeField]
			m.readings = readings{asReceived: m.name}
		}
	}
}

// markFolders finds the entries for folders that were written without their last slash.
func markFolders(all []*member) {
	var names []string
	for _, m := range all {
		names = append(names, m.readings[:]...)
	}
	slices.Sort(names)
	isFolder := func(name string) bool {
		i, _ := slices.BinarySearch(names, name+"/")
		return name != "" && i < len(names) && strings.HasPrefix(names[i], name+"/")
	}
	for _, m := range all {
		m.hasChildren = m.size == 0 && slices.ContainsFunc(m.readings[:], isFolder)
	}
}

// checkMIMEType warns of a ZIP that does not open as Annex A, 4.1 asks.
func (r *reader) checkMIMEType() {
	m := r.members.find("mimetype")
	if m == nil {
		r.report.Warnf(record.Packaging, "mimetype", "the ZIP has no such member")
		return
	}
	first := slices.MinFunc(r.members.all, func(a, b *member) int { return cmp.Compare(a.at.Offset, b.at.Offset) })
	if m != first || m.at.Coding != record.Plain {
		r.report.Warnf(record.Packaging, "mimetype", "it is not the ZIP's first member, or is compressed")
	}
	if data, err := r.members.bytes(m); err != nil || strings.Trim(string(data), "\ufeff \r\n") != MIMEType {
		r.report.Warnf(record.Packaging, "mimetype", "it does not say %s", MIMEType)
	}
}
