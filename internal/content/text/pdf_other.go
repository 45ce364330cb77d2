//go:build !unix

package text

import (
	"context"
	"os"
	"os/exec"
)

func privateFile() (file *os.File, remove func(), err error) {
	file, err = os.CreateTemp("", "archivefs-text-")
	if err != nil {
		return nil, nil, err
	}
	remove = func() {
		file.Close()
		os.Remove(file.Name())
	}
	return file, remove, nil
}

// pdfCommand sets no limit on memory or processor time here.
func pdfCommand(ctx context.Context, tool string, file *os.File, options ...string) *exec.Cmd {
	return exec.CommandContext(ctx, tool, append(options, file.Name(), "-")...)
}

func isTimeUp(*os.ProcessState) bool { return false }
