//go:build !unix

package pdfa

import (
	"os/exec"
	"time"
)

// killAsGroup can end only the first process here, and does not wait for the rest.
func killAsGroup(cmd *exec.Cmd) { cmd.WaitDelay = time.Second }
