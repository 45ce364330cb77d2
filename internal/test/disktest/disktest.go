// Package disktest is a disk that fails on demand, and knows what a power cut would leave of it.
package disktest

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"archivefs/internal/disk"
)

// FS is a real folder, with a model of which of its changes have been synced.
// Every change is a step. It panics if the real folder misbehaves.
type FS struct {
	disk.Dir

	mu    sync.Mutex
	root  *node
	steps int
	// failAt is the step that fails, from 1. If lasting is set, so does every later one.
	failAt  int
	lasting bool
}

// node is a file or a folder, as it is and as it was at its last sync.
type node struct {
	data, syncedData       []byte
	entries, syncedEntries map[string]*node // nil for a file
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// New models an existing folder, all of which counts as synced.
func New(dir string) *FS { return &FS{Dir: disk.Dir(dir), root: load(dir)} }

func load(name string) *node {
	if !must(os.Stat(name)).IsDir() {
		data := must(os.ReadFile(name))
		return &node{data: data, syncedData: data}
	}
	n := newFolder()
	for _, entry := range must(os.ReadDir(name)) {
		n.entries[entry.Name()] = load(filepath.Join(name, entry.Name()))
	}
	n.syncedEntries = maps.Clone(n.entries)
	return n
}

func newFolder() *node { return &node{entries: map[string]*node{}, syncedEntries: map[string]*node{}} }

// FailOnce makes the nth step fail for want of space.
func (f *FS) FailOnce(n int) { f.failAt = n }

// CrashAt makes the nth step and all after it fail, as if the process had died there.
func (f *FS) CrashAt(n int) { f.failAt, f.lasting = n, true }

// Steps returns how many there have been.
func (f *FS) Steps() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.steps
}

// step makes a change to the real folder and then to the model, unless it is to fail.
func (f *FS) step(name string, change func() error, model func()) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.steps++; f.steps == f.failAt || f.lasting && f.steps > f.failAt {
		return &fs.PathError{Op: "write", Path: name, Err: syscall.ENOSPC}
	}
	err := change()
	if err == nil {
		model()
	}
	return err
}

// find returns the node with a name, or nil.
func (f *FS) find(name string) *node {
	n := f.root
	for part := range strings.SplitSeq(path.Clean(name), "/") {
		if part != "." && n != nil {
			n = n.entries[part]
		}
	}
	return n
}

func (f *FS) set(name string, n *node) {
	if parent := f.find(path.Dir(name)); n != nil {
		parent.entries[path.Base(name)] = n
	} else if parent != nil {
		delete(parent.entries, path.Base(name))
	}
}

type file struct {
	io.WriteCloser
	fs   *FS
	name string
	node *node
}

// Write writes half of p before the step that can fail, so that a failure leaves a torn file.
func (w *file) Write(p []byte) (int, error) {
	done := 0
	for _, half := range [][]byte{p[:len(p)/2], p[len(p)/2:]} {
		write := func() error { _, err := w.WriteCloser.Write(half); return err }
		if err := w.fs.step(w.name, write, func() { w.node.data = append(slices.Clip(w.node.data), half...) }); err != nil {
			return done, err
		}
		done += len(half)
	}
	return done, nil
}

func (f *FS) open(name string, open func(string) (io.WriteCloser, error)) (io.WriteCloser, error) {
	w := &file{fs: f, name: name}
	err := f.step(name, func() (err error) { w.WriteCloser, err = open(name); return err }, func() {
		if f.find(name) == nil {
			f.set(name, &node{})
		}
		w.node = f.find(name)
	})
	return w, err
}

// Create implements disk.FS.
func (f *FS) Create(name string) (io.WriteCloser, error) { return f.open(name, f.Dir.Create) }

// Append implements disk.FS.
func (f *FS) Append(name string, size int64, data []byte) error {
	w, err := f.open(name, func(name string) (io.WriteCloser, error) {
		if err := f.Dir.Append(name, size, nil); err != nil {
			return nil, err
		}
		return os.OpenFile(f.Path(name), os.O_WRONLY|os.O_APPEND, 0)
	})
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return errors.Join(err, w.Close())
}

// Truncate implements disk.FS.
func (f *FS) Truncate(name string, size int64) error {
	return f.step(name, func() error { return f.Dir.Truncate(name, size) }, func() { n := f.find(name); n.data = n.data[:size] })
}

// MkdirAll implements disk.FS. It is no step where the folder is there already.
func (f *FS) MkdirAll(name string) error {
	if _, err := f.Stat(name); err == nil {
		return nil
	}
	var add func(name string)
	add = func(name string) {
		if f.find(name) == nil {
			add(path.Dir(name))
			f.set(name, newFolder())
		}
	}
	return f.step(name, func() error { return f.Dir.MkdirAll(name) }, func() { add(name) })
}

// Rename implements disk.FS.
func (f *FS) Rename(from, to string) error {
	return f.step(to, func() error { return f.Dir.Rename(from, to) }, func() { f.set(to, f.find(from)); f.set(from, nil) })
}

// Link implements disk.FS.
func (f *FS) Link(from, to string) error {
	return f.step(to, func() error { return f.Dir.Link(from, to) }, func() { f.set(to, f.find(from)) })
}

// RemoveAll implements disk.FS.
func (f *FS) RemoveAll(name string) error {
	return f.step(name, func() error { return f.Dir.RemoveAll(name) }, func() { f.set(name, nil) })
}

// Purge implements disk.FS. Each name that matches is a step.
func (f *FS) Purge(name string) error {
	matches, err := f.Matches(name)
	if err != nil {
		return err
	}
	for _, match := range matches {
		if err := f.RemoveAll(match); err != nil {
			return err
		}
	}
	return nil
}

// Sync implements disk.FS, in the model alone.
func (f *FS) Sync(names ...string) (err error) {
	for i := 0; err == nil && i < len(names); i++ {
		err = f.sync(names[i])
	}
	return err
}

func (f *FS) sync(name string) error {
	return f.step(name, func() error { _, err := f.Stat(name); return err }, func() {
		if n := f.find(name); n != nil {
			n.syncedData, n.syncedEntries = n.data, maps.Clone(n.entries)
		}
	})
}

// PowerCut writes into dir what a power cut would leave. With a nil source of chance, that is only
// what was synced. Otherwise each name that was not synced may be old or new, and each file torn.
func (f *FS) PowerCut(dir string, chance *rand.Rand) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.root.survive(dir, chance)
}

func (n *node) survive(name string, chance *rand.Rand) {
	if n.entries == nil {
		data := n.syncedData
		if chance != nil && !bytes.Equal(data, n.data) && chance.IntN(4) > 0 {
			same := 0
			for same < min(len(data), len(n.data)) && data[same] == n.data[same] {
				same++
			}
			data = n.data[:same+chance.IntN(len(n.data)-same+1)]
		}
		check(os.WriteFile(name, data, 0o666))
		return
	}
	check(os.MkdirAll(name, 0o777))
	names := slices.AppendSeq(slices.Collect(maps.Keys(n.entries)), maps.Keys(n.syncedEntries))
	slices.Sort(names)
	for _, entry := range slices.Compact(names) {
		child := n.syncedEntries[entry]
		if chance != nil && child != n.entries[entry] && chance.IntN(2) == 0 {
			child = n.entries[entry]
		}
		if child != nil {
			child.survive(filepath.Join(name, entry), chance)
		}
	}
}
