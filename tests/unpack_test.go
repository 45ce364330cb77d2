package tests

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/test/testenv"
)

func TestUnpackWritesWhatTheMountShows(t *testing.T) {
	t.Run("own", func(t *testing.T) { compareUnpackWithMount(t, testenv.Root("testdata/samples"), "packages") })
	t.Run("shared", func(t *testing.T) { compareUnpackWithMount(t, testenv.Shared(t, "samples"), "good") })
}

func compareUnpackWithMount(t *testing.T, samples, packages string) {
	t.Helper()
	for _, path := range glob(filepath.Join(samples, packages, "*")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			s, out := newSite(t), t.TempDir()
			s.ctl(0, "trust", "add", samples+"/root.pem")
			s.ctl(0, "unpack", path, out)
			folder := s.folder(s.ctl(0, "ingest", path)[0].ID)
			s.mount()
			want, got := testenv.ReadTree(t, folder), testenv.ReadTree(t, out)
			for name := range want {
				// These have the time of the check.
				if base := filepath.Base(name); (base == "fixity.txt" || base == "summary.html") && got[name] != "" {
					got[name] = want[name]
				}
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}
