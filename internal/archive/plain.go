package archive

import (
	"fmt"
	"io"
	"iter"
	"os"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/format/foreign"
	"archivefs/internal/record"
)

// discoverUnder is discover, but yields one refusal for a given folder that has files and no package.
// A policy that takes files of unknown formats gets each of them.
func discoverUnder(policy Policy, paths []string, skip string) iter.Seq[*received] {
	if slices.Contains(policy.Accept, record.Malformed) {
		return discover(paths, skip)
	}
	return func(yield func(*received) bool) {
		for _, name := range paths {
			found := discover([]string{name}, skip)
			refused := refuseIfPlain(name, found)
			if refused != nil {
				found = slices.Values([]*received{refused})
			}
			for r := range found {
				if !yield(r) {
					return
				}
			}
		}
	}
}

// refuseIfPlain returns nil at the first thing found in a folder that is not a plain document.
func refuseIfPlain(dir string, found iter.Seq[*received]) *received {
	count := 0
	for r := range found {
		if r.path == dir || !r.isPlainDocument() {
			return nil
		}
		count++
	}
	entries, _ := os.ReadDir(dir) // it has just been read
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	reason, remedy := fmt.Sprintf("there is no package in it, only plain files (%d)", count), advice.PackDocuments
	kind := foreign.OfNames(names)
	if kind.IsPackage {
		reason, remedy = "there is no package in it that can be read; it is "+kind.Name, kind.Remedy
	}
	r := &received{path: dir}
	r.refuse(record.Malformed, "folder", reason)
	r.refusal.Remedy = remedy
	return r
}

// isPlainDocument reports whether r is a file that can be read, and that neither its name nor its bytes show to be a package.
func (r *received) isPlainDocument() bool {
	if r.err != nil || r.refusal != nil || r.folder || foreign.IsPackageName(r.name()) {
		return false
	}
	src := r.source()
	_, err := src.Files[0].Data.ReadAt(make([]byte, 1), 0)
	if err != nil && err != io.EOF || formatOf(&src) != nil {
		return false
	}
	kind, _ := foreign.OfZIP(src.Files[0])
	return !kind.IsPackage
}
