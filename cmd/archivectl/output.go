package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/record"
)

// output is where a verb's results go. Text from packages cannot break a line or steer the terminal.
type output struct {
	json   bool
	stdout io.Writer
	stderr *os.File

	quiet   bool
	trouble trouble

	mu  sync.Mutex
	bar *progressbar.ProgressBar
	err error // the first failure to write results
}

// write keeps the progress bar out of the way of a line.
func (o *output) write(to func() error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.bar != nil {
		_ = o.bar.Clear()
	}
	o.err = cmp.Or(o.err, to())
}

// printf prints a line of the text form. With --json it prints nothing.
func (o *output) printf(format string, args ...any) {
	if !o.json {
		o.write(func() error {
			_, err := fmt.Fprintln(o.stdout, strings.TrimRight(record.OneLine(fmt.Sprintf(format, args...)), " "))
			return err
		})
	}
}

// emit prints a line of the JSON form. Without --json it prints nothing.
func emit[T any](o *output, value T) {
	if o.json {
		o.write(func() error { return writeJSON(o.stdout, value) })
	}
}

// writeJSON writes a value as one line, in which whatever could steer a terminal is escaped.
func writeJSON[T any](w io.Writer, value T) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(record.EscapeJSON(line.Bytes()))
	return err
}

// warningWriter makes a warning of each message of a library's log.
type warningWriter struct{ out *output }

func (w warningWriter) Write(message []byte) (int, error) {
	w.out.warn(strings.TrimSpace(string(message)))
	return len(message), nil
}

// notef prints a line that is part of the text form, and with --json goes to standard error.
func (o *output) notef(format string, args ...any) {
	if o.json {
		o.warn(fmt.Sprintf(format, args...))
	}
	o.printf(format, args...)
}

func (o *output) warn(message string) {
	o.write(func() error {
		cli.Warn(o.stderr, "archivectl", message)
		return nil
	})
}

// warnOf warns of an error that does not end the work, with its advice.
func (o *output) warnOf(err error) { o.warn(advice.Explain(err)) }

func (o *output) printSignatures(signatures []record.Signature) {
	for _, s := range signatures {
		o.printf("    %s by %s", map[bool]string{false: "signed", true: "locked"}[s.Lock], s)
	}
}

func (o *output) printFindings(findings []record.Finding) {
	for _, f := range findings {
		label := string(f.Severity)
		if f.Waived {
			label = "waived"
		}
		o.printf("    %s [%s] %s", label, f.Code, f.Text())
	}
}

// progress shows a bar of bytes if standard error is a terminal; only then is total asked for.
// The results add to the bar, and take it away.
func (o *output) progress(doing string, total func() int64) (add func(int64), done func()) {
	if o.quiet || !term.IsTerminal(int(o.stderr.Fd())) {
		return func(int64) {}, func() {}
	}
	o.bar = progressbar.NewOptions64(max(1, total()), progressbar.OptionSetWriter(o.stderr), progressbar.OptionSetDescription(doing),
		progressbar.OptionShowBytes(true), progressbar.OptionUseIECUnits(true), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	add = func(n int64) {
		o.mu.Lock()
		defer o.mu.Unlock()
		_ = o.bar.Add64(n) // the total is an estimate, and may be passed
	}
	return add, func() { o.write(func() error { o.bar = nil; return nil }) }
}

// counted returns a number with its noun, as in "1 package" and "2 packages".
func counted[N ~int | ~int64 | ~uint64](n N, noun string) string {
	return english.Plural(int(n), noun, "")
}

func isOrAre(n int) string { return english.PluralWord(n, "is", "are") }

func joinCodes(codes []record.Code) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(codes), "[]"), " ", ",")
}
