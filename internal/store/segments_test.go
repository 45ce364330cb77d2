package store_test

import (
	"io/fs"
	"os"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

type countingLists struct {
	disk.FS
	lists int
}

func (c *countingLists) ReadDir(name string) ([]fs.DirEntry, error) {
	c.lists++
	return c.FS.ReadDir(name)
}

func TestAReaderThatHasStoppedListingSeesANewSegment(t *testing.T) {
	e := archivetest.New(t)
	counter := &countingLists{FS: e.Config.Store}
	reader, err := store.Open(counter, time.Now)
	testenv.Check(t, err)
	last := func() (detail string, listed bool) {
		before := counter.lists
		for line, err := range reader.Log().Follow(store.Cursor{}, 0) {
			if testenv.Check(t, err); line.Event != nil {
				detail = line.Event.Detail
			}
		}
		return detail, counter.lists > before
	}
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		if _, listed := last(); !listed {
			break
		} else if time.Since(start) > time.Minute {
			t.Fatal("it lists the folder every time")
		}
	}
	before := counter.lists
	for _, err := range reader.Log().Lines(store.Cursor{}) {
		testenv.Check(t, err)
	}
	if counter.lists == before {
		t.Error("an audit's reading goes by an old listing")
	}
	// After a damaged line, a writer begins a segment.
	testenv.WriteFile(t, e.Path(firstSegment), append(testenv.ReadFile(t, e.Path(firstSegment)), "rot\n"...))
	note(t, e.Store(), "news")
	if segments, _ := os.ReadDir(e.Path("log")); len(segments) != 2 {
		t.Fatalf("the log has %d segments", len(segments))
	}
	if detail, _ := last(); detail != "news" {
		t.Errorf("the last that it sees is %q", detail)
	}
}
