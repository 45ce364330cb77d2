// Package content has what is known of the inside of a document. The packages below it find that out.
package content

import (
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Format is the key of a document format in the table of package identify. It is what users type.
type Format string

// The formats that the program treats apart. The table has more.
const (
	Unknown Format = "unknown"
	HWP3    Format = "hwp3"
	HWP5    Format = "hwp5"
	HWPX    Format = "hwpx"
	PDF     Format = "pdf"
	DOC     Format = "doc"
	XLS     Format = "xls"
	PPT     Format = "ppt"
	RTF     Format = "rtf"
	DOCX    Format = "docx"
	XLSX    Format = "xlsx"
	PPTX    Format = "pptx"
	ODT     Format = "odt"
	ODS     Format = "ods"
	ODP     Format = "odp"
	XML     Format = "xml"
	HTML    Format = "html"
	Plain   Format = "text"
	CSV     Format = "csv"
	JSON    Format = "json"
)

// Identity is what a document's bytes say that it is.
type Identity struct {
	Format Format `json:"format"`
	// Name is the format's, for people.
	Name    string `json:"name"`
	Version string `json:"version,omitempty"`
	// PRONOM is the registry's id for the format in this version, such as fmt/1084, if it has one.
	PRONOM string `json:"pronom,omitempty"`
	MIME   string `json:"mime,omitempty"`
	// PDFA is the conformance that a PDF claims, such as PDF/A-1b. Nothing has verified the claim.
	PDFA        string `json:"pdfa,omitempty"`
	Proprietary bool   `json:"proprietary,omitempty"`
	// Misnamed is set if the name's extension belongs to another format.
	Misnamed bool `json:"misnamed,omitempty"`
	// Encrypted is set if it cannot be read without a password or a key.
	Encrypted bool `json:"encrypted,omitempty"`
	// Broken says why it will not open, if that is so.
	Broken string `json:"broken,omitempty"`
}

func (i Identity) String() string { return i.In(lang.English) }

// In implements lang.Translatable.
func (i Identity) In(l lang.Language) string {
	text := strings.Join(strings.Fields(i.Name+" "+i.Version), " ")
	for _, note := range []string{i.PDFA, i.PRONOM} {
		if note != "" {
			text += ", " + note
		}
	}
	if i.Misnamed {
		text += "; " + l.Text("its name is of another format")
	}
	if i.Encrypted {
		text += "; " + l.Text("encrypted")
	}
	if i.Broken != "" {
		text += "; " + l.Sprintf("it will not open: %s", i.Broken)
	}
	return text
}

// TextState says whether a document's text was taken, and if not, why.
type TextState string

// The states.
const (
	Extracted TextState = "extracted"
	// Empty is a document that was read, and has no text. Scanned is one that has only pictures of pages.
	Empty     TextState = "empty"
	Scanned   TextState = "scanned"
	Encrypted TextState = "encrypted"
	// Damaged is one that its format's reader cannot read, or whose text comes out as garbage.
	Damaged TextState = "damaged"
	// Unsupported is one of a format whose text is not read.
	Unsupported TextState = "unsupported"
	// OverLimit is one that passes a limit of time, memory or expansion.
	OverLimit TextState = "limit"
	// NeedsTool is one whose reader is an outside program that is not installed. It is tried again once that is.
	NeedsTool TextState = "needs-tool"
)

// Text is the outcome of taking a document's text.
type Text struct {
	State TextState
	// Detail says why there is none.
	Detail string
	// Body is valid UTF-8 in NFC, with a newline after each paragraph. It is empty unless State is Extracted.
	Body string
}

// Document is an original or a copy that has been analysed.
type Document struct {
	// Path is its place in its package's folder, such as originals/지침.hwp.
	Path   string        `json:"path"`
	Folder record.Folder `json:"-"`
	// CopyOf is the name of the original that a copy was made from, if that is known.
	CopyOf string `json:"-"`
	Size   int64  `json:"size"`
	Identity
	Text   TextState `json:"text"`
	Detail string    `json:"detail,omitempty"`
}
