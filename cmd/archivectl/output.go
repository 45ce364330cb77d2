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

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// output is where a verb's results go. Text from packages cannot break a line or steer the terminal.
type output struct {
	json           bool
	stdout, stderr *os.File
	// reader says who reads standard output. It is first called once the flags have been parsed.
	reader func() reader

	quiet   bool
	trouble trouble

	mu  sync.Mutex
	bar *progressBar
	err error // the first failure to write results
}

// reader is who reads an output: a person at a terminal, or a script.
type reader struct {
	language   lang.Language
	isTerminal bool
}

func readerOf(file *os.File) reader { return reader{cli.LanguageOf(file), cli.IsTerminal(file)} }

// isScript reports whether the text must be that of earlier releases.
func (r reader) isScript() bool { return r.language == lang.English && !r.isTerminal }

// spell puts a phrase in the reader's language. A terminal gets every time in Korean time, which is that of the records' dates.
func (r reader) spell(p lang.Phrase) string {
	if r.isTerminal {
		p = p.WithKST()
	}
	return p.In(r.language)
}

// say puts a value in the language of standard output.
func (o *output) say(value lang.Translatable) string { return value.In(o.reader().language) }

// write keeps the progress bar out of the way of a line.
func (o *output) write(to func() error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.bar != nil {
		o.bar.clear()
	}
	o.err = cmp.Or(o.err, to())
}

// printf prints a line of the text form. With --json it prints nothing.
func (o *output) printf(format string, args ...any) {
	if !o.json {
		o.printLine(o.reader().spell(lang.Phrasef(format, args...)))
	}
}

func (o *output) printLine(line string) {
	if o.json {
		return
	}
	o.write(func() error {
		_, err := fmt.Fprintln(o.stdout, strings.TrimRight(record.OneLine(line), " "))
		return err
	})
}

// field returns the label that begins a line of show or status.
func field(label lang.Text) lang.Phrase { return lang.Phrasef("%s:", label) }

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
	w.out.warnf("%s", bytes.TrimSpace(message))
	return len(message), nil
}

// notef prints a line that is part of the text form, and with --json goes to standard error.
func (o *output) notef(format string, args ...any) {
	if o.json {
		o.warnf(format, args...)
	}
	o.printf(format, args...)
}

func (o *output) warnf(format string, args ...any) {
	message := readerOf(o.stderr).spell(lang.Phrasef(format, args...))
	o.write(func() error {
		cli.Warn(o.stderr, "archivectl", message)
		return nil
	})
}

// warnOf warns of an error that does not end the work, with its advice.
func (o *output) warnOf(err error) { o.warnf("%s", explained(err)) }

// explained returns an error with its advice, or the empty phrase for none.
func explained(err error) lang.Phrase {
	if err == nil {
		return lang.Phrase{}
	}
	return lang.Phrasef("%s", advice.Explained{Err: err})
}
