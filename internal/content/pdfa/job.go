package pdfa

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/stream/payload"
)

// inputName is the name that programs know a document by. Its own could be taken for an option.
const inputName = "document"

// job is the conversion of one document, in a folder of its own.
type job struct {
	// profile is LibreOffice's, which is kept between documents because it is slow to make.
	dir, profile string
	timeLimit    time.Duration
	// spent is the time that its programs have had.
	spent time.Duration
	// said is the end of what the last one printed.
	said tail
}

func (j *job) path(name string) string { return filepath.Join(j.dir, name) }

func (j *job) write(name string, data []byte) error { return os.WriteFile(j.path(name), data, 0o600) }

// receive writes the document into the folder.
func (j *job) receive(doc Document) error {
	f, err := os.Create(j.path(inputName))
	if err != nil {
		return err
	}
	_, err = payload.Copy(f, io.NewSectionReader(doc.Data, 0, doc.Size))
	return errors.Join(err, f.Close())
}

// run runs a program in the folder, and returns the path of the file that it is to make there.
func (j *job) run(ctx context.Context, tool Tool, output string, args ...string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, j.timeLimit-j.spent)
	defer cancel()
	j.said = tail{}
	cmd := exec.CommandContext(limited, tool.find(), args...)
	cmd.Dir, cmd.Env = j.dir, j.environment(tool)
	cmd.Stdout, cmd.Stderr = &j.said, &j.said
	cmd.WaitDelay = time.Second
	start := time.Now()
	err := runConfined(cmd)
	j.spent += time.Since(start)
	failed := err != nil && !errors.Is(err, exec.ErrWaitDelay)
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case failed && limited.Err() != nil:
		return "", advice.Wrap(noCopyf(Failed, "%s did not finish in %v", tool.Name, j.timeLimit), advice.AllowMoreTime)
	case failed:
		return "", advice.Wrap(noCopyf(Failed, "%s failed (%v), and said %.200q", tool.Name, err, j.said.lastLine()), advice.GiveReadyCopy)
	case !disk.Exists(j.path(output)):
		return "", advice.Wrap(noCopyf(Failed, "%s made nothing of it, and said %.200q", tool.Name, j.said.lastLine()), advice.GiveReadyCopy)
	}
	return j.path(output), nil
}

// passedOn are the only variables that a converter gets of ours, which may have a bucket's keys, a password or a proxy.
var passedOn = []string{"PATH", "HOME", "LANG", "LC_ALL", "TZ", "FONTCONFIG_FILE", "SYSTEMROOT", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "TEMP"}

func (j *job) environment(tool Tool) []string {
	kept := slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return !slices.Contains(passedOn, strings.ToUpper(name))
	})
	kept = append(kept, "XDG_CONFIG_HOME="+j.dir)
	// Chromium puts a socket in its temporary folder, and a socket's path must be short.
	if tool.Name == chromium.Name {
		return kept
	}
	return append(kept, "TMPDIR="+j.dir)
}

// tail keeps the end of what a program says.
type tail struct{ data []byte }

func (t *tail) Write(p []byte) (int, error) {
	const kept = 4096
	t.data = append(t.data, p...)
	t.data = t.data[max(0, len(t.data)-kept):]
	return len(p), nil
}

func (t *tail) lastLine() []byte {
	said := bytes.TrimSpace(t.data)
	return said[bytes.LastIndexByte(said, '\n')+1:]
}

func fileURL(path string) string {
	location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return location.String()
}
