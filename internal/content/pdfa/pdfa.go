// Package pdfa makes PDF/A-1b preservation copies through headless LibreOffice.
package pdfa

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/gabriel-vasile/mimetype"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
)

// ErrNoOffice is the error when LibreOffice is not installed.
var ErrNoOffice = advice.Wrap(errors.New("LibreOffice is not installed"), advice.InstallOffice)

// NotConverted says why a document has no copy. Any other error is a failure of the work.
type NotConverted string

func (e NotConverted) Error() string { return string(e) }

// filters names LibreOffice's reader for each kind of content. Left to guess, it prints any unknown file as text.
var filters = map[string]string{
	"application/msword": "MS Word 97", "text/rtf": "Rich Text Format", "application/vnd.oasis.opendocument.text": "writer8",
	"application/vnd.openxmlformats-officedocument.wordprocessingml.document": "MS Word 2007 XML",
}

const (
	textFilter  = "Text (encoded):UTF8"
	maxTextSize = 64 << 20
	export      = `pdf:writer_pdf_Export:{"SelectPdfVersion":{"type":"long","value":"1"}}`
	// settings keeps a document from fetching what it links to, and from running macros.
	settings = `<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Office.Common/Security/Scripting">` +
		`<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop><prop oor:name="DisableMacrosExecution"><value>true</value></prop></item></oor:items>`
)

var (
	claimsPDFA   = regexp.MustCompile(`pdfaid:part(>|=["'])1`)
	claimsLevelA = regexp.MustCompile(`<pdfaid:conformance>A`)
)

// Converter converts one document at a time, with a LibreOffice profile of its own.
type Converter struct {
	office, dir string
	timeLimit   time.Duration
}

// New finds LibreOffice. Close removes the copies that the converter has made.
func New(timeLimit time.Duration) (*Converter, error) {
	office, err := exec.LookPath("soffice")
	if err != nil {
		return nil, ErrNoOffice
	}
	dir, err := os.MkdirTemp("", "archivefs-pdfa-")
	if err != nil {
		return nil, err
	}
	user := filepath.Join(dir, "profile", "user")
	return &Converter{office, dir, timeLimit}, errors.Join(os.MkdirAll(user, 0o700), os.WriteFile(filepath.Join(user, "registrymodifications.xcu"), []byte(settings), 0o600))
}

// Close removes its files.
func (c *Converter) Close() { _ = os.RemoveAll(c.dir) }

// Convert returns the path of a new copy of a file. The caller may remove it.
func (c *Converter) Convert(ctx context.Context, file string) (string, error) {
	// It gets a copy under a plain name, so that no name can be taken for an option, and no lock file is left beside the original.
	input, err := os.CreateTemp(c.dir, "document-")
	if err != nil {
		return "", err
	}
	defer os.Remove(input.Name())
	filter, err := prepare(input, file)
	if err = errors.Join(err, input.Close()); err != nil {
		return "", err
	}
	limited, cancel := context.WithTimeout(ctx, c.timeLimit)
	defer cancel()
	profile := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, "profile")), "/")}
	cmd := exec.CommandContext(limited, c.office, "--headless", "--norestore", "-env:UserInstallation="+profile.String(),
		"--infilter="+filter, "--convert-to", export, "--outdir", c.dir, input.Name())
	killAsGroup(cmd)
	said, _ := cmd.CombinedOutput() // its exit status says nothing
	pdf := input.Name() + ".pdf"
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case limited.Err() != nil:
		return "", NotConverted(fmt.Sprintf("LibreOffice did not finish in %v", c.timeLimit))
	case !isPDFA(pdf):
		last := bytes.TrimSpace(said)
		return "", NotConverted(fmt.Sprintf("LibreOffice made no PDF/A of it, and said %.200q", last[bytes.LastIndexByte(last, '\n')+1:]))
	}
	return pdf, claimLevelB(pdf)
}

// claimLevelB lowers the claim of LibreOffice 7.4, which says level A for any input. Level A includes B, and
// adds a sound reading order that nobody has checked. The letter is in plain text, so no offset changes.
func claimLevelB(pdf string) error {
	f, err := os.OpenFile(pdf, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if at := claimsLevelA.FindReaderIndex(bufio.NewReader(f)); at != nil {
		_, err = f.WriteAt([]byte("B"), int64(at[1]-1))
	}
	return errors.Join(err, f.Close())
}

// prepare writes a file as LibreOffice is to read it, and returns its filter.
func prepare(w io.Writer, file string) (string, error) {
	kind, err := mimetype.DetectFile(file)
	if err != nil {
		return "", err
	}
	switch extension := strings.ToLower(filepath.Ext(file)); {
	case kind.Is("application/pdf") && isPDFA(file):
		return "", NotConverted("it is PDF/A-1 already")
	case extension == ".hwp" || extension == ".hwpx":
		return "", advice.Wrap(NotConverted("LibreOffice cannot read HWP 5 or HWPX"), advice.SaveFromHancom)
	case extension == ".txt":
		data, err := disk.ReadSmall(file, maxTextSize)
		text, textErr := record.DecodeText(data)
		if err = errors.Join(err, textErr); err != nil {
			return "", NotConverted(err.Error())
		}
		return textFilter, disk.Bytes([]byte(text))(w)
	case filters[kind.String()] == "":
		return "", NotConverted(fmt.Sprintf("it is %s, and only Word, OpenDocument text, RTF and .txt files are converted", kind))
	}
	f, err := os.Open(file)
	if err != nil {
		return "", err
	}
	defer f.Close()
	_, err = payload.Copy(w, f)
	return filters[kind.String()], err
}

// isPDFA reports whether a file says that it is PDF/A-1, which keeps its metadata uncompressed.
func isPDFA(file string) bool {
	f, err := os.Open(file)
	if err != nil {
		return false
	}
	defer f.Close()
	return claimsPDFA.MatchReader(bufio.NewReader(f))
}
