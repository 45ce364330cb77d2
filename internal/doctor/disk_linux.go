package doctor

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/dustin/go-humanize"
	"golang.org/x/sys/unix"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// permissions looks at what every writer needs: the log, the store's own files, and the folders that objects go in.
func permissions(dir string) (checks []Check) {
	owner, _ := disk.Owner(dir)
	name := disk.UserName(owner)
	giveBack := advice.FixGiveBack.With(name, record.ShellWord(dir))
	asOwner := advice.FixAsOwner.With(name, record.ShellWord(dir))
	fix := giveBack
	if owner != os.Geteuid() {
		fix = asOwner
	}
	switch o := findObstacles(dir, owner); {
	case o.unreadable != "":
		checks = append(checks, Check{permissionsCheck, Failed, lang.Phrasef("this user cannot read %s", o.unreadable), fix})
	case errors.Is(unix.Access(dir, unix.W_OK), unix.EROFS):
		checks = append(checks, Check{permissionsCheck, Warning, lang.Phrasef("the store is on read-only media, so nothing can be ingested and no audit recorded"), advice.FixReadOnly})
	case o.unwritable != "":
		checks = append(checks, Check{permissionsCheck, Failed, lang.Phrasef("this user cannot write %s", o.unwritable), fix})
	case o.foreign != "":
		checks = append(checks, Check{permissionsCheck, Failed, lang.Phrasef("the store is %s's, who cannot write %s", name, o.foreign), giveBack})
	case disk.WouldLockOut(dir):
		checks = append(checks, Check{permissionsCheck, Warning, lang.Phrasef("the store is %s's, who could not add to what root writes in it", name), asOwner})
	}
	if isOpenToAll(dir) {
		checks = append(checks, Check{permissionsCheck, Warning, lang.Phrasef("every user can read the store's folder, closed records too"), advice.FixCloseFolder.With(record.ShellWord(dir))})
	}
	return orElse(checks, permissionsCheck, lang.Phrasef("this user can read and write the store, and it is closed to all but its owner and its group"))
}

// obstacles has the first path of each kind. foreign is another's, and writable by nobody else.
type obstacles struct{ unreadable, unwritable, foreign string }

func findObstacles(dir string, owner int) (o obstacles) {
	const objectDepth = 3
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		path, depth := filepath.Join(dir, name), strings.Count(name, "/")
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if entry != nil && entry.IsDir() && (name == "lost+found" || depth == objectDepth || depth == 1 && !strings.HasPrefix(name, "objects/")) {
			return fs.SkipDir
		}
		if err != nil || errors.Is(unix.Access(path, unix.R_OK), fs.ErrPermission) {
			o.unreadable = path
			return fs.SkipAll
		}
		info, err := entry.Info()
		if err != nil || !entry.IsDir() && filepath.Dir(name) != "log" && name != "staging/lock" {
			return nil
		}
		if unix.Access(path, unix.W_OK) != nil {
			o.unwritable = cmp.Or(o.unwritable, path)
		}
		if owner != 0 && int(info.Sys().(*syscall.Stat_t).Uid) != owner && info.Mode()&0o022 == 0 {
			o.foreign = cmp.Or(o.foreign, path)
		}
		return nil
	})
	return o
}

func isOpenToAll(dir string) bool {
	for dir = disk.Resolve(dir); ; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || info.Mode()&0o001 == 0 {
			return false
		} else if dir == "/" {
			return true
		}
	}
}

func space(dir string) []Check {
	const (
		least, little = 16 << 20, 1 << 30
		// A package takes about a dozen inodes.
		leastInodes, fewInodes = 100, 10_000
	)
	var stat unix.Statfs_t
	if err := unix.Statfs(dir, &stat); err != nil {
		return []Check{{spaceCheck, Warning, lang.Phrasef("it cannot be measured: %v", err), advice.FixMeasureSpace.With(record.ShellWord(dir))}}
	} else if stat.Flags&unix.ST_RDONLY != 0 {
		return nil
	}
	free, inodes := stat.Bavail*uint64(stat.Bsize), stat.Ffree
	c := passed(spaceCheck, lang.Phrasef("%s are free on the store's disk", humanize.IBytes(free)))
	if stat.Files == 0 {
		inodes = fewInodes // this filesystem does not count them
	} else if inodes < fewInodes {
		c.Message = lang.Phrasef("%s are free on the store's disk, but only %d inodes", humanize.IBytes(free), inodes)
	}
	if free < little || inodes < fewInodes {
		c.Status, c.Fix = Warning, advice.FixSpace
	}
	if free < least || inodes < leastInodes {
		c.Status = Failed
	}
	return []Check{c}
}
