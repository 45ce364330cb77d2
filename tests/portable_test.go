package tests

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// awkwardPackage has names that Windows refuses.
type awkwardPackage struct {
	id, path string
	// portable is the path that one of its files has under package/ where the received one will not do.
	received, portable string
}

// awkwardSite has a file, a signed folder and a bag with such names, and an external document.
func awkwardSite(t *testing.T) (*site, []awkwardPackage) {
	t.Helper()
	s := newSite(t)
	var documents []fixture.Document
	for _, name := range []string{"10:00?.txt", "end.", "nul.txt", "A.txt", "a.txt"} {
		documents = append(documents, fixture.Document{Name: name, Data: []byte(name)})
	}
	signed := fixture.NEO3{ID: "folder", Documents: documents[:1]}.Members().WriteFolder(filepath.Join(t.TempDir(), "aux"))
	bag := fixture.Bag{Payload: documents}.Members().WriteFolder(filepath.Join(t.TempDir(), "가방."))
	packages := []awkwardPackage{
		{path: s.file("회의 10:00.neo", (&fixture.NEO2{}).Bytes()), received: "회의 10:00.neo", portable: "회의 10_00.neo"},
		{path: signed, received: "aux/Metadata.xml", portable: "_aux/Metadata.xml"},
		{path: bag, received: "가방./data/a.txt", portable: "가방_/data/a (2).txt"},
	}
	logical := s.file("logical.zip", fixture.NEO3{ID: "logical", Documents: saying("밖"), Logical: true}.Members().Zip())
	s.ctl(0, "ingest", "--resolve", s.file("map.csv", []byte("urn:sample:밖.hwp,"+s.file("밖?.hwp", []byte("밖")))), logical)
	for i, p := range packages {
		packages[i].id = s.ctl(0, "ingest", "--accept", "unsigned", p.path)[0].ID
		upgraded := says(filepath.Join(s.store, "store.json"), "upgraded")
		if upgraded != (i > 0) {
			t.Errorf("after %s, the store's being upgraded is %v", p.received, upgraded)
		}
	}
	return s, packages
}

// wantAsReceived compares a package/ folder with what was ingested.
func (p awkwardPackage) wantAsReceived(t *testing.T, folder string) {
	t.Helper()
	if diff := cmp.Diff(testenv.ReadTree(t, filepath.Dir(p.path)), testenv.ReadTree(t, filepath.Join(folder, "package"))); diff != "" {
		t.Errorf("%s:\n%s", folder, diff)
	}
}

// wantPortable checks that a package/ folder has all that was ingested, under portable names.
func (p awkwardPackage) wantPortable(t *testing.T, folder string) {
	t.Helper()
	want, got := testenv.ReadTree(t, filepath.Dir(p.path)), testenv.ReadTree(t, filepath.Join(folder, "package"))
	if got[p.portable] != want[p.received] || !slices.Equal(slices.Sorted(maps.Values(got)), slices.Sorted(maps.Values(want))) {
		t.Errorf("%s has %v, want the files of %v", folder, got, want)
	}
}

func TestObjectsHavePortableNamesAndKeepTheReceivedOnes(t *testing.T) {
	s, packages := awkwardSite(t)
	stored := slices.Sorted(maps.Keys(testenv.ReadTree(t, s.store)))
	if diff := cmp.Diff(stored, record.PortablePaths(stored)); diff != "" {
		t.Errorf("names in the store:\n%s", diff)
	}
	s.ctl(0, "audit")
	d := s.mount()
	for _, p := range packages {
		p.wantAsReceived(t, s.folder(p.id))
		again := s.ctl(0, "ingest", filepath.Join(s.folder(p.id), "package", filepath.Base(p.path)))[0]
		if again.Status != "duplicate" {
			t.Errorf("%s again: %+v", p.received, again)
		}
		extracted, unpacked, bag := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "bag")
		s.ctl(0, "extract", p.id, extracted)
		p.wantAsReceived(t, extracted)
		s.ctl(0, "unpack", "--accept", "unsigned", p.path, unpacked)
		p.wantAsReceived(t, unpacked)
		s.ctl(0, "export", p.id, "--bag", bag)
		p.wantAsReceived(t, glob(bag + "/data/*")[0])
	}
	d.stop(syscall.SIGTERM)
	s.mount("--portable-names")
	for _, p := range packages {
		p.wantPortable(t, s.folder(p.id))
		got := testenv.ReadFile(t, filepath.Join(s.folder(p.id), "package", p.received))
		if testenv.DigestOf(got) != testenv.ReadTree(t, filepath.Dir(p.path))[p.received] {
			t.Errorf("%s opens another file", p.received)
		}
	}
}

// windowsDisk mounts a new "ntfs" or "exfat" filesystem.
func windowsDisk(t *testing.T, kind string) string {
	t.Helper()
	if os.Getuid() != 0 {
		testenv.Lacks(t, "root, to mount a disk image")
	}
	image, dir := filepath.Join(t.TempDir(), "image"), t.TempDir()
	testenv.Check(t, os.Truncate(testenv.WriteFile(t, image, nil), 64<<20))
	if kind == "ntfs" {
		testenv.Run(t, "", "mkntfs", "--fast", "--force", image)
		testenv.Run(t, "", "ntfs-3g", "-o", "windows_names", image, dir)
	} else {
		testenv.Run(t, "", "mkfs.exfat", image)
		testenv.Run(t, "", "mount", "-t", "exfat-fuse", "-o", "loop", image, dir)
	}
	t.Cleanup(func() { testenv.Run(t, "", "umount", dir) })
	return dir
}

func TestHeavyWindowsDisksTakeReplicasAndExtractions(t *testing.T) {
	s, packages := awkwardSite(t)
	for _, kind := range []string{"ntfs", "exfat"} {
		t.Run(kind, func(t *testing.T) {
			source := siteOf(t, s.store)
			dir := windowsDisk(t, kind)
			replica := siteOf(t, filepath.Join(dir, "replica"))
			source.ctl(0, "replicate", replica.store)
			replica.ctl(0, "audit")
			for _, p := range packages {
				extracted, unpacked := filepath.Join(dir, "extracted", p.id), filepath.Join(dir, "unpacked", p.id)
				_, said := replica.run(0, replica.command("archivectl", "extract", p.id, extracted))
				if !strings.Contains(said, "cannot hold the name") {
					t.Errorf("extract said %q", said)
				}
				source.ctl(0, "unpack", "--accept", "unsigned", p.path, unpacked)
				p.wantPortable(t, extracted)
				p.wantPortable(t, unpacked)
			}
		})
	}
}
