package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"archivectl": main}) }

// Each script starts with the samples in its folder, and a store named but not made.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ARCHIVEFS_STORE", filepath.Join(env.WorkDir, "store"))
			env.Setenv("ARCHIVEFS_INDEX", filepath.Join(env.WorkDir, "index"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("ID", "9990001_S9_F-2015-7_R-1")
			testenv.WriteFile(t, filepath.Join(env.WorkDir, "other-root.pem"), fixture.Root().PEM())
			testenv.WriteFile(t, filepath.Join(env.WorkDir, "stranger.neo"), (&fixture.NEO2{ID: "R-9", Title: "첫 줄\nverdict: ok\u009b2J"}).Bytes())
			return os.CopyFS(env.WorkDir, os.DirFS(testenv.Root("testdata", "samples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": jsonLines, "flip": flip},
	})
}

// exits STATUS ARG... runs archivectl, and wants that exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("archivectl", args[1:]...)); ok {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// json COUNT FIELD... wants standard output to be that many JSON objects, each with the fields and none of them null.
func jsonLines(ts *testscript.TestScript, _ bool, args []string) {
	out := ts.ReadFile("stdout")
	if n := strings.Count(out, "\n"); strconv.Itoa(n) != args[0] {
		ts.Fatalf("%d lines", n)
	}
	for line := range strings.Lines(out) {
		var object map[string]json.RawMessage
		ts.Check(json.Unmarshal([]byte(line), &object))
		for _, field := range args[1:] {
			if value := string(object[field]); value == "" || value == "null" {
				ts.Fatalf("no %s in %s", field, line)
			}
		}
	}
}

// flip GLOB flips a bit in the one file that matches.
func flip(ts *testscript.TestScript, _ bool, args []string) {
	files, _ := filepath.Glob(ts.MkAbs(args[0]))
	if len(files) != 1 {
		ts.Fatalf("%d files match", len(files))
	}
	data := []byte(ts.ReadFile(files[0]))
	data[len(data)/2] ^= 1
	ts.Check(os.Chmod(files[0], 0o644))
	ts.Check(os.WriteFile(files[0], data, 0o644))
}
