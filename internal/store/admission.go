package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"archivefs/internal/record"
)

// The folders of an object's content that hold what was received.
const (
	PackageDir  = "package"
	ExternalDir = "external"
)

// maxLoggedTitle is in bytes. The whole title stays in the admission.
const maxLoggedTitle = 1000

// Admission is admission.json: what was read from a package, and decided about it, on the day of its ingest.
type Admission struct {
	ID string `json:"id"`
	// Object is the object's key.
	Object   string    `json:"object"`
	Store    string    `json:"store"`
	Admitted time.Time `json:"admitted"`
	// Name is that of the file or folder received.
	Name   string `json:"name"`
	Folder bool   `json:"folder,omitempty"`
	// Parts are the stored files, numbered from 0 as record.Location does.
	Parts []Part `json:"parts"`
	// Chunks is the SHA-256 of chunks.sha256, which has the digest of each ChunkSize bytes of each part in turn.
	Chunks   string           `json:"chunks"`
	Package  record.Package   `json:"package"`
	Findings []record.Finding `json:"findings"`
}

// Part is one stored file.
type Part struct {
	// Path is relative to the object's content folder.
	Path   string `json:"path"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
	// Received is the path with the names as received, where Path has portable ones in their place.
	Received string `json:"received,omitempty"`
	// RawName is the name as received, where that was not UTF-8.
	RawName []byte `json:"rawName,omitempty"`
	// External is the identifier that the user gave this file for.
	External string `json:"external,omitempty"`
}

// ReceivedPath returns the part's path with the names as received. Keys, signatures and the mount go by it.
func (p Part) ReceivedPath() string { return cmp.Or(p.Received, p.Path) }

// PortableParts returns parts for files at the given paths, to be stored under names that Windows allows.
func PortableParts(paths ...string) []Part {
	parts := make([]Part, len(paths))
	for i, portable := range record.PortablePaths(paths) {
		parts[i].Path = portable
		if portable != paths[i] {
			parts[i].Received = paths[i]
		}
	}
	return parts
}

// RenamesMembers reports whether a file of a folder is stored under another path than it was received with.
func (a *Admission) RenamesMembers() bool {
	return a.Folder && slices.ContainsFunc(a.Parts, func(p Part) bool { return p.Received != "" && p.External == "" })
}

// Member returns a part's name within the package, or false for a part that was not received in it.
func (a *Admission) Member(p Part) (string, bool) {
	prefix := PackageDir + "/"
	if a.Folder {
		prefix += a.Name + "/"
	}
	return strings.CutPrefix(p.ReceivedPath(), prefix)
}

// Digest identifies the package as received, whatever its name: a file's SHA-256,
// or for a folder that of a line "DIGEST  PATH\x00" for each file, sorted.
func (a *Admission) Digest() string {
	var lines []string
	for _, p := range a.Parts {
		if name, ok := a.Member(p); ok && a.Folder {
			lines = append(lines, p.SHA256+"  "+name+"\x00")
		} else if ok {
			return p.SHA256
		}
	}
	slices.Sort(lines)
	return record.Sum([]byte("folder\x00" + strings.Join(lines, "")))
}

// Key returns the key of the object: the digest, joined with those of any external documents.
func (a *Admission) Key() string {
	key := a.Digest()
	for _, p := range a.Parts {
		if p.External != "" {
			key = record.Sum([]byte(key + p.SHA256 + p.External))
		}
	}
	return key
}

// Waivers returns the findings that the package was admitted in spite of.
func (a *Admission) Waivers() []record.Finding { return record.Waivers(a.Findings) }

// content lists the object's content files, given the digest of admission.json itself.
func (a *Admission) content(digest string) []Expected {
	files := []Expected{{admissionFile, digest}, {chunksFile, a.Chunks}}
	for _, p := range a.Parts {
		files = append(files, Expected{p.Path, p.SHA256})
	}
	return files
}

// ObjectSummary returns what the log keeps of the admission.
func (a *Admission) ObjectSummary(inventoryDigest, admissionDigest string) ObjectSummary {
	title := a.Package.Latest().Summary.Title
	h := ObjectSummary{
		Inventory: inventoryDigest, Admission: admissionDigest, Admitted: a.Admitted, Format: a.Package.Format,
		Title: strings.ToValidUTF8(title[:min(len(title), maxLoggedTitle)], ""), Digest: a.Digest(), Lineage: a.Package.Lineage,
		Carried: max(1, len(a.Package.Revisions)), Claims: a.Package.Claims,
	}
	for _, p := range a.Parts[record.DerivedPart+1:] {
		if h.Size += p.Size; p.External != "" {
			h.Resolved++
		}
	}
	for _, f := range a.Waivers() {
		if !slices.Contains(h.Waived, f.Code) {
			h.Waived = append(h.Waived, f.Code)
		}
	}
	return h
}

// validate refuses an admission that would lead a reader or a writer out of its object. One may come from a replica.
func (a *Admission) validate() error {
	isName := func(name string) bool { return fs.ValidPath(name) && name != "." && !strings.Contains(name, "/") }
	if len(a.Parts) == 0 || !isName(a.ID) || a.Object != a.Key() ||
		len(a.Package.Lineage) == 0 || len(a.Package.Revisions) > len(a.Package.Lineage) {
		return errors.New("its id, key or revisions are not possible")
	}
	for _, p := range a.Parts {
		if !fs.ValidPath(p.Path) || !fs.ValidPath(p.ReceivedPath()) || p.Size < 0 {
			return fmt.Errorf("the part %q is not possible", p.ReceivedPath())
		}
	}
	for _, revision := range a.Package.Revisions {
		for _, e := range revision.Entries {
			isNested := e.Folder != record.Top && e.Name != "." && fs.ValidPath(e.Name)
			if !isName(e.Name) && !isNested || e.Folder != record.Top && !isName(string(e.Folder)) || e.At.Part < 0 || e.At.Part >= len(a.Parts) {
				return fmt.Errorf("the entry %q is not possible", e.Name)
			}
		}
	}
	return nil
}
