package tests

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

var freezeInterface = flag.String("freeze-interface", "", "record what scripts see of the release whose programs are in this `folder`, an absolute path")

// latitude says how a later release's lines may differ from those of an observation.
type latitude int

const (
	sameOrder latitude = iota
	anyOrder
	mayGrow // in any order, and with more lines
)

// observation is one thing that a script can see, as JSON objects. Its name joins it to its frozen lines.
type observation struct {
	name     string
	lines    []json.RawMessage
	latitude latitude
	// varying names the fields, besides alwaysVarying, that are frozen by type only.
	varying []string
}

// surface is a part of the interface, which has a file of its name in each release's folder.
type surface struct {
	name    string
	observe func(*site) []observation
}

var surfaces = []surface{
	{"flags", observeFlags},
	{"verbs", observeVerbs},
	{"mount", observeMount},
}

func TestInterfaceOfEveryReleaseIsKept(t *testing.T) {
	if *freezeInterface != "" {
		recordRelease(t, *freezeInterface)
	}
	releases := glob(testenv.Root("testdata/interface/[0-9]*"))
	if len(releases) == 0 {
		t.Fatal("no release is frozen")
	}
	for _, surface := range surfaces {
		t.Run(surface.name, func(t *testing.T) {
			present := surface.observe(frozenSite(t, bin))
			for _, release := range releases {
				for _, frozen := range readObservations(t, filepath.Join(release, surface.name+".txt")) {
					for _, change := range changesFrom(corrected(filepath.Base(release), frozen), present) {
						t.Errorf("since %s, %s: %s", filepath.Base(release), frozen.name, change)
					}
				}
			}
		})
	}
}

// frozenSite moves the test into a folder that has the samples and a copy of the first frozen store.
// Paths are relative there, so that the programs print the same ones on every machine.
func frozenSite(t *testing.T, programs string) *site {
	t.Helper()
	t.Chdir(t.TempDir())
	t.Setenv("LC_ALL", "C.UTF-8")
	testenv.Check(t, os.CopyFS(".", os.DirFS(testenv.Root("testdata/samples-0.1.0"))))
	testenv.Check(t, os.CopyFS("store", os.DirFS(frozenStore(1))))
	s := siteOf(t, "store")
	s.programs = programs
	return s
}

// recordRelease writes the folder of the release that the programs say they are.
func recordRelease(t *testing.T, programs string) {
	t.Helper()
	var release struct{ Version string }
	said := testenv.Run(t, "", filepath.Join(programs, "archivectl"), "--version", "--json")
	testenv.Check(t, json.Unmarshal(said, &release))
	dir := testenv.Root("testdata/interface", release.Version)
	if _, err := os.Stat(dir); err == nil {
		t.Fatalf("release %s is frozen already, and is never recorded again", release.Version)
	}
	// Nothing is kept unless every surface has been seen.
	draft := t.TempDir()
	for _, surface := range surfaces {
		seen := surface.observe(frozenSite(t, programs))
		writeObservations(t, filepath.Join(draft, surface.name+".txt"), seen)
	}
	testenv.Check(t, os.CopyFS(dir, os.DirFS(draft)))
}

func writeObservations(t *testing.T, file string, observations []observation) {
	t.Helper()
	var text bytes.Buffer
	names := map[string]bool{}
	for _, o := range observations {
		if names[o.name] {
			t.Fatalf("two observations are named %q", o.name)
		}
		names[o.name] = true
		fmt.Fprintf(&text, "# %s\n", o.name)
		for _, line := range o.lines {
			fmt.Fprintf(&text, "%s\n", masked(t, line, slices.Concat(alwaysVarying, o.varying)))
		}
	}
	testenv.WriteFile(t, file, text.Bytes())
}

func readObservations(t *testing.T, file string) (observations []observation) {
	t.Helper()
	for line := range strings.Lines(string(testenv.ReadFile(t, file))) {
		line = strings.TrimSpace(line)
		name, isHeading := strings.CutPrefix(line, "# ")
		if isHeading {
			observations = append(observations, observation{name: name})
			continue
		}
		if len(observations) == 0 || !json.Valid([]byte(line)) {
			t.Fatalf("%s has the stray line %q", file, line)
		}
		last := &observations[len(observations)-1]
		last.lines = append(last.lines, json.RawMessage(line))
	}
	if len(observations) == 0 {
		t.Fatalf("%s is empty", file)
	}
	return observations
}

// asLine returns a value as one line of JSON.
func asLine[T any](t testing.TB, value T) json.RawMessage {
	t.Helper()
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	testenv.Check(t, encoder.Encode(value))
	return bytes.TrimSpace(line.Bytes())
}

// jsonLines splits output that must be one JSON object a line.
func jsonLines(t testing.TB, out []byte) (lines []json.RawMessage) {
	t.Helper()
	for line := range bytes.Lines(out) {
		if !json.Valid(line) || line[0] != '{' {
			t.Fatalf("this is not a JSON object: %s", line)
		}
		lines = append(lines, bytes.TrimSpace(line))
	}
	return lines
}
