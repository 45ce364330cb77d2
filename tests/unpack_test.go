package tests

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/test/testenv"
)

func TestUnpackWritesWhatTheMountShows(t *testing.T) {
	for _, samples := range [][2]string{{testenv.Root("testdata/samples"), "packages"}, {testenv.Shared(t, "samples"), "good"}} {
		for _, path := range glob(filepath.Join(samples[0], samples[1], "*")) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				s, out := newSite(t), t.TempDir()
				s.ctl(0, "trust", "add", samples[0]+"/root.pem")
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
}
