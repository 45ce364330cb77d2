// Package monitor tells people and their monitoring systems of the store's state.
package monitor

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"time"

	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// alertTime is how long an alert's command may run.
const alertTime = time.Minute

type alert struct {
	Store string `json:"store"`
	fixity.Verdict
}

// Alert runs a shell command with a verdict as JSON on its standard input, the only way in which
// a package's text reaches it. What the command prints goes to standard error.
func Alert(command, store string, v fixity.Verdict) error {
	details, err := json.Marshal(alert{store, v})
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), alertTime)
	defer cancel()
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", command)
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = bytes.NewReader(append(record.EscapeJSON(details), '\n')), os.Stderr, os.Stderr, time.Second
	if err := cmd.Run(); err != nil {
		return lang.Errorf("the command that reports damage failed: %w", err)
	}
	return nil
}
