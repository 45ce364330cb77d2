package record

import (
	"path"
	"slices"
	"strings"
)

// Folder is where an entry stands in a revision's layout.
type Folder string

// The folders of a revision. Top holds metadata.xml.
const (
	Top          Folder = ""
	Originals    Folder = "originals"
	Preservation Folder = "preservation"
	Access       Folder = "access"
	Signatures   Folder = "signatures"
)

// RoleIn reads the standards' words for an original (원문) or a preservation copy (문서보존포맷) out of a description.
func RoleIn(description string) (Folder, bool) {
	text := strings.ToLower(strings.Join(strings.Fields(description), ""))
	text = strings.ReplaceAll(text, "장기보존포맷", "") // the package itself
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
	}
	switch {
	case has("불가", "미변환", "없음", "않", "실패"): // it says that there is no copy
	case has("보존포맷", "preservationformat", "preservationcopy"):
		return Preservation, true
	case has("원문", "원본", "originalcontent") && !has("변환", "pdf/a"):
		return Originals, true
	}
	return Top, false
}

// RedactedMark is our word for a redacted copy. The standards have none, so it stands in their elements of free text.
const RedactedMark = "부분공개본"

// EncryptedSuffix ends the name of an encrypted entry.
const EncryptedSuffix = ".p7m"

// Entry is one file that a revision yields.
type Entry struct {
	Folder Folder `json:"folder,omitempty"`
	// Name is a slash-separated path where a bag's payload has subfolders.
	Name string `json:"name"`
	// Encrypted is set for CMS EnvelopedData, whose Name has EncryptedSuffix after the document's own.
	Encrypted bool `json:"encrypted,omitempty"`
	// CopyOf is the Name of the original that a copy was made from, if the package shows that. Release 0.1.0 did not record it.
	CopyOf string `json:"copyOf,omitempty"`
	// Redacted is set for a copy in Access that leaves out what is not disclosed. An AIP's working copy (업무활용본) leaves out nothing.
	Redacted bool `json:"redacted,omitempty"`
	Content
}

// Path returns the entry's slash-separated path within its revision.
func (e *Entry) Path() string { return path.Join(string(e.Folder), e.Name) }

// Content is a run of decoded bytes, and how to get them.
type Content struct {
	Size   int64    `json:"size"`
	SHA256 string   `json:"sha256"`
	At     Location `json:"at"`
}

// Coding says how stored bytes become an entry's bytes.
type Coding string

// The codings. The Base64 ones are XML character data, with its references and CDATA sections.
const (
	Plain         Coding = ""
	Base64        Coding = "base64"
	Base64UTF16LE Coding = "base64-utf16le"
	Base64UTF16BE Coding = "base64-utf16be"
	Deflate       Coding = "deflate"
	Deflate64     Coding = "deflate64"
)

// Span is a range of bytes.
type Span struct {
	Offset int64 `json:"offset"`
	Length int64 `json:"length"`
}

// End returns the offset just past the span.
func (s Span) End() int64 { return s.Offset + s.Length }

// DerivedPart is the Part number of the bytes that a reader wrote to Source.Derived.
const DerivedPart = 0

// Location is where an entry's coded bytes lie.
type Location struct {
	// Part is a File's Part, or DerivedPart.
	Part int `json:"part"`
	Span
	Coding Coding `json:"coding,omitempty"`
	// Seek is a table of places from which decoding can start. It lies in the derived part.
	Seek Span `json:"seek,omitzero"`
}

// IsDocument reports whether the entry is an original or a copy.
func (e *Entry) IsDocument() bool { return e.Folder != Top && e.Folder != Signatures }
