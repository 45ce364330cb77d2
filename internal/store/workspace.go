package store

import (
	"crypto/rand"
	"errors"
	"path"
	"strconv"
	"sync"
	"sync/atomic"

	"archivefs/internal/disk"
)

// Workspace is one process's folder under staging/. A lock in it tells live work from a crash's leavings.
type Workspace struct {
	store  *Store
	dir    string
	unlock func()
	count  atomic.Int64
	// unlogged counts the objects that are in place while their event is not.
	unlogged atomic.Int64

	mu        sync.Mutex
	installed []Installed
}

// Installed is an object that a workspace has put in the store.
type Installed struct {
	Key string
	ObjectSummary
}

// TakeInstalled returns those since it was last called, unless one of them lacks its event.
func (w *Workspace) TakeInstalled() []Installed {
	w.mu.Lock()
	defer w.mu.Unlock()
	installed := w.installed
	w.installed = nil
	if w.unlogged.Load() > 0 {
		return nil
	}
	return installed
}

func (w *Workspace) noteInstalled(st *Staged) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.installed = append(w.installed, Installed{st.Admission.Object, st.ObjectSummary})
}

// NewWorkspace makes a workspace. If it finds one that a crash left, it calls adopt, which
// should log any objects that lack their event, and then clears the leavings away.
func (tx *Tx) NewWorkspace(adopt func() error) (*Workspace, error) {
	entries, err := tx.fs.ReadDir(stagingDir)
	if err != nil {
		return nil, err
	}
	adopted := false
	for _, entry := range entries {
		dir := path.Join(stagingDir, entry.Name())
		if !entry.IsDir() {
			continue
		}
		unlock, err := tx.fs.TryLock(dir + "/lock")
		if err != nil {
			continue // in use, or another user's
		}
		if unlock(); !adopted {
			if err := adopt(); err != nil {
				return nil, err
			}
			adopted = true
		}
		if err := tx.fs.RemoveAll(dir); err != nil {
			return nil, err
		}
	}
	w := &Workspace{store: tx.Store, dir: path.Join(stagingDir, rand.Text())}
	if err := tx.fs.MkdirAll(w.dir); err != nil {
		return nil, err
	}
	if w.unlock, err = tx.fs.TryLock(w.dir + "/lock"); err != nil {
		return nil, errors.Join(err, tx.fs.RemoveAll(w.dir))
	}
	return w, nil
}

// next returns an unused name in the workspace.
func (w *Workspace) next() string { return path.Join(w.dir, strconv.FormatInt(w.count.Add(1), 10)) }

// Close removes the workspace. It stays, as a sign to the next writer, if an object's event was not logged.
func (w *Workspace) Close() error {
	unlock := sync.OnceFunc(w.unlock)
	defer unlock()
	if w.unlogged.Load() > 0 {
		return nil
	}
	// Under the store's lock, so that no other writer takes a half-removed workspace for a crash's.
	return w.store.Update(func(tx *Tx) error {
		unlock() // on NFS, a folder with an open file in it cannot be removed
		if err := tx.fs.RemoveAll(w.dir); !disk.IsAbsent(err) {
			return err
		}
		return nil
	})
}
