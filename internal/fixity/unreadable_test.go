package fixity_test

import (
	"bytes"
	"io/fs"
	"path"
	"slices"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// forbidden refuses to read or list whatever has a text in its name.
type forbidden struct {
	disk.FS
	text string
}

func (f forbidden) ReadAt(name string, p []byte, offset int64) (int, error) {
	if strings.Contains(name, f.text) {
		return 0, syscall.EACCES
	}
	return f.FS.ReadAt(name, p, offset)
}

func (f forbidden) ReadDir(name string) ([]fs.DirEntry, error) {
	if strings.Contains(name, f.text) {
		return nil, syscall.EACCES
	}
	return f.FS.ReadDir(name)
}

func TestUnreadablePackageIsReplicatedAsUnchecked(t *testing.T) {
	e := archivetest.New(t)
	replica := replicaOf(e)
	e.Admit((&fixture.NEO2{}).Bytes())
	for _, text := range []string{"/package/", "admission.json", path.Dir(store.ObjectDir(e.Latest(id).Object))} {
		source := archivetest.OpenInMemory(t, forbidden{e.Config.Store, text})
		summary, _ := fixity.Replicate(t.Context(), source.Archive, replica.Archive, fixity.ReplicateOptions{}, func(v fixity.Verdict) {
			want(t, v, store.Unchecked, "warning unreadable: permission denied")
		})
		if summary.Bad() || summary.Counts[store.Unchecked] != 1 {
			t.Errorf("with %s unreadable: %+v", text, summary)
		}
	}
}

func TestUnreadableFolderStopsNothingElse(t *testing.T) {
	source := archivetest.New(t)
	source.Admit(archivetest.Records(3)...)
	ids := source.IDs()
	folder := path.Dir(path.Dir(store.ObjectDir(source.Latest(ids[0]).Object)))
	e := archivetest.Open(t, forbidden{source.Config.Store, folder})
	if got := e.IDs(); !slices.Equal(got, ids) {
		t.Errorf("a new index lists %v", got)
	}
	verdicts, own := audit(e, fixity.Options{})
	want(t, own, store.Unchecked, "warning unreadable: permission denied")
	if len(verdicts) != len(ids) {
		t.Fatalf("%d verdicts", len(verdicts))
	}
	for _, v := range verdicts {
		if strings.HasPrefix(store.ObjectDir(v.Object), folder) {
			want(t, v, store.Unchecked, "warning unreadable: permission denied")
		} else {
			want(t, v, store.OK)
		}
	}
	if _, err := e.AdoptAll(); err == nil {
		t.Error("it claims to have adopted all that there is")
	}
}

// badCache spoils each read of the log that does not go past the page cache.
type badCache struct {
	disk.FS
	spoil func([]byte)
}

func (c badCache) ReadAt(name string, p []byte, offset int64) (int, error) {
	n, err := c.FS.ReadAt(name, p, offset)
	if strings.HasPrefix(name, "log/") && n > 0 {
		c.spoil(p[:n])
	}
	return n, err
}

func TestBadReadOfTheLogIsNotDamage(t *testing.T) {
	for name, spoil := range map[string]func([]byte){
		"first line": func(p []byte) { p[0] ^= 1 },
		"last line":  func(p []byte) { p[max(0, len(p)-10)] ^= 1 },
		"zeros":      func(p []byte) { clear(p[len(p)/2:]) },
	} {
		t.Run(name, func(t *testing.T) {
			source := archivetest.New(t)
			source.Admit((&fixture.NEO2{}).Bytes())
			before := testenv.ReadFile(t, source.Path(firstSegment))
			e := archivetest.Open(t, badCache{source.Config.Store, spoil})
			verdicts, own := audit(e, fixity.Options{})
			want(t, own, store.OK)
			want(t, verdicts[0], store.OK)
			overview, err := e.Overview()
			testenv.Check(t, err)
			if overview.Bad() || e.Warnings() != "[]" || !e.Created().Equal(source.Created()) {
				t.Errorf("%+v, %s, made at %v", overview, e.Warnings(), e.Created())
			}
			if !bytes.HasPrefix(testenv.ReadFile(t, source.Path(firstSegment)), before) {
				t.Error("the audit's events took the place of earlier ones")
			}
			for _, copied := range []*archivetest.Env{source, replicaOf(e)} {
				_, own = audit(copied, fixity.Options{})
				want(t, own, store.OK)
			}
		})
	}
}
