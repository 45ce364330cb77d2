//go:build unix

package text

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"syscall"
)

// privateFile returns a file that has no name, so that no copy of a closed record outlasts a killed process.
func privateFile() (file *os.File, remove func(), err error) {
	file, err = os.CreateTemp("", "archivefs-text-")
	if err != nil {
		return nil, nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, func() { file.Close() }, nil
}

// pdfCommand has a shell set the limits, since Go cannot set them for a child alone. The program takes the
// shell's place, in the caller's process group. A core dump would have the document in it.
func pdfCommand(ctx context.Context, tool string, file *os.File, options ...string) *exec.Cmd {
	script := fmt.Sprintf(`ulimit -c 0; ulimit -S -t %d; ulimit -v %d 2>/dev/null; exec "$@"`, maxPDFSeconds, maxPDFMemory>>10)
	args := slices.Concat([]string{"-c", script, "sh", tool}, options, []string{"/dev/stdin", "-"})
	cmd := exec.CommandContext(ctx, "/bin/sh", args...)
	cmd.Stdin = file
	return cmd
}

func isTimeUp(state *os.ProcessState) bool {
	status, ok := state.Sys().(syscall.WaitStatus)
	return ok && status.Signaled() && status.Signal() == syscall.SIGXCPU
}
