package archive

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

const (
	// newStoreMode closes a store to others. Its files are readable by all, so its top folder alone guards closed records.
	newStoreMode fs.FileMode = 0o750
	ownerBits    fs.FileMode = 0o700
	otherBits    fs.FileMode = 0o007
	chmodBits                = fs.ModePerm | fs.ModeSetuid | fs.ModeSetgid | fs.ModeSticky
)

// chmod is replaced by tests that stand in for a filesystem without modes.
var chmod = os.Chmod

// modeRule gives the mode that a new store's folder should have, from the one that it has.
type modeRule func(fs.FileMode) fs.FileMode

func closedToOthers(mode fs.FileMode) fs.FileMode { return mode &^ otherBits }

// Init makes a store, in a folder that is closed to all but its owner and its group. It reports false if there already was one.
func Init(c Config) (store.Info, bool, error) { return initStore(c, closedToOthers) }

// InitReplica makes a store for a replica, unless there is one. Its folder gets the mode
// of this archive's, though its owner can always write. The replica of a bucket is made as Init makes a store.
func (a *Archive) InitReplica(c Config) error {
	rule := closedToOthers
	if hasModes(a.Path()) {
		source, err := os.Stat(a.Path())
		if err != nil {
			return err
		}
		rule = func(fs.FileMode) fs.FileMode { return source.Mode()&chmodBits | ownerBits }
	}
	_, _, err := initStore(c, rule)
	return err
}

func initStore(c Config, rule modeRule) (store.Info, bool, error) {
	dir := c.Store.Path(".")
	local := hasModes(dir)
	if local {
		if err := makeFolder(dir); err != nil {
			return store.Info{}, false, err
		}
	}
	// A folder with something in it may be a store, or somebody's own, and neither is to be changed.
	empty := local && isEmptyFolder(dir)
	if empty {
		c.applyMode(dir, rule)
	}
	s, created, err := store.Init(c.storeFS(), c.clock())
	if err != nil {
		return store.Info{}, false, err
	}
	if local && created && !empty {
		c.applyMode(dir, rule) // it has finished a store that was begun
	}
	return s.Info, created, nil
}

// hasModes reports whether a store's location has Unix modes, which a bucket and a Windows folder lack.
// A bucket is named by a URL, whose scheme may be that of its endpoint. A folder's clean path has no "//".
func hasModes(location string) bool {
	return runtime.GOOS != "windows" && !strings.Contains(location, "://")
}

// makeFolder makes a store's folder if there is none. The umask applies, and the folders above it are ordinary ones.
func makeFolder(dir string) error {
	_, err := os.Lstat(dir)
	if !errors.Is(err, fs.ErrNotExist) {
		return nil // store.Init reports whatever is wrong with it
	}
	if err := os.MkdirAll(filepath.Dir(dir), fs.ModePerm); err != nil {
		return err
	}
	return os.MkdirAll(dir, newStoreMode)
}

// isEmptyFolder counts the top of a new filesystem as empty.
func isEmptyFolder(dir string) bool {
	entries, err := disk.Dir(dir).ReadDir(".")
	return err == nil && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() != "lost+found" })
}

// applyMode only warns of a failure, since a filesystem such as exFAT keeps no modes.
func (c Config) applyMode(dir string, rule modeRule) {
	err := changeMode(dir, rule)
	if err != nil && c.Warn != nil {
		c.Warn(lang.Errorf("the mode of the store's folder cannot be set, so other users may be able to read closed records: %w", err))
	}
}

func changeMode(dir string, rule modeRule) error {
	before, err := os.Stat(dir)
	if err != nil {
		return err
	}
	mode := before.Mode() & chmodBits
	wanted := rule(mode)
	if wanted == mode {
		return nil
	}
	if err := chmod(dir, wanted); err != nil {
		return err
	}
	// Some filesystems accept the call and change nothing.
	after, err := os.Stat(dir)
	if err != nil {
		return err
	}
	if after.Mode().Perm() != wanted.Perm() {
		return lang.Errorf("%s keeps the mode %04o", dir, after.Mode().Perm())
	}
	return nil
}
