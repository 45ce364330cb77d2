package store_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const firstSegment = "log/0000000000000001.jsonl"

func TestObjectsAreValidOCFL(t *testing.T) {
	e := archivetest.New(t)
	twins := []fixture.Document{{Name: "a"}, {Name: "b"}, {Name: "한 글.hwp", Data: fixture.Random(1, 600<<10)}}
	e.Admit((&fixture.NEO2{Documents: twins}).Bytes(), fixture.AIP{Documents: twins}.Bytes())
	e.IngestPaths(archive.Options{}, fixture.NEO3{Documents: twins}.Members().WriteFolder(t.TempDir()))
	if n := e.ValidateOCFL(); n != 3 {
		t.Errorf("%d objects", n)
	}
}

func TestInitAndOpen(t *testing.T) {
	dir := disk.Dir(t.TempDir())
	if _, err := store.Open(dir, time.Now); !errors.Is(err, store.ErrNoStore) {
		t.Errorf("an empty folder: %v", err)
	}
	first, created, err := store.Init(dir, time.Now)
	testenv.Check(t, err)
	if second, again, err := store.Init(dir, time.Now); err != nil || !created || again || second.ID != first.ID {
		t.Errorf("a second init: %v, %v", again, err)
	}
	testenv.WriteFile(t, dir.Path("store.json"), []byte(`{"format":3}`))
	if _, err := store.Open(dir, time.Now); err == nil || !strings.Contains(err.Error(), "later release") {
		t.Errorf("a later format: %v", err)
	}
	for _, name := range []string{"notes.txt", "README.txt"} {
		used := filepath.Dir(testenv.WriteFile(t, filepath.Join(t.TempDir(), name), nil))
		if _, _, err := store.Init(disk.Dir(used), time.Now); err == nil || len(testenv.ReadTree(t, used)) != 1 {
			t.Errorf("init in a folder with %s: %v", name, err)
		}
	}
}

// note appends events with the given details.
func note(t *testing.T, s *store.Store, details ...string) {
	t.Helper()
	for _, detail := range details {
		testenv.Check(t, s.Update(func(tx *store.Tx) error {
			_, err := tx.Append(store.Event{Type: store.TypeFixity, Outcome: store.OK, Detail: detail})
			return err
		}))
	}
}

func verify(t *testing.T, s *store.Store) (details []string, reasons string) {
	t.Helper()
	chain, err := s.Log().Verify(func(e *store.Event) { details = append(details, e.Detail) })
	testenv.Check(t, err)
	for _, b := range chain.Breaks {
		reasons += b.Reason + "\n"
	}
	return details, reasons
}

func newStore(t *testing.T) (*store.Store, disk.Dir) {
	t.Helper()
	dir := disk.Dir(t.TempDir())
	s, _, err := store.Init(dir, time.Now)
	testenv.Check(t, err)
	return s, dir
}

func TestTornTailIsTolerated(t *testing.T) {
	s, dir := newStore(t)
	note(t, s, "kept")
	sound := testenv.ReadFile(t, dir.Path(firstSegment))
	note(t, s, "torn")
	whole := testenv.ReadFile(t, dir.Path(firstSegment))
	for n := len(sound); n < len(whole); n += max(1, min(17, len(whole)-n-2)) {
		for _, zeros := range []int{0, 1, 4096} {
			testenv.WriteFile(t, dir.Path(firstSegment), append(slices.Clone(whole[:n]), make([]byte, zeros)...))
			want := []string{"", "kept", "next"}
			if n == len(whole)-1 && zeros == 0 {
				want = []string{"", "kept", "torn", "next"} // it lacks only its newline
			}
			_, before := verify(t, s)
			note(t, s, "next")
			if got, after := verify(t, s); before+after != "" || !slices.Equal(got, want) {
				t.Fatalf("cut at %d of %d, with %d zeros: %q, %s%s", n, len(whole), zeros, got, before, after)
			}
		}
	}
}

func TestEveryFlipInTheLogIsFound(t *testing.T) {
	s, dir := newStore(t)
	note(t, s, "한글")
	sound := testenv.ReadFile(t, dir.Path(firstSegment))
	for i := range sound {
		testenv.FlipBit(t, dir.Path(firstSegment), int64(i), i%8)
		if _, reasons := verify(t, s); reasons == "" {
			t.Fatalf("a flip in byte %d of %d passes", i, len(sound))
		}
		testenv.FlipBit(t, dir.Path(firstSegment), int64(i), i%8)
	}
}

func TestEditedLog(t *testing.T) {
	s, dir := newStore(t)
	note(t, s, "a", "b", "c")
	lines := bytes.SplitAfter(testenv.ReadFile(t, dir.Path(firstSegment)), []byte("\n"))
	other, otherDir := newStore(t)
	note(t, other, "x")
	foreign := bytes.SplitAfter(testenv.ReadFile(t, otherDir.Path(firstSegment)), []byte("\n"))
	for want, edited := range map[string][][]byte{
		"events 2 to 2 were removed": {lines[0], lines[2], lines[3]},
		"events 1 to 1 were removed": lines[1:],
		"moved, repeated":            {lines[0], lines[1], lines[1], lines[2]},
		"does not follow":            {lines[0], foreign[1], lines[2]},
		"does not match its hash":    {lines[0], bytes.Replace(lines[1], []byte(`"ok"`), []byte(`"damaged"`), 1), lines[2]},
		"no events":                  nil,
	} {
		testenv.WriteFile(t, dir.Path(firstSegment), bytes.Join(edited, nil))
		if _, reasons := verify(t, s); !strings.Contains(reasons, want) {
			t.Errorf("got %q, want %q", reasons, want)
		}
	}
}

func TestLogGoesOnPastADamagedLastLine(t *testing.T) {
	for _, fromEnd := range []int64{1, 30, 200} {
		s, dir := newStore(t)
		note(t, s, "a", "b")
		size := int64(len(testenv.ReadFile(t, dir.Path(firstSegment))))
		testenv.FlipBit(t, dir.Path(firstSegment), size-fromEnd, 2)
		note(t, s, "c", "d")
		if _, reasons := verify(t, s); strings.Count(reasons, "\n") != 1 {
			t.Errorf("while damaged: %q", reasons)
		}
		testenv.FlipBit(t, dir.Path(firstSegment), size-fromEnd, 2)
		if got, reasons := verify(t, s); reasons != "" || !slices.Equal(got, []string{"", "a", "b", "c", "d"}) {
			t.Errorf("once restored: %q, %q", got, reasons)
		}
	}
}

func TestSegments(t *testing.T) {
	s, dir := newStore(t)
	for range 10 {
		note(t, s, strings.Repeat("x", 1<<20))
	}
	entries, _ := os.ReadDir(dir.Path("log"))
	if got, reasons := verify(t, s); len(entries) != 3 || len(got) != 11 || reasons != "" {
		t.Fatalf("%d segments, %d events, %q", len(entries), len(got), reasons)
	}
	testenv.Check(t, os.Remove(dir.Path("log/"+entries[1].Name())))
	if _, reasons := verify(t, s); !strings.Contains(reasons, "events 6 to 9 were removed") {
		t.Errorf("without a segment: %q", reasons)
	}
}
