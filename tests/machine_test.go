package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	"archivefs/internal/test/testenv"
)

// kit is what a user would be given: dist/ from scripts/dist, go/ from go install, and samples/.
var kit struct {
	once sync.Once
	dir  string
}

// buildKit works from a clone, by URL, of the tree as it stands, and then removes the clone.
func buildKit(t *testing.T) {
	t.Helper()
	dir, work := filepath.Join(bin, "kit"), t.TempDir()
	testenv.Run(t, work, "sh", "-ec", `
		rsync -a --exclude=/.git --exclude=/bin --exclude=/dist --exclude=/.tools --no-owner "$0/" origin
		git -C origin init -q && git -C origin add -A
		git -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test
		git clone -q "file://$PWD/origin" clone && cd clone
		GOBIN=$1/go go install ./cmd/...
		scripts/dist "$1/dist" "linux/$(go env GOARCH)"
		git rev-parse --short=12 HEAD > "$1/commit"
		cp -R testdata/samples "$1"
		chmod -R a+rX "$1"
		cd .. && rm -rf origin clone`, testenv.Root(), dir)
	kit.dir = dir
}

// helpers are shell functions for the scripts.
const helpers = `
install_deb() { dpkg --no-triggers -i /kit/dist/*.deb > /dev/null; }
# says PATTERN COMMAND... wants the pattern in what the command prints, whatever its status.
says() { local said; said=$("${@:2}" 2>&1) || true; grep -qE -- "$1" <<< "$said" || { echo "$said" >&2; return 1; }; }
eventually() { for _ in $(seq 600); do "$@" 2> /dev/null && return; sleep 0.1; done; return 1; }
set -E; trap 'echo "failed: $BASH_COMMAND" >&2' ERR
cp -R /kit/samples /tmp/here; chmod 777 /tmp/here; cd /tmp/here
`

// onMachine runs a script as root in a throw-away overlay of this machine, among the samples, and returns its output.
func onMachine(t *testing.T, script string) string {
	t.Helper()
	if os.Getuid() != 0 {
		testenv.Lacks(t, "root, to install packages in an overlay")
	}
	for _, tool := range []string{"git", "rsync", "dpkg", "sudo", "ip", "fusermount3"} {
		testenv.Command(t, tool)
	}
	if kit.once.Do(func() { buildKit(t) }); kit.dir == "" {
		t.Fatal("the packages were not built")
	}
	return string(testenv.Run(t, "", testenv.Root("scripts/overlay"), t.TempDir(), kit.dir, helpers+script))
}

// blocks returns a page's fenced blocks of one language.
func blocks(t *testing.T, page, language string) (found []string) {
	t.Helper()
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllSubmatch(testenv.ReadFile(t, testenv.Root(page)), -1) {
		found = append(found, string(m[1]))
	}
	return found
}
