//go:build unix

package pdfa

import (
	"os/exec"
	"syscall"
)

// runConfined runs a program as a process group, so that a time-out ends all that it has started, and with no network where that can be had.
func runConfined(cmd *exec.Cmd) error {
	attributes := withoutNetwork()
	attributes.Setpgid = true
	cmd.SysProcAttr = &attributes
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd.Run()
}
