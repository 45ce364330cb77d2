//go:build !unix

package examine

import (
	"os"
	"os/exec"
	"time"
)

var started = time.Now()

func ownProgram() (string, error) { return os.Executable() }

func setApart(*exec.Cmd) {}

func kill(p *os.Process) { _ = p.Kill() }

func lowerPriority(*os.Process) {}

// processorTime goes by the clock here, where the child has the usual priority.
func processorTime() time.Duration { return time.Since(started) }
