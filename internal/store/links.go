package store

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// linkOn returns the first symbolic link on the way from the store's top to a name, or "".
// A copy of the store would have the link, and not what it leads to.
func (s *Store) linkOn(name string) string {
	if !s.fs.MovesWhole() { // a bucket has no links
		return ""
	}
	way := ""
	for element := range strings.SplitSeq(name, "/") {
		way = path.Join(way, element)
		info, err := s.fs.Stat(way)
		if err != nil {
			return "" // reading what is below it reports this
		}
		if info.Mode()&fs.ModeSymlink != 0 {
			return way
		}
	}
	return ""
}

// IsLinkedFolder reports whether a name under objects/ is a symbolic link in the place of one of its folders.
func (s *Store) IsLinkedFolder(name string) bool {
	return (tuplePattern.MatchString(name) || objectPattern.MatchString(name)) && s.linkOn(name) == name
}

// HasLinkedLog reports whether the log's folder is a symbolic link.
func (s *Store) HasLinkedLog() bool { return s.linkOn(logDir) != "" }

// metadataLinks returns the symbolic links in the place of the given names or the store's top folders, or on the way to them.
func (s *Store) metadataLinks(names []string) (links []string) {
	for _, name := range append(names, objectsDir, logDir, trustDir, mirrorsDir) {
		link := s.linkOn(name)
		if link != "" {
			links = append(links, link)
		}
	}
	slices.Sort(links)
	return slices.Compact(links)
}
