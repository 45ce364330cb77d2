package tests

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

// The transcript's lines are typed, and must be answered as it says. … stands for anything.
func TestHeavyTheTranscript(t *testing.T) {
	var script, want strings.Builder
	for line := range strings.Lines(blocks(t, "README.md", "console")[0]) {
		if command, typed := strings.CutPrefix(line, "$ "); typed {
			script.WriteString(command)
		} else {
			want.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".+"))
		}
	}
	if got := onMachine(t, "install_deb; exec 2>&1\n"+script.String()); !regexp.MustCompile("^" + want.String() + "$").MatchString(got) {
		t.Errorf("it went so:\n%s", got)
	}
}

const withAStore = `
	export ARCHIVEFS_STORE=/srv/archive
	archivectl init; archivectl trust add root.pem; archivectl ingest packages
`

func TestHeavyTheCommandsInTheDocs(t *testing.T) {
	// What a page takes for granted, what shows that it has worked, and how many of its blocks other tests run.
	pages := map[string]struct {
		before, after string
		elsewhere     int
	}{
		"README.md":           {elsewhere: 1},
		"docs/install.md":     {elsewhere: 1},
		"docs/buckets.md":     {elsewhere: 1},
		"docs/holdings.md":    {before: withAStore, after: "grep -q 소장 holdings.html"},
		"README.ko.md":        {after: "grep '청사 지붕을' ~/보수계획/originals/*; archivectl --store ~/replica audit"},
		"docs/reliability.md": {before: withAStore + "mkdir -p /backup", after: "says '^6 ok' archivectl --store /mnt/replica audit"},
		"docs/making.md":      {before: withAStore + "echo 지침 > 지침.hwp", after: "archivectl verify --trust trial/root.pem R-1.neo3", elsewhere: 3},
		"docs/lifecycle.md": {
			before: withAStore + "archivectl keygen keys; printf 'id,decision,retention\\n9990001_S9_F-2015-7_R-3,폐기,1년\\n' > filled-in.csv",
			after:  "says destroyed archivectl --store /mnt/replica ls --disposed",
		},
		"docs/text.md": {before: withAStore, after: "says 지붕 archivectl search --text 공사"},
		"docs/exchange.md": {
			before: withAStore + "archivectl exchange prepare 9990001_S9_F-2015-7 --agency-code 1234567 --out batch",
			after:  "diff -r batch inbox/1234567_*",
		},
	}
	for _, page := range append(glob(testenv.Root("*.md")), glob(testenv.Root("docs/*.md"))...) {
		page, _ = filepath.Rel(testenv.Root(), page)
		found := blocks(t, page, "sh")
		if found = found[:len(found)-pages[page].elsewhere]; len(found) > 0 {
			t.Run(page, func(t *testing.T) {
				onMachine(t, strings.Join(slices.Concat([]string{"install_deb", pages[page].before}, found, []string{pages[page].after}), "\n"))
			})
		}
	}
}

func TestHeavyTheCommandsForABucket(t *testing.T) {
	p := newPlace(t, false)
	script := strings.NewReplacer(
		"s3://records/", "s3://"+p.bucket+"/", "https://s3.example.org", p.endpoint, "https://far.example.org", p.endpoint, "keys=FAR", "keys=TEST",
		"ID=…", "ID=$TEST_ACCESS_KEY_ID", "KEY=…", "KEY=$TEST_SECRET_ACCESS_KEY",
	).Replace(blocks(t, "docs/buckets.md", "sh")[0])
	cmd := testenv.Command(t, "sh", "-ec", script+"archivectl doctor")
	cmd.Env = []string{"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "TEST_ACCESS_KEY_ID=" + os.Getenv("TEST_ACCESS_KEY_ID"), "TEST_SECRET_ACCESS_KEY=" + os.Getenv("TEST_SECRET_ACCESS_KEY")}
	if said, _ := siteOf(t, "").run(0, cmd); !bytes.Contains(said, []byte("can read and write the bucket")) {
		t.Errorf("%s", said)
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`(?:\]\(|src=")([^:#)"]*)(?:#([^)]*))?[)"]`)
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/guides/*.md", "docs/guides/ko/*.md"} {
		pages := glob(testenv.Root(pattern))
		if len(pages) == 0 {
			t.Errorf("no page matches %s", pattern)
		}
		for _, page := range pages {
			for _, m := range link.FindAllStringSubmatch(string(testenv.ReadFile(t, page)), -1) {
				target := testenv.ReadFile(t, filepath.Join(filepath.Dir(page), cmp.Or(m[1], filepath.Base(page))))
				if m[2] != "" && !slices.Contains(anchors(string(target)), m[2]) {
					t.Errorf("%s: %s has no heading %s", page, m[1], m[2])
				}
			}
		}
	}
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	headingLine = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns the names that GitHub gives to a page's headings, in any script.
func anchors(page string) (names []string) {
	prose := fencedBlock.ReplaceAllString(page, "")
	for _, m := range headingLine.FindAllStringSubmatch(prose, -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(m[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}
