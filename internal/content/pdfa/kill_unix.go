//go:build unix

package pdfa

import (
	"os/exec"
	"syscall"
)

// killAsGroup makes a time-out end the real program too, which soffice only starts.
func killAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
