package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"

	"golang.org/x/sys/unix"

	"archivefs/internal/disk"
	"archivefs/internal/record"
)

const device, fuseConfig = "/dev/fuse", "/etc/fuse.conf"

// FUSE checks that this user can mount, and that no mount was left dead.
func FUSE() []Check {
	var checks []Check
	if c := MountObstacle(".", false); c != nil && c.Name == "fuse" {
		checks = append(checks, *c)
	}
	for _, dir := range deadMounts() {
		checks = append(checks, Check{"fuse", Warning, "archivefs was killed, and has left " + dir + " dead", "mount there again, or: fusermount3 -uz " + record.ShellWord(dir)})
	}
	if !mayAllowOther() {
		return orElse(checks, "fuse", "this user can mount; --allow-other would need the line user_allow_other in "+fuseConfig)
	}
	return orElse(checks, "fuse", "this user can mount")
}

// MountObstacle returns what keeps this user from mounting on a folder, or nil if nothing is known to.
func MountObstacle(dir string, allowOther bool) *Check {
	failed := func(message, fix string) *Check { return &Check{"fuse", Failed, message, fix} }
	f, err := os.OpenFile(device, os.O_RDWR, 0)
	if errors.Is(err, unix.EACCES) {
		return failed("this user cannot open "+device, "sudo chmod 666 "+device)
	} else if err != nil {
		return failed("there is no FUSE: "+err.Error(), "sudo modprobe fuse; or start a container with --device "+device)
	}
	_ = f.Close()
	if may, err := unix.PrctlRetInt(unix.PR_CAPBSET_READ, unix.CAP_SYS_ADMIN, 0, 0, 0); err == nil && may == 0 {
		return failed("no process here may mount", "start the container with --cap-add SYS_ADMIN")
	} else if os.Geteuid() == 0 {
		return nil
	}
	helper := disk.MountHelper()
	switch info, err := os.Stat(helper); {
	case err != nil:
		return failed("fusermount3 is not installed", "sudo apt install fuse3")
	case info.Mode()&fs.ModeSetuid == 0:
		return failed(helper+" is not setuid", "sudo chmod u+s "+record.ShellWord(helper))
	case allowOther && !mayAllowOther():
		return failed("only root may let other users in", "echo user_allow_other | sudo tee -a "+fuseConfig)
	case unix.Access(dir, unix.W_OK) != nil:
		return &Check{"permissions", Failed, "this user cannot write to the mount point", fmt.Sprintf("sudo chown %s %s", disk.UserName(os.Geteuid()), record.ShellWord(dir))}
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
