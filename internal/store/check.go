package store

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

// Condition is what a check found in an object.
type Condition struct {
	// Object is nil when the admission cannot be read.
	Object *Object
	// Gone is set when the object's folder is not there.
	Gone   bool
	Damage []*Damage
	// Unreadable has the errors that kept something from being checked.
	Unreadable []error
	Strays     []string
	// Links are the symbolic links that stand in the place of folders or files.
	Links []string
}

// Whole reports whether every file was read and matched.
func (c *Condition) Whole() bool {
	return !c.Gone && len(c.Damage) == 0 && len(c.Unreadable) == 0 && len(c.Links) == 0
}

func (c *Condition) note(err error) {
	if damage, ok := errors.AsType[*Damage](err); ok {
		c.Damage = append(c.Damage, damage)
	} else if err != nil {
		c.Unreadable = append(c.Unreadable, err)
	}
}

// Check reads every file of an object and compares it with the digests that lead down from the log.
// pace and examine may be nil. examine gets a reader of the parts if nothing is yet known to be
// wrong; the chunks that it reads are verified on the way and not read again.
func (s *Store) Check(key string, h ObjectSummary, pace Pace, examine func(*Reader)) *Condition {
	c := s.checkAt(ObjectDir(key), h, pace, examine)
	link := s.linkOn(ObjectDir(key))
	if link != "" {
		c.Links = append(c.Links, link)
	}
	c.findLinksAmongStrays(s)
	return c
}

// findLinksAmongStrays tells the links in the place of an object's folders, whose files are missing, from mere strays.
func (c *Condition) findLinksAmongStrays(s *Store) {
	c.Strays = slices.DeleteFunc(c.Strays, func(name string) bool {
		isFolder := slices.ContainsFunc(c.Damage, func(d *Damage) bool { return strings.HasPrefix(d.File, name+"/") })
		if !isFolder || s.linkOn(name) != name {
			return false
		}
		c.Links = append(c.Links, name)
		return true
	})
}

func (s *Store) checkAt(dir string, h ObjectSummary, pace Pace, examine func(*Reader)) *Condition {
	c := &Condition{}
	present, err := s.listObject(dir)
	if c.Gone = disk.IsAbsent(err) || err == nil && len(present) == 0; c.Gone {
		return c
	} else if err != nil {
		c.note(err)
		return c
	}
	// claim takes a file off the list, and says whether it is there to be read.
	claim := func(name string) bool {
		info, ok := present[name]
		if delete(present, name); !ok || !info.Mode().IsRegular() {
			c.note(&Damage{File: name, Missing: true})
		}
		return ok && info.Mode().IsRegular()
	}
	small := func(f Expected) (data []byte) {
		name := path.Join(dir, f.Path)
		if info := present[name]; claim(name) {
			data, err = s.readListed(name, f.SHA256, info.Size())
			c.note(err)
		}
		return data
	}
	for _, f := range frameDigests(h.Inventory) {
		small(f)
	}
	if admission := small(Expected{path.Join(contentDir, admissionFile), h.Admission}); admission != nil {
		c.Object, err = s.NewObject(h, admission)
		c.note(err)
	}
	if c.Object != nil {
		c.Object.dir = dir
		if sums := small(Expected{path.Join(contentDir, chunksFile), c.Object.Chunks}); sums != nil {
			c.Object.keepSums(sums)
			var parts []int
			for i, p := range c.Object.Parts {
				name := c.Object.PartFile(i)
				if info := present[name]; claim(name) {
					if parts = append(parts, i); info.Size() > p.Size {
						c.note(&Damage{File: name, Range: record.Span{Offset: p.Size, Length: info.Size() - p.Size}})
					}
				}
			}
			c.checkChunks(parts, pace, examine)
			c.Strays = sortedNames(present)
			return c
		}
	}
	// With no chunk checksums, damage can be placed only to the file.
	files := s.contentOf(dir, h, c.Object)
	for _, f := range files {
		name := path.Join(dir, f.Path)
		if base := strings.TrimPrefix(f.Path, contentDir+"/"); base != admissionFile && (base != chunksFile || c.Object == nil) && claim(name) {
			c.note(s.checkFile(name, f.SHA256, pace))
		}
	}
	if files != nil {
		c.Strays = sortedNames(present)
	}
	return c
}

func sortedNames(files map[string]fs.FileInfo) []string {
	names := make([]string, 0, len(files))
	for name := range files {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

func (s *Store) listObject(dir string) (map[string]fs.FileInfo, error) {
	present := map[string]fs.FileInfo{}
	if flat, ok := disk.AsFlat(s.fs); ok {
		return present, flat.WalkFiles(dir, func(name string, info fs.FileInfo) error {
			present[name] = info
			return nil
		})
	}
	return present, disk.Walk(s.fs, dir, func(name string, entry fs.DirEntry) (err error) {
		if !entry.IsDir() {
			present[name], err = entry.Info()
		}
		return err
	})
}

// frameDigests lists the OCFL files of an object whose inventory has the given digest.
func frameDigests(inventoryDigest string) []Expected {
	var files []Expected
	for _, f := range frame(inventoryDigest, nil) {
		digest := inventoryDigest
		if f.data != nil {
			digest = record.Sum(f.data)
		}
		files = append(files, Expected{f.path, digest})
	}
	return files
}

// contentOf lists an object's content from its admission, or else from either inventory. It is nil if all three are lost.
func (s *Store) contentOf(dir string, h ObjectSummary, o *Object) []Expected {
	if o != nil {
		files := o.content(h.Admission)
		for i := range files {
			files[i].Path = path.Join(contentDir, files[i].Path)
		}
		return files
	}
	for _, home := range []string{dir, path.Join(dir, versionDir)} {
		if inv, err := s.readInventory(home, h.Inventory); err == nil {
			return inv.files()
		}
	}
	return nil
}

// checkChunks lets examine read what it will, and then verifies every other chunk of the parts on all cores.
func (c *Condition) checkChunks(parts []int, pace Pace, examine func(*Reader)) {
	o := c.Object
	r := &Reader{Object: o, pace: pace, verified: make([]atomic.Bool, o.first[len(o.Parts)])}
	if examine != nil && c.Whole() {
		examine(r)
		r.Close()
	}
	var (
		group  errgroup.Group
		mu     sync.Mutex
		failed = map[int]bool{} // parts that cannot be read: one error each says enough
	)
	checkOne := func(id chunkID) {
		buf := chunkBuffers.Get().(*[ChunkSize]byte)
		defer chunkBuffers.Put(buf)
		if _, err := r.read(id, buf); err != nil {
			mu.Lock()
			defer mu.Unlock()
			if _, damaged := errors.AsType[*Damage](err); damaged || !failed[id.part] {
				c.note(err)
				failed[id.part] = failed[id.part] || !damaged
			}
		}
	}
	group.SetLimit(runtime.GOMAXPROCS(0))
	for first, count := range r.unverified(parts) {
		group.Go(func() error {
			r.checkRun(first, count)
			for id := first; id.n < first.n+count; id.n++ {
				if !r.isVerified(id) {
					checkOne(id)
				}
			}
			return nil
		})
	}
	_ = group.Wait() // faults are noted, not returned
	c.Damage = mergeDamage(c.Damage)
}

// mergeDamage sorts damage by file and offset, and joins ranges that touch.
func mergeDamage(all []*Damage) []*Damage {
	slices.SortFunc(all, func(a, b *Damage) int {
		return cmp.Or(strings.Compare(a.File, b.File), cmp.Compare(a.Range.Offset, b.Range.Offset))
	})
	var merged []*Damage
	for _, d := range all {
		if n := len(merged) - 1; n >= 0 && merged[n].File == d.File && merged[n].Range.End() >= d.Range.Offset {
			merged[n].Range.Length = max(merged[n].Range.End(), d.Range.End()) - merged[n].Range.Offset
		} else {
			merged = append(merged, d)
		}
	}
	return merged
}
