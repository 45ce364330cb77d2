package doctor

import (
	"errors"
	"io/fs"
	"os"
	"regexp"

	"golang.org/x/sys/unix"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

const device, fuseConfig = "/dev/fuse", "/etc/fuse.conf"

// FUSE checks that this user can mount, and that no mount was left dead.
func FUSE() []Check {
	var checks []Check
	if c := MountObstacle(".", false); c != nil && c.Name == fuseCheck {
		checks = append(checks, *c)
	}
	for _, dir := range deadMounts() {
		checks = append(checks, Check{fuseCheck, Warning, lang.Phrasef("archivefs was killed, and has left %s dead", dir), advice.FixDeadMount.With(record.ShellWord(dir))})
	}
	if !mayAllowOther() {
		return orElse(checks, fuseCheck, lang.Phrasef("this user can mount; to let other users in would need the line user_allow_other in %s", fuseConfig))
	}
	return orElse(checks, fuseCheck, lang.Phrasef("this user can mount"))
}

// MountObstacle returns what keeps this user from mounting on a folder, or nil if nothing is known to.
func MountObstacle(dir string, allowOther bool) *Check {
	failed := func(message lang.Phrase, fix advice.Remedy) *Check { return &Check{fuseCheck, Failed, message, fix} }
	f, err := os.OpenFile(device, os.O_RDWR, 0)
	if errors.Is(err, unix.EACCES) {
		return failed(lang.Phrasef("this user cannot open %s", device), advice.FixDeviceMode.With(device))
	} else if err != nil {
		return failed(lang.Phrasef("there is no FUSE: %v", err), advice.FixLoadFUSE.With(device))
	}
	_ = f.Close()
	if may, err := unix.PrctlRetInt(unix.PR_CAPBSET_READ, unix.CAP_SYS_ADMIN, 0, 0, 0); err == nil && may == 0 {
		return failed(lang.Phrasef("no process here may mount"), advice.FixCapability)
	} else if os.Geteuid() == 0 {
		return nil
	}
	helper := disk.MountHelper()
	switch info, err := os.Stat(helper); {
	case err != nil:
		return failed(lang.Phrasef("fusermount3 is not installed"), advice.FixInstallFUSE)
	case info.Mode()&fs.ModeSetuid == 0:
		return failed(lang.Phrasef("%s is not setuid", helper), advice.FixSetuid.With(record.ShellWord(helper)))
	case allowOther && !mayAllowOther():
		return failed(lang.Phrasef("only root may let other users in"), advice.FixAllowOther.With(fuseConfig))
	case unix.Access(dir, unix.W_OK) != nil:
		return &Check{permissionsCheck, Failed, lang.Phrasef("this user cannot write to the mount point"), advice.FixMountPoint.With(disk.UserName(os.Geteuid()), record.ShellWord(dir))}
	}
	return nil
}

var allowOtherLine = regexp.MustCompile(`(?m)^\s*user_allow_other\s*(#.*)?$`)

func mayAllowOther() bool {
	config, _ := os.ReadFile(fuseConfig)
	return os.Geteuid() == 0 || allowOtherLine.Match(config)
}

func deadMounts() (dirs []string) {
	for _, m := range disk.Mounts() {
		if disk.IsDeadMount(m.Mountpoint) {
			dirs = append(dirs, m.Mountpoint)
		}
	}
	return dirs
}
