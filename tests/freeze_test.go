package tests

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

var freeze = flag.String("freeze", "", "make the new frozen store testdata/stores/`NAME`")

// A log names its user, its host and its replicas' folders, so a store is frozen in namespaces where they are these.
const (
	sampleUser, sampleUID = "archivist", 64242
	sampleHost            = "example"
	sampleFolder          = "/srv"
)

// TestFreeze makes the first store of the present format if it is given that name, such as v3, and otherwise a complete store.
func TestFreeze(t *testing.T) {
	if *freeze == "" {
		t.Skip("it needs -freeze")
	}
	dir, err := newFrozenStore(*freeze)
	testenv.Check(t, err)
	if os.Getuid() != sampleUID {
		freezeInNamespaces(t)
		return
	}
	t.Setenv("USER", sampleUser)
	testenv.Check(t, syscall.Sethostname([]byte(sampleHost)))
	if dir == frozenStore(store.FormatVersion) {
		makeFrozenStore(t, dir)
		return
	}
	testenv.Check(t, syscall.Mount(t.TempDir(), sampleFolder, "", syscall.MS_BIND, ""))
	t.Chdir(sampleFolder)
	freezeSite(t, makeCompleteStore(t), dir)
}

// newFrozenStore returns the folder for a new store. It refuses a name that is taken, or that would put it in another store.
func newFrozenStore(name string) (string, error) {
	if name != filepath.Base(name) || !strings.HasPrefix(name, "v") {
		return "", fmt.Errorf("%q is no name for a frozen store: give one such as v%d-complete", name, store.FormatVersion)
	}
	dir := testenv.Root("testdata/stores", name)
	for _, taken := range []string{dir, dir + recordedSuffix} {
		if _, err := os.Lstat(taken); err == nil {
			return "", fmt.Errorf("%s exists, and a frozen store is never replaced", taken)
		}
	}
	return dir, nil
}

func TestAFrozenStoreIsNeverReplaced(t *testing.T) {
	names := []string{"v2/objects/new", "../v9", "."}
	for _, path := range glob(testenv.Root("testdata/stores/*")) {
		names = append(names, filepath.Base(path))
	}
	for _, name := range names {
		if _, err := newFrozenStore(name); err == nil {
			t.Errorf("-freeze takes %s", name)
		}
	}
	_, err := newFrozenStore("v0-new")
	testenv.Check(t, err)
}

// freezeInNamespaces runs the test again. The namespaces are the child's own, so the machine keeps its name and its folders.
func freezeInNamespaces(t *testing.T) {
	t.Helper()
	cmd := testenv.Command(t, "unshare", fmt.Sprint("--map-user=", sampleUID), fmt.Sprint("--map-group=", sampleUID), "--keep-caps", "--uts", "--mount",
		os.Args[0], "-test.run=^TestFreeze$", "-test.v", "-freeze="+*freeze)
	cmd.Env = append(os.Environ(), "CI=true") // a missing tool must not pass for success
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// freezeSite copies a store to dir, and records beside it what the programs show of it.
func freezeSite(t *testing.T, s *site, dir string) {
	t.Helper()
	s.mount()
	shown, err := json.MarshalIndent(recorded{Records: s.records(), Files: s.packageFiles()}, "", " ")
	testenv.Check(t, err)
	testenv.Check(t, os.RemoveAll(filepath.Join(s.store, "staging")))
	wantFitToCommit(t, s.store)
	if t.Failed() {
		return
	}
	testenv.Check(t, os.CopyFS(dir, os.DirFS(s.store)))
	testenv.WriteFile(t, dir+recordedSuffix, append(shown, '\n'))
}

// wantFitToCommit fails for what git would not keep, and for anything that tells of the machine that made a store.
func wantFitToCommit(t *testing.T, dir string) {
	t.Helper()
	// This leaves room for the checkout's own folder within the 260 characters that Windows allows.
	const longestPath = 180
	for name, digest := range testenv.ReadTree(t, dir) {
		path := filepath.Join(dir, name)
		if len(name) > longestPath {
			t.Errorf("%s has a name of %d bytes", name, len(name))
		}
		if digest != "folder" {
			wantNothingOfTheMachine(t, name, testenv.ReadFile(t, path))
		} else if len(glob(path+"/*")) == 0 {
			t.Errorf("%s is an empty folder", name)
		}
	}
}

func wantNothingOfTheMachine(t *testing.T, name string, data []byte) {
	t.Helper()
	for _, text := range []string{"PRIVATE KEY", "/tmp/", "/home/", "/root/", "/TestFreeze"} {
		if bytes.Contains(data, []byte(text)) {
			t.Errorf("%s has %q", name, text)
		}
	}
	const agent = `"agent":"`
	if filepath.Ext(name) == ".jsonl" && bytes.Count(data, []byte(agent)) != bytes.Count(data, []byte(agent+sampleUser+"@"+sampleHost+`"`)) {
		t.Errorf("%s names another user or host than %s@%s", name, sampleUser, sampleHost)
	}
}
