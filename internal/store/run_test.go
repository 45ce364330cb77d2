package store_test

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// Chunks are verified sixteen at a time. A flipped bit must be found in each place of a run, and of the shorter run that ends a part.
func TestDamageInEachChunkOfARun(t *testing.T) {
	const part = 1
	e := archivetest.New(t)
	want := (&fixture.NEO2{Documents: []fixture.Document{{Name: "a", Data: fixture.Random(1, 4<<20+100<<10)}}}).Bytes()
	id := e.Admit(want)[0].ID
	o := e.Latest(id)
	held, err := e.Package(id)
	testenv.Check(t, err)
	file := e.Path(o.PartFile(part))
	testenv.Check(t, os.Chmod(file, 0o644))
	for start := 0; start < len(want); start += store.ChunkSize {
		end, damaged := min(len(want), start+store.ChunkSize), bytes.Clone(want)
		damaged[start+(start/7)%(end-start)] ^= 1
		testenv.WriteFile(t, file, damaged)
		where := store.Damage{File: o.PartFile(part), Range: record.Span{Offset: int64(start), Length: int64(end - start)}}

		r, got := o.NewReader(), make([]byte, len(want))
		n, err := r.Part(part).ReadAt(got, 0)
		if damage, _ := errors.AsType[*store.Damage](err); damage == nil || *damage != where || !bytes.Equal(got[:n], want[:start]) {
			t.Fatalf("with damage at %d, a read gave %d bytes: %v", start, n, err)
		} else if slices.Max(got[n:]) != 0 {
			t.Fatalf("with damage at %d, unverified bytes were left in the buffer", start)
		}
		if n, err := r.Part(part).ReadAt(got[end:], int64(end)); err != nil || !bytes.Equal(got[end:end+n], want[end:]) {
			t.Fatalf("after damage at %d, a read gave %d bytes: %v", start, n, err)
		}
		r.Close()
		if c := e.Store().Check(o.Object, held.Latest().ObjectSummary, nil, nil); len(c.Damage) != 1 || *c.Damage[0] != where || c.Unreadable != nil {
			t.Fatalf("with damage at %d, a check found %v and %v", start, c.Damage, c.Unreadable)
		}
	}
}
