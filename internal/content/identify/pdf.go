package identify

import (
	"bytes"
	"regexp"
	"strings"

	"archivefs/internal/content"
)

var (
	pdfHeader     = regexp.MustCompile(`%PDF-(\d\.\d)`)
	pdfNumber     = regexp.MustCompile(`^\d\.\d$`)
	pdfObjectMark = regexp.MustCompile(`\d\s+\d+\s+obj\b`)
	pdfaPrefix    = regexp.MustCompile(`xmlns:([\w.-]+)\s*=\s*["']http://www\.aiim\.org/pdfa/ns/id/?["']`)
)

// pdfStart returns where the header is, or -1. Readers allow 1,024 bytes before it.
func pdfStart(head []byte) int {
	at := pdfHeader.FindIndex(head[:min(len(head), 1024)])
	if at == nil {
		return -1
	}
	return at[0]
}

func isPDF(s *source) bool {
	start := pdfStart(s.head)
	if start <= 0 {
		return start == 0
	}
	// A text may mention the header, and a mail may carry a PDF.
	return bytes.HasSuffix(bytes.TrimRight(s.tail(), pdfSpace), []byte("%%EOF")) && pdfObjectMark.Match(s.head)
}

func examinePDF(s *source) finding {
	start := pdfStart(s.head)
	found := finding{format: content.PDF, version: submatch(pdfHeader, string(s.head[start:]))}
	found.mark = found.version
	tail := s.tail()
	last := bytes.LastIndex(tail, []byte("startxref"))
	// A linearised or updated file has earlier trailers, which objects follow.
	if last < 0 || pdfObjectMark.Match(tail[last:]) {
		found.broken = "the PDF has no trailer at its end, so it is truncated"
		return found
	}
	parser := pdfParser{data: tail[last+len("startxref"):]}
	file := openPDF(s, int64(start), parser.value().number)
	if file.trailer.dict == nil {
		// Readers rebuild a wrong table, so that is no fault.
		found.encrypted = contains(tail[max(0, last-1024):], "/Encrypt")
		return found
	}
	if file.trailer.has("Encrypt") {
		found.encrypted = !opensWithoutPassword(file.get(file.trailer, "Encrypt"), file.get(file.trailer, "ID").item(0).text)
		return found // PDF/A allows no encryption
	}
	catalog := file.get(file.trailer, "Root")
	// The catalogue's version replaces the header's if it is later: ISO 32000-1, 7.2.2.
	later := file.get(catalog, "Version").text
	if pdfNumber.MatchString(later) && later > found.version {
		found.version, found.mark = later, later
	}
	claim := pdfaClaim(string(file.stream(file.get(catalog, "Metadata"))))
	if claim != "" {
		found.pdfa = "PDF/A-" + claim
	}
	if formatOf(content.PDF).edition(claim).pronom != "" {
		found.mark = claim
	}
	return found
}

// pdfaClaim returns the part and the level that XMP metadata claims, such as 1b.
func pdfaClaim(xmp string) string {
	prefix := submatch(pdfaPrefix, xmp)
	const longestPrefix = 64
	if prefix == "" || len(prefix) > longestPrefix {
		return ""
	}
	property := func(name, value string) string {
		asAttributeOrElement := `[\s<]` + regexp.QuoteMeta(prefix) + ":" + name + `(?:\s*=\s*["']|[^<>=]*>\s*|\s+xmlns[^<>]*>\s*)(` + value + `)\b`
		return submatch(regexp.MustCompile(asAttributeOrElement), xmp)
	}
	part := property("part", "[1-9]")
	if part == "" {
		return ""
	}
	return part + strings.ToLower(property("conformance", "[A-Za-z]"))
}
