package identify

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"archivefs/internal/content"
	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

// members are those of a ZIP's directory.
type members []*zip.File

// read returns the start of a member, or "" if it cannot be read.
func (m members) read(name string) string {
	const limit = 1 << 20
	i := slices.IndexFunc(m, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	if i < 0 {
		return ""
	}
	member, err := m[i].Open()
	if err != nil {
		return ""
	}
	defer func() { _ = member.Close() }()
	start, _ := io.ReadAll(io.LimitReader(member, limit))
	return string(start)
}

func (m members) names() []string {
	names := make([]string, len(m))
	for i, f := range m {
		names[i] = strings.ReplaceAll(f.Name, `\`, "/")
	}
	return names
}

func examineZIP(s *source) finding {
	entries, err := zipfile.List(record.File{Data: s, Size: s.size})
	switch {
	case errors.Is(err, zipfile.ErrLimit):
		return finding{format: byLocalHeaders(s.head)}
	case err != nil:
		return finding{format: byLocalHeaders(s.head), broken: "the ZIP directory is missing or damaged"}
	}
	m := members(entries)
	found := finding{format: byMembers(m.read("mimetype"), m.names())}
	switch found.format {
	case content.HWPX:
		found.version = submatch(hwpxVersion, m.read("version.xml"))
		found.encrypted = hasEncryptedParts(m) && !hwpxForDistribution.MatchString(m.read("Contents/content.hpf"))
	case content.ODT, content.ODS, content.ODP, odg:
		found.version = cmp.Or(submatch(odfVersion, m.read("META-INF/manifest.xml")), submatch(odfVersion, m.read("content.xml")))
		found.mark = found.version
		found.encrypted = hasEncryptedParts(m)
	case content.DOCX, content.XLSX, content.PPTX:
		found.mark = ooxmlMark(m.read("[Content_Types].xml"))
	}
	const passwordFlag = 1
	if slices.ContainsFunc(m, func(f *zip.File) bool { return f.Flags&passwordFlag != 0 }) {
		found.encrypted = true
	}
	return found
}

var (
	hwpxVersion         = regexp.MustCompile(`\sxmlVersion="(\d{1,2}\.\d{1,2})"`)
	hwpxForDistribution = regexp.MustCompile(`distribution="(?:1|true)"`)
	odfVersion          = regexp.MustCompile(`(?:manifest|office):version="(\d\.\d)"`)
	ooxmlMainType       = regexp.MustCompile(`ContentType="([^"]*\.main\+xml)"`)
)

func hasEncryptedParts(m members) bool {
	return strings.Contains(m.read("META-INF/manifest.xml"), ":encryption-data")
}

// byMembers tells a ZIP's format by its mimetype member and its members' names.
func byMembers(mediaType string, names []string) content.Format {
	mediaType = strings.TrimSuffix(strings.TrimSpace(mediaType), "-template")
	for _, key := range []content.Format{content.HWPX, content.ODT, content.ODS, content.ODP, odg, epub} {
		if formatOf(key).mime == mediaType {
			return key
		}
	}
	has := func(prefix string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, prefix) })
	}
	switch {
	case has("Contents/content.hpf") && mediaType == "":
		return content.HWPX
	case !has("[Content_Types].xml") && !has("_rels/.rels"):
		return zipArchive
	case has("word/"):
		return content.DOCX
	case has("xl/workbook.bin"):
		return xlsb
	case has("xl/"):
		return content.XLSX
	case has("ppt/"):
		return content.PPTX
	case has("visio/"):
		return vsdx
	case has("FixedDoc"), has("Documents/1/"):
		return xps
	}
	return zipArchive
}

// byLocalHeaders is for a ZIP with no usable directory. It goes by the first members.
func byLocalHeaders(head []byte) content.Format {
	const nameAt = 26 // from the end of a local header's signature
	var names []string
	var mediaType []byte
	for _, member := range bytes.Split(head, []byte("PK\x03\x04"))[1:] {
		nameEnd := nameAt + int(le16(member, 22))
		if nameEnd > len(member) {
			continue
		}
		name := string(member[nameAt:nameEnd])
		names = append(names, name)
		if name == "mimetype" {
			mediaType = member[min(len(member), nameEnd+int(le16(member, 24))):]
			mediaType, _, _ = bytes.Cut(mediaType, []byte("PK"))
		}
	}
	return byMembers(string(mediaType), names)
}

// ooxmlMark tells templates, slide shows and documents with macros by the content type of the main part.
func ooxmlMark(contentTypes string) string {
	mainType := strings.ToLower(submatch(ooxmlMainType, contentTypes))
	var words []string
	switch {
	case strings.Contains(mainType, ".template."):
		words = append(words, "template")
	case strings.Contains(mainType, ".slideshow."):
		words = append(words, "show")
	}
	if strings.Contains(mainType, "macroenabled") {
		words = append(words, "macros")
	}
	return strings.Join(words, " ")
}
