package text

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"archivefs/internal/content"
)

const (
	pdfTool = "pdftotext"
	// maxPDFMemory bounds the address space of pdfTool, which includes its libraries.
	maxPDFMemory = 512 << 20
	// maxPDF bounds the temporary copy.
	maxPDF = 2 << 30
)

// maxPDFSeconds bounds the processor time of pdfTool. A test shortens it.
var maxPDFSeconds int64 = 60

var (
	errNoTool  = &refusal{content.NeedsTool, "pdftotext is not installed"}
	errNoCMaps = &refusal{content.NeedsTool, "its fonts need poppler-data, which is not installed"}
)

// HasTools reports whether the outside programs that some formats need are installed: pdftotext, with poppler-data.
// It runs pdftotext to find out.
func HasTools() bool {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	// This encoding comes with poppler-data's Korean tables.
	encodings, _ := exec.CommandContext(ctx, pdfTool, "-listenc").Output()
	return bytes.Contains(encodings, []byte("ISO-2022-KR"))
}

func readPDF(d *document) error {
	tool, err := exec.LookPath(pdfTool)
	if err != nil {
		return errNoTool
	}
	if d.size > maxPDF {
		return overLimit("it is larger than %d GiB", maxPDF>>30)
	}
	// Given a pipe, pdftotext would hold the whole document in memory.
	file, remove, err := privateFile()
	if err != nil {
		return cannotRun(err)
	}
	defer remove()
	if err := copyPDF(d, file); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(d.ctx)
	defer stop()
	var said complaints
	cmd := pdfCommand(ctx, tool, file, "-enc", "UTF-8", "-eol", "unix")
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &pdfOutput{d.out, stop}, &said, time.Minute
	err = cmd.Run()
	if d.stopped() != nil {
		return d.stopped()
	}
	if err := said.explain(err); err != nil {
		return err
	}
	d.out.endLine()
	if len(d.out.body) == 0 && said.first != "" {
		return fmt.Errorf("pdftotext finds no text, and says: %s", said.first)
	}
	return nil
}

// cannotRun is for a fault of the machine, which says nothing of the document.
func cannotRun(err error) error {
	return &refusal{content.NeedsTool, "pdftotext could not be run: " + detailOf(err)}
}

// pdfImage marks a picture. A stream's dictionary is never compressed, nor are its names encrypted (ISO 32000-1, 7.5.7 and 7.6.1).
var pdfImage = regexp.MustCompile(`/Subtype\s{0,16}/Image\b`)

// copyPDF also notes whether the document has pictures.
func copyPDF(d *document, file *os.File) error {
	const step, overlap = 1 << 20, 32
	buffer := make([]byte, min(step+overlap, d.size))
	for at := int64(0); at < d.size && d.stopped() == nil; at += step {
		piece := buffer[:min(step+overlap, d.size-at)]
		if _, err := io.ReadFull(io.NewSectionReader(d.data, at, d.size-at), piece); err != nil {
			return err
		}
		d.out.hasPictures = d.out.hasPictures || pdfImage.Match(piece)
		if _, err := file.WriteAt(piece, at); err != nil {
			return cannotRun(err)
		}
	}
	return d.stopped()
}

// pdfOutput takes the text, and stops the program if there is too much.
type pdfOutput struct {
	out  *output
	stop func()
}

func (o *pdfOutput) Write(p []byte) (int, error) {
	o.out.write(string(p))
	if o.out.full {
		o.stop()
	}
	return len(p), nil
}

// complaints keeps what matters of pdftotext's standard error, which may be endless.
type complaints struct {
	line []byte
	// first is its first error.
	first                                  string
	password, drm, lacksCMaps, lacksMemory bool
}

func (c *complaints) Write(p []byte) (int, error) {
	const maxLine = 200
	for _, b := range p {
		if b == '\n' {
			c.note(string(c.line))
			c.line = c.line[:0]
		} else if len(c.line) < maxLine {
			c.line = append(c.line, b)
		}
	}
	return len(p), nil
}

func (c *complaints) note(line string) {
	switch {
	case strings.Contains(line, "Incorrect password"):
		c.password = true
	case strings.Contains(line, "security handler"), strings.HasPrefix(line, "Permission Error"):
		c.drm = true
	case strings.Contains(line, "Missing language pack"):
		c.lacksCMaps = true
	case strings.Contains(line, "Out of memory"), strings.Contains(line, "bad_alloc"):
		c.lacksMemory = true
	case c.first == "" && strings.Contains(line, "Error"):
		c.first = line
	}
}

// explain returns why a run that ended with err gave no text that can be used, or nil.
func (c *complaints) explain(err error) error {
	// A shell gives these statuses, and those above, for a program that cannot be started.
	const notStarted = 126
	var exit *exec.ExitError
	switch {
	case c.lacksMemory:
		return overLimit("it takes more than %d MiB to read", maxPDFMemory>>20)
	case c.lacksCMaps:
		// The text of its other fonts would pass for the whole.
		return errNoCMaps
	case err == nil:
		return nil
	case errors.As(err, &exit) && isTimeUp(exit.ProcessState):
		return overLimit("it takes longer than %d s to read", maxPDFSeconds)
	case c.drm:
		return errDRM
	case c.password:
		return errPassword
	case !errors.As(err, &exit) || exit.ExitCode() >= notStarted:
		return cannotRun(err)
	case c.first != "":
		return fmt.Errorf("pdftotext cannot read it: %s", c.first)
	}
	return fmt.Errorf("pdftotext cannot read it: %w", err)
}
