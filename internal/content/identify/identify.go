// Package identify tells a document's format by its content.
package identify

import (
	"bytes"
	"cmp"
	"io"

	"archivefs/internal/content"
	"archivefs/internal/signature/envelope"
)

// finding is what a document's bytes showed, before the table is asked.
type finding struct {
	format content.Format
	// mark chooses among the format's editions.
	mark string
	// version is set if the document states one that is finer than its edition's, or that the table may lack.
	version   string
	pdfa      string
	charset   string
	encrypted bool
	broken    string
}

// Of identifies a document. Its name serves only to flag one that lies. A read that fails counts as the end of the data.
// It reads at most ReadLimit bytes.
func Of(name string, data io.ReaderAt, size int64) content.Identity {
	s := newSource(data, size)
	found := examine(s)
	if s.exhausted {
		found.broken = "" // the fault may lie in our limit
	}
	f := formatOf(found.format)
	e := f.edition(found.mark)
	identity := content.Identity{
		Format:      f.key,
		Name:        cmp.Or(e.name, f.name),
		Version:     cmp.Or(found.version, e.version),
		PRONOM:      e.pronom,
		MIME:        f.mime,
		PDFA:        found.pdfa,
		Proprietary: f.traits&proprietary != 0,
		Misnamed:    isMisnamed(name, f, found.broken != "" || s.exhausted),
		Encrypted:   found.encrypted,
		Broken:      found.broken,
	}
	if found.charset != "" {
		identity.MIME += "; charset=" + found.charset
	}
	return identity
}

// Formats returns every key of the table, in its order.
func Formats() []content.Format {
	keys := make([]content.Format, len(table))
	for i, f := range table {
		keys[i] = f.key
	}
	return keys
}

// Name returns what people call a format, or "" if the table lacks it.
func Name(key content.Format) string { return formatOf(key).name }

func examine(s *source) finding {
	switch {
	case len(s.head) == 0:
		return finding{format: content.Unknown}
	case s.hasPrefix(oleSignature):
		return examineOLE(s)
	case s.hasPrefix("PK\x03\x04"), s.hasPrefix("PK\x05\x06"), s.hasPrefix("PK\x07\x08PK"), s.hasPrefix("PK00PK"):
		return examineZIP(s)
	}
	key := bySignature(s.head)
	switch {
	case key != content.Unknown:
		return examineBinary(key, s)
	case isPDF(s):
		return examinePDF(s)
	}
	// Text comes before the library's signatures, since a sentence can begin with "MZ" or "ID3".
	text, charset, isText := decodeText(s.head, s.size)
	switch {
	case isText:
		return examineText(text, charset, s.size)
	case envelope.Recognise(bytes.NewReader(s.head)):
		return finding{format: enveloped, encrypted: true}
	}
	return examineBinary(byLibrary(s.head), s)
}
