package access_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/test/testenv"
)

func TestTheLogCanBeRotatedAndFailsLoudly(t *testing.T) {
	name := filepath.Join(t.TempDir(), "access.log")
	log, err := access.OpenLog(name)
	testenv.Check(t, err)
	testenv.Check(t, log.Record(access.Opening{UID: 0, PID: 7, ID: "a", Path: "packages/a/\n"}))
	testenv.Check(t, os.Rename(name, name+".1"))
	testenv.Check(t, log.Record(access.Opening{UID: 0, PID: 8, ID: "b", Path: "packages/b/x"}))
	for file, want := range map[mountPath]string{
		".1": `"user":"root","uid":0,"pid":7,"id":"a","path":"packages/a/\n"`,
		"":   `"user":"root","uid":0,"pid":8,"id":"b","path":"packages/b/x"`,
	} {
		got := string(testenv.ReadFile(t, name+string(file)))
		if !strings.Contains(got, want) || strings.Count(got, "\n") != 1 {
			t.Errorf("access.log%s is %s", file, got)
		}
	}
	testenv.Check(t, os.RemoveAll(filepath.Dir(name)))
	if err := log.Record(access.Opening{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("with nowhere to write: %v", err)
	}
}
