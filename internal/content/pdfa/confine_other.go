//go:build !unix

package pdfa

import "os/exec"

// runConfined can end only the first process here, and does not wait for the rest.
func runConfined(cmd *exec.Cmd) error { return cmd.Run() }
