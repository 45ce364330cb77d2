package parity

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func readersOf(files [][]byte) (readers []io.ReaderAt) {
	for _, data := range files {
		readers = append(readers, bytes.NewReader(data))
	}
	return readers
}

func indexOf(files [][]byte) *Index {
	var list []File
	for i, data := range files {
		list = append(list, File{fmt.Sprint(i), int64(len(data))})
	}
	x := NewIndex(NewLayout("test", list, 5))
	for i, data := range files {
		x.Add(i, 0, data)
	}
	return x
}

func parityOf(t testing.TB, files [][]byte) []byte {
	t.Helper()
	var out bytes.Buffer
	testenv.Check(t, Write(&out, indexOf(files), readersOf(files)))
	return out.Bytes()
}

// mends reports whether every sector that differs in damaged is found again. It fails the test if a wrong one is.
func mends(t *testing.T, parity []byte, files [][]byte, damaged []io.ReaderAt) bool {
	t.Helper()
	p, err := Open(bytes.NewReader(parity), int64(len(parity)))
	if err != nil {
		return false
	}
	var mended [][]byte
	for i, data := range files {
		mended = append(mended, make([]byte, len(data)))
		ReadSectors(damaged[i], mended[i], 0)
	}
	testenv.Check(t, p.Mend(damaged, func(file int, offset int64, sector []byte) error {
		if !bytes.HasPrefix(files[file][offset:], sector) {
			t.Errorf("file %d is mended wrongly at %d", file, offset)
		}
		copy(mended[file][offset:], sector)
		return nil
	}))
	return slices.EqualFunc(mended, files, bytes.Equal)
}

func smallFiles() [][]byte {
	return [][]byte{fixture.Random(1, 700), nil, fixture.Random(2, 3*SectorSize), fixture.Random(3, 1), fixture.Random(4, 30_001)}
}

func TestASectorsWorthIsMendedAnywhere(t *testing.T) {
	files := smallFiles()
	parity := parityOf(t, files)
	for i, data := range files {
		for offset := 0; offset < len(data); offset += 1000 {
			damaged := readersOf(files)
			spoilt := slices.Clone(data)
			clear(spoilt[offset:min(offset+SectorSize, len(data))])
			damaged[i] = bytes.NewReader(spoilt)
			if !mends(t, parity, files, damaged) {
				t.Errorf("file %d is not mended at %d", i, offset)
			}
		}
	}
}

// badSectors fails a whole read that touches one of them, as a disk does.
type badSectors struct {
	io.ReaderAt
	bad func(sector int64) bool
}

func (b badSectors) ReadAt(p []byte, offset int64) (int, error) {
	for sector := offset / SectorSize; sector*SectorSize < offset+int64(len(p)); sector++ {
		if b.bad(sector) {
			return 0, syscall.EIO
		}
	}
	return b.ReaderAt.ReadAt(p, offset)
}

func TestALargeFileIsMendedUpToAboutItsPercentage(t *testing.T) {
	const sectors = 3*maxDataShards - 5
	files := [][]byte{fixture.Random(1, sectors*SectorSize-100)}
	parity := parityOf(t, files)
	if share := float64(len(parity)) / float64(len(files[0])); share > 0.053 {
		t.Errorf("the parity is %.4f of the data", share)
	}
	scattered := rand.New(rand.NewPCG(1, 2)).Perm(sectors)
	for name, c := range map[string]struct {
		bad    func(sector int64) bool
		mended bool
	}{
		"a run of 5%":       {func(n int64) bool { return n >= 777 && n < 777+sectors/20 }, true},
		"4% at random":      {func(n int64) bool { return scattered[n] < sectors/25 }, true},
		"every 24th sector": {func(n int64) bool { return n%24 == 0 }, true},
		"the last 5%":       {func(n int64) bool { return n >= sectors-sectors/20 }, true},
		"a run of 6%":       {func(n int64) bool { return n < sectors*6/100 }, false},
	} {
		if mends(t, parity, files, []io.ReaderAt{badSectors{bytes.NewReader(files[0]), c.bad}}) != c.mended {
			t.Errorf("%s: mended is %v", name, !c.mended)
		}
	}
}

func TestAnyDamageOfParityIsFoundAndMisleadsNoRepair(t *testing.T) {
	files := smallFiles()
	parity := parityOf(t, files)
	damaged := readersOf(files)
	damaged[0] = bytes.NewReader(nil)
	verify := func(data []byte) error {
		p, err := Open(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return err
		}
		return p.Verify(func(int) error { return nil })
	}
	testenv.Check(t, verify(parity))
	for offset := range parity {
		if offset > 400 && offset < len(parity)-400 && offset%97 != 0 {
			continue
		}
		spoilt := slices.Clone(parity)
		spoilt[offset] ^= 1 << (offset % 8)
		if !errors.Is(verify(spoilt), ErrDamaged) || !mends(t, spoilt, files, damaged) {
			t.Fatalf("a flip at %d is not found, or keeps a file from being mended", offset)
		}
		if !errors.Is(verify(parity[:offset]), ErrDamaged) {
			t.Fatalf("a cut at %d is not found", offset)
		}
		mends(t, parity[:offset], files, damaged)
	}
}

func TestNoParityIsMadeOfDataThatHasChanged(t *testing.T) {
	files := smallFiles()
	x := indexOf(files)
	files[4][9000] ^= 1
	if err := Write(io.Discard, x, readersOf(files)); !errors.Is(err, ErrChanged) {
		t.Errorf("got %v", err)
	}
}

// Stored parity must go on working with a later version of the library.
func TestTheCodesNeverChange(t *testing.T) {
	for size, want := range map[int]string{100_000: "e8014d2e3b46ebfffab71fcce3781129a92ca7e1bee027611271b7e114a66073", 2 << 20: "32ac6e8a01aed59d5747afb01f857ce71fd1949d3b4e4eb5337c0e4e068dfb3c"} {
		if got := record.Sum(parityOf(t, [][]byte{fixture.Random(1, size)})); got != want {
			t.Errorf("the parity of %d bytes has the digest %s", size, got)
		}
	}
}

// The manual says that a small code's parity shard r is the sum of each data shard c, divided by (k + r) xor c, in GF(2^8).
func TestTheSmallCodeIsAsDescribed(t *testing.T) {
	multiply := func(a, b int) (product int) {
		for ; b > 0; b >>= 1 {
			product ^= a * (b & 1)
			a = a<<1 ^ 0x11d*(a>>7)
		}
		return product
	}
	divide := func(a, b int) (quotient int) {
		for multiply(quotient, b) != a {
			quotient++
		}
		return quotient
	}
	const k = 5
	data := fixture.Random(1, k*SectorSize)
	parity := parityOf(t, [][]byte{data})
	shards := parity[(len(parity)-minParityShards*(SectorSize+sumSize))/2:]
	for r := range minParityShards {
		want := 0
		for c := range k {
			want ^= divide(int(data[c*SectorSize+7]), (k+r)^c)
		}
		if got := int(shards[r*SectorSize+7]); got != want {
			t.Errorf("shard %d has %d, want %d", r, got, want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	files := [][]byte{[]byte("abc")}
	f.Add(parityOf(f, files))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Open(bytes.NewReader(data), int64(len(data)))
		if err == nil && !slices.Equal(p.Files, []File{{"0", 3}}) {
			t.Errorf("it passes with %+v", p.Layout)
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range []int{300_000, 256 << 20} {
		files := [][]byte{fixture.Random(1, size)}
		x := indexOf(files)
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			b.SetBytes(int64(size))
			for b.Loop() {
				testenv.Check(b, Write(io.Discard, x, readersOf(files)))
			}
		})
	}
}
