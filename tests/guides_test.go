package tests

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

const (
	englishGuides = "docs/guides"
	koreanGuides  = "docs/guides/ko"
	// firstRelease is the commit of release 0.1.0.
	firstRelease = "8474057c97715d0978870558aa5a23f91c8f7b29"
)

// The guides take for granted only the installed package, an ordinary account and rsync.
func TestHeavyTheGuidesInEnglish(t *testing.T) {
	testenv.Command(t, "openssl")
	onMachine(t, withDocs+"install_deb; useradd -m archivist\n"+followGuides(t, englishGuides))
}

// The records that release 0.1.0 ingests here are among those that the guides revise, hand out, damage and decide on.
func TestHeavyTheGuidesInKoreanAfterAnUpgrade(t *testing.T) {
	testenv.Command(t, "openssl")
	if !hasFirstRelease(t) {
		onMachine(t, withDocs+"install_deb; useradd -m archivist\n"+followGuides(t, koreanGuides))
		t.Skipf("the guides were followed, but not after an upgrade: the history lacks commit %.7s, which 'git fetch --unshallow' gets", firstRelease)
	}
	buildFirstRelease(t)
	onMachine(t, withDocs+`
		dpkg --no-triggers -i /kit/0.1.0/*.deb > /dev/null
		useradd -m archivist
		old() { sudo -u archivist archivectl --store /home/archivist/practice/store "$@"; }
		says ' 0\.1\.0 ' old --version
		sudo -u archivist mkdir /home/archivist/practice
		old init
		old trust add root.pem
		old ingest packages/{contract.aip,file.neo,minutes.neo3,plan.neo}
		old audit
		install_deb
		says "commit $(cat /kit/commit)" archivefs --version
		`+followGuides(t, koreanGuides))
}

// withDocs lets dpkg install the samples, which a slim system leaves out with the rest of /usr/share/doc.
const withDocs = "rm -f /etc/dpkg/dpkg.cfg.d/*\n"

func hasFirstRelease(t *testing.T) bool {
	t.Helper()
	return testenv.Command(t, "git", "-C", testenv.Root(), "cat-file", "-e", firstRelease).Run() == nil
}

// buildFirstRelease puts the .deb of release 0.1.0 in the kit, built by that release's own script.
// It takes today's versions of the modules, which are already downloaded and compiled.
func buildFirstRelease(t *testing.T) {
	t.Helper()
	onMachine(t, "true") // it builds the kit
	testenv.Run(t, t.TempDir(), "sh", "-ec", `
		git clone -q --shared --no-checkout "$0" . && git checkout -q "$1"
		git -c tag.gpgsign=false tag -f v0.1.0
		GOFLAGS="$GOFLAGS -modfile=$0/go.mod" scripts/dist "$2/0.1.0" "linux/$(go env GOARCH)"`, testenv.Root(), firstRelease, kit.dir)
}

// guideBlock is a block of commands, and the lines that the guide shows of their answer.
type guideBlock struct {
	commands string
	answer   []string
}

// readGuide returns a guide's sh blocks, each with the text block that follows it, if one does.
func readGuide(t *testing.T, page string) (found []guideBlock) {
	t.Helper()
	for _, m := range fencedBlock.FindAllStringSubmatch(string(testenv.ReadFile(t, testenv.Root(page))), -1) {
		switch language, text := m[1], m[2]; {
		case language == "sh":
			found = append(found, guideBlock{commands: text})
		case language == "text" && len(found) > 0:
			last := &found[len(found)-1]
			last.answer = slices.AppendSeq(last.answer, strings.Lines(text))
		default:
			t.Fatalf("%s has a block that is neither commands nor their answer:\n%s", page, text)
		}
	}
	return found
}

// followGuides returns a script in which the user archivist follows each guide of a folder, each in a new shell.
func followGuides(t *testing.T, folder string) string {
	t.Helper()
	var script strings.Builder
	for _, guide := range guides {
		page := path.Join(folder, guide.name)
		found := readGuide(t, page)
		if len(found) != len(guide.steps) {
			t.Fatalf("%s has %d blocks of commands, and there are checks for %d", page, len(found), len(guide.steps))
		}
		script.WriteString("{ declare -f says; cat <<'END OF GUIDE'\n" + guideHelpers)
		script.WriteString(`exec 3>&2; set -E -o pipefail; trap '{ echo "$block: failed: $BASH_COMMAND"; cat ~/.printed; } >&3' ERR` + "\n")
		for i, block := range found {
			fmt.Fprintf(&script, "block='%s, block %d'\n", page, i+1)
			script.WriteString(followBlock(block, guide.steps[i]))
		}
		script.WriteString("END OF GUIDE\n} > /tmp/guide\nsudo -iu archivist bash -eu /tmp/guide\n")
	}
	return script.String()
}

// followBlock returns a script that runs a block word for word, and then checks its status, its answer and its effect.
func followBlock(block guideBlock, step guideStep) string {
	script := "{\n" + block.commands + "} > ~/.printed 2>&1"
	if step.status != 0 {
		script += fmt.Sprintf(" && status=0 || status=$?\ntest $status = %d", step.status)
	}
	for _, line := range block.answer {
		script += "\nprinted '" + strings.ReplaceAll(answerPattern(line), "'", `'\''`) + "'"
	}
	return script + "\n{ " + step.check + "; } > /dev/null\n"
}

// answerPattern matches a whole line as a guide shows it. … stands for anything, and columns may be of any width.
func answerPattern(line string) string {
	words := strings.Fields(regexp.QuoteMeta(line))
	return "^ *" + strings.ReplaceAll(strings.Join(words, " +"), "…", ".*") + "$"
}

func TestBothLanguagesHaveTheSameGuides(t *testing.T) {
	want := []string{"README.md"}
	for _, guide := range guides {
		want = append(want, guide.name)
	}
	wantPages(t, englishGuides, want)
	wantPages(t, koreanGuides, append(want, "glossary.md"))
	for _, name := range want {
		english, korean := verbsAndFlags(t, path.Join(englishGuides, name)), verbsAndFlags(t, path.Join(koreanGuides, name))
		if !slices.Equal(english, korean) {
			t.Errorf("%s uses, in English and in Korean:\n%q\n%q", name, english, korean)
		}
	}
	for _, page := range []string{"docs/guides/README.md", "docs/guides/ko/README.md", "docs/guides/ko/glossary.md"} {
		if len(readGuide(t, page)) > 0 {
			t.Errorf("%s has commands that no test runs", page)
		}
	}
}

func wantPages(t *testing.T, folder string, want []string) {
	t.Helper()
	var got []string
	for _, page := range glob(testenv.Root(folder, "*.md")) {
		got = append(got, filepath.Base(page))
	}
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("%s has %q, and not %q", folder, got, want)
	}
}

// verbsAndFlags returns, in order, the commands of a page with their verbs, and the flags both in them and in its prose.
// Only the Korean pages have reason to name --lang.
func verbsAndFlags(t *testing.T, page string) []string {
	t.Helper()
	use := regexp.MustCompile(`(?m)^archivectl( --store \S+)?( [a-z]+\b){0,2}|\B--[a-z][a-z-]*`)
	found := use.FindAllString(string(testenv.ReadFile(t, testenv.Root(page))), -1)
	return slices.DeleteFunc(found, func(word string) bool { return word == "--lang" })
}

// firstColumn returns what matches a pattern's group in the first cells of the rows of some Markdown.
func firstColumn(markdown string, pattern *regexp.Regexp) (found []string) {
	for _, row := range regexp.MustCompile(`(?m)^\| ([^|]*) \|`).FindAllStringSubmatch(markdown, -1) {
		for _, m := range pattern.FindAllStringSubmatch(row[1], -1) {
			found = append(found, m[1])
		}
	}
	return found
}

func TestPackKnowsTheHeadingsThatTheGuidesList(t *testing.T) {
	s := siteOf(t, "")
	for _, folder := range []string{englishGuides, koreanGuides} {
		page := string(testenv.ReadFile(t, testenv.Root(folder, "pack.md")))
		table := regexp.MustCompile("(?m)^\\| `제목`.*\n(\\|.*\n)+").FindString(page)
		headings := append(firstColumn(table, regexp.MustCompile("`(.*?)`")), "서가")
		if len(headings) < 30 {
			t.Fatalf("%s lists only %q", folder, headings)
		}
		list := s.file("list.csv", []byte(strings.Join(headings, ",")+"\n"+strings.Repeat("값,", len(headings)-1)+"값\n"))
		_, said := s.run(2, s.command("archivectl", "pack", "--format", "neo3", "--batch", list, "--dry-run"))
		unknown := regexp.MustCompile(`column [A-Z]+, "(.*?)"`).FindAllStringSubmatch(said, -1)
		if len(unknown) != 1 || unknown[0][1] != "서가" {
			t.Errorf("%s: only 서가 should be unknown: %s", folder, said)
		}
	}
}

func TestBothGlossariesHaveTheSameTerms(t *testing.T) {
	row := regexp.MustCompile(`(?m)^\| ([^|]+) \| ([^|]+) \| [^|]+\. \|$`)
	var english, korean []string
	for _, m := range row.FindAllStringSubmatch(string(testenv.ReadFile(t, testenv.Root("docs/glossary.md"))), -1) {
		english = append(english, m[1]+" = "+m[2])
	}
	for _, m := range row.FindAllStringSubmatch(string(testenv.ReadFile(t, testenv.Root(koreanGuides, "glossary.md"))), -1) {
		korean = append(korean, m[2]+" = "+m[1])
	}
	if len(english) == 0 || !slices.Equal(english, korean) {
		t.Errorf("the glossaries have:\n%q\n%q", english, korean)
	}
}
