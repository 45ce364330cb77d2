package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Form is the shape in which a package is handed out.
type Form string

// The forms.
const (
	FormDIP    Form = "dip"
	FormBag    Form = "bag"
	FormFolder Form = "folder"
)

// Dissemination says what was handed out of one package, to whom and why.
type Dissemination struct {
	Requester string `json:"requester,omitempty"`
	Purpose   string `json:"purpose,omitempty"`
	Form      Form   `json:"form"`
	// Public is set if it had only what anyone may read.
	Public bool `json:"public,omitempty"`
	// Revision is the one that stood for the record.
	Revision int `json:"revision"`
	FileList
}

// FileList describes any number of files in a bounded size.
type FileList struct {
	// Count and Bytes are of all the files.
	Count int   `json:"count"`
	Bytes int64 `json:"bytes"`
	// Manifest is the SHA-256 of a line for each file, in the order of their paths: its digest, two spaces and its path.
	Manifest string `json:"manifest"`
	// Files are the first in that order, as many as fit in maxListedSize.
	Files []DisseminatedFile `json:"files"`
}

// DisseminatedFile is a file as it was handed out, under its path in the package's folder.
type DisseminatedFile struct {
	Path   string `json:"path"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// maxListedSize bounds, in bytes of JSON, the files that one event lists.
const maxListedSize = 8 << 10

// NewFileList returns the list of some files.
func NewFileList(files []DisseminatedFile) FileList {
	sorted := slices.SortedFunc(slices.Values(files), func(a, b DisseminatedFile) int { return strings.Compare(a.Path, b.Path) })
	list := FileList{Count: len(files), Files: []DisseminatedFile{}}
	manifest := sha256.New()
	room := maxListedSize
	for _, f := range sorted {
		list.Bytes += f.Size
		_, _ = fmt.Fprintf(manifest, "%s  %s\n", f.SHA256, f.Path) // a hash takes all that it is given
		encoded, _ := json.Marshal(f)                              // text and numbers cannot fail
		room -= len(encoded) + len(",")
		if room >= 0 {
			list.Files = append(list.Files, f)
		}
	}
	list.Manifest = hex.EncodeToString(manifest.Sum(nil))
	return list
}
