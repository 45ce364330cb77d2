package tests

import (
	"os"
	"path/filepath"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAStoredBagIsLikeAnyPackage(t *testing.T) {
	const name, text = "사진/2020 #1/a.txt", "the text of a nested file"
	members := fixture.Bag{Payload: []fixture.Document{{Name: name, Data: []byte(text)}}}.Members()
	wantText := func(t *testing.T, dir string) {
		t.Helper()
		if !says(filepath.Join(dir, "originals", name), text) {
			t.Errorf("%s lacks the document", dir)
		}
	}
	for _, path := range []string{members.WriteFolder(filepath.Join(t.TempDir(), "folder")), testenv.WriteFile(t, filepath.Join(t.TempDir(), "zip"), members.Zip())} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			s, out := newSite(t), t.TempDir()
			isUpgraded := func(store string) bool { return says(filepath.Join(store, "store.json"), `"format": 2`) }
			s.ctl(1, "ingest", path)
			if isUpgraded(s.store) {
				t.Error("a refused bag upgraded the store")
			}
			id := s.ctl(0, "ingest", "--accept", "unsigned", path)[0].ID
			replica := siteOf(t, filepath.Join(out, "replica"))
			s.ctl(0, "replicate", replica.store)
			if !isUpgraded(s.store) || !isUpgraded(replica.store) {
				t.Error("a store with a bag has format 1")
			}
			replica.ctl(0, "audit")

			stored, _ := filepath.Glob(filepath.Join(s.store, "objects/*/*/*/v1/content/package", filepath.Base(path)))
			if filepath.Base(path) == "folder" {
				stored[0] = filepath.Join(stored[0], "data", name)
			}
			testenv.FlipBit(t, stored[0], 5, 0)
			s.ctl(1, "audit")
			s.ctl(0, "repair", "--from", replica.store)
			s.ctl(0, "audit")

			s.ctl(0, "unpack", "--accept", "unsigned", path, filepath.Join(out, "unpacked"))
			s.ctl(0, "extract", id, filepath.Join(out, "whole"))
			s.ctl(0, "extract", id, filepath.Join(out, "chosen"), "--document", name)
			s.ctl(0, "export", id, "--bag", filepath.Join(out, "bag"))
			s.ctl(0, "unpack", "--accept", "unsigned", filepath.Join(out, "bag"), filepath.Join(out, "returned"))
			for _, dir := range []string{"unpacked", "whole", "chosen", "bag/data/" + id, "returned"} {
				wantText(t, filepath.Join(out, dir))
			}
			if !says(filepath.Join(out, "whole", "summary.html"), `href="originals/%EC%82%AC%EC%A7%84/2020%20%231/a.txt"`) {
				t.Error("summary.html lacks the link")
			}
			s.ctl(1, "extract", id, filepath.Join(out, "public"), "--public")
			_, err := os.Stat(filepath.Join(out, "public"))
			if err == nil {
				t.Error("the public got a bag")
			}
			s.mount()
			wantText(t, s.folder(id))
		})
	}
}
