package tests

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"archivefs/internal/test/testenv"
)

// mountEntry is a path in the mount. Only a link has a target.
type mountEntry struct {
	Path   string `json:"path"`
	Kind   string `json:"kind"`
	Target string `json:"target,omitempty"`
}

type extendedAttribute struct {
	Attribute string `json:"attribute"`
}

// observeMount mounts the frozen store for its owner, for the public, and with damage.
func observeMount(s *site) []observation {
	run := &session{site: s, stage: "owner"}
	d := s.mount("--scan-every", "0", "--access-log", "access.jsonl", "--metrics-file", "mount.prom")
	run.views()
	document := "packages/" + frozenPlan + "/originals/보수 계획.txt"
	run.attributes("packages/" + frozenPlan)
	run.attributes(document)
	testenv.ReadFile(s.t, filepath.Join(s.mnt, document))
	run.jsonFile("access.jsonl", sameOrder, "time", "user", "uid", "pid")
	eventually(s.t, "the metrics are written", func() bool { return says("mount.prom", "archivefs_") })
	run.metrics("mount.prom")
	// The checks depend on the machine and the date, and one of them is of FUSE.
	run.json("doctor", mayGrow, "status", "fix")
	d.stop(syscall.SIGTERM)

	run.stage = "public"
	d = s.mount("--scan-every", "0", "--public")
	run.views()
	d.stop(syscall.SIGTERM)

	run.stage = "damaged"
	run.harmFrozenStore()
	run.exit("archivectl audit")
	run.exit("archivectl doctor")
	d = s.mount("--scan-every", "0")
	run.paths("damaged")
	d.stop(syscall.SIGTERM)
	return run.seen
}

func (s *session) views() {
	s.paths(".")
	s.paths("search/보수")
	s.paths("search/보수 회의")
}

// paths keeps every path below a folder of the mount.
func (s *session) paths(folder string) {
	s.t.Helper()
	o := observation{name: "find " + folder, latitude: mayGrow}
	err := fs.WalkDir(os.DirFS(s.mnt), folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		found := mountEntry{Path: path, Kind: "file"}
		switch entry.Type() {
		case fs.ModeDir:
			found.Kind = "folder"
		case fs.ModeSymlink:
			found.Kind = "link"
			found.Target, err = os.Readlink(filepath.Join(s.mnt, path))
		}
		o.lines = append(o.lines, asLine(s.t, found))
		return err
	})
	testenv.Check(s.t, err)
	s.keep(o)
}

// attributes keeps the names of a path's extended attributes.
func (s *session) attributes(path string) {
	s.t.Helper()
	names := make([]byte, 1<<16)
	n, err := unix.Listxattr(filepath.Join(s.mnt, path), names)
	testenv.Check(s.t, err)
	o := observation{name: "the attributes of " + path, latitude: mayGrow}
	for name := range strings.SplitSeq(strings.TrimSuffix(string(names[:n]), "\x00"), "\x00") {
		o.lines = append(o.lines, asLine(s.t, extendedAttribute{name}))
	}
	s.keep(o)
}
