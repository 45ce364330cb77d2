package archive

import "archivefs/internal/index"

// sifter picks out, from the names that a walk finds, those of objects that the log does not have.
// It asks the index a page at a time, so that other processes get their turns.
type sifter struct {
	archive *Archive
	// unlogged is given each such name, with the object's tombstone if it was disposed of.
	unlogged func(name string, tombstone *index.Tombstone)
	page     []sifted
}

type sifted struct {
	dir, name string
	tombstone *index.Tombstone
}

// add takes a name that belongs to the object whose folder is dir.
func (s *sifter) add(dir, name string) error {
	s.page = append(s.page, sifted{dir: dir, name: name})
	if len(s.page) < pageSize {
		return nil
	}
	return s.flush()
}

// flush deals with the names that are waiting.
func (s *sifter) flush() error {
	if len(s.page) == 0 {
		return nil
	}
	// A query may be run again, so nothing is passed on from within it.
	unlogged, err := query(s.archive, func(c *index.Catalogue) (unlogged []sifted) {
		for _, item := range s.page {
			if !c.IsLogged(item.dir) {
				item.tombstone = c.TombstoneIn(item.dir)
				unlogged = append(unlogged, item)
			}
		}
		return unlogged
	})
	s.page = s.page[:0]
	if err != nil {
		return err
	}
	for _, item := range unlogged {
		s.unlogged(item.name, item.tombstone)
	}
	return nil
}
