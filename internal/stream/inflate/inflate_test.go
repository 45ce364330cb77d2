package inflate_test

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	other "github.com/klauspost/compress/flate"

	"archivefs/internal/stream/inflate"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// blocks decodes size bytes that follow a window. The buffers are dirty, as reused ones are.
func blocks(window, coded []byte, size int) (out []byte, end int, ok bool) {
	dirt := bytes.Repeat([]byte{0xa5}, size+inflate.Slack)
	out = slices.Concat(window, dirt)
	end, ok = inflate.Blocks(out, len(window), slices.Concat(coded, dirt[:inflate.Slack]), 0)
	return out[len(window):][:size], end, ok
}

// varied has every length of match, at every distance, among literals so uneven that some codes are 15 bits long.
func varied(seed uint64, size int) []byte {
	random, data := rand.New(rand.NewPCG(seed, 0)), []byte{0}
	for len(data) < size {
		switch random.IntN(200) {
		case 0:
			data = append(data, fixture.Random(random.Uint64(), random.IntN(1<<random.IntN(14)))...)
		case 1, 2, 3, 4, 5, 6, 7, 8, 9:
			distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
			for range 3 + random.IntN(1<<random.IntN(10)) {
				data = append(data, data[len(data)-distance])
			}
		default:
			data = append(data, byte(random.ExpFloat64()*3))
		}
	}
	return data[:size]
}

func deflated(t testing.TB, data []byte, level int) []byte {
	t.Helper()
	var coded bytes.Buffer
	w, err := flate.NewWriter(&coded, level)
	testenv.Check(t, err)
	_, err = w.Write(data)
	testenv.Check(t, errors.Join(err, w.Close()))
	return coded.Bytes()
}

func TestWhatGzipWrites(t *testing.T) {
	const header, trailer = 10, 8
	for seed, size := range []int{1, 20, 300, 70_000, 2 << 20} {
		want := varied(uint64(seed), size)
		file := testenv.WriteFile(t, filepath.Join(t.TempDir(), "data"), want)
		for _, level := range []string{"-1", "-6", "-9"} {
			coded := testenv.Run(t, "", "gzip", "-nc", level, file)
			coded = coded[header : len(coded)-trailer]
			if got, end, ok := blocks(nil, coded, size); !ok || !bytes.Equal(got, want) || (end+7)/8 != len(coded) {
				t.Errorf("%d bytes at level %s: ok is %v, at bit %d of %d bytes", size, level, ok, end, len(coded))
			}
		}
	}
}

func TestWhatTwoLibrariesWrite(t *testing.T) {
	for level := flate.HuffmanOnly; level <= flate.BestCompression; level++ {
		data := varied(uint64(10+level), 400_000)
		if got, _, ok := blocks(nil, deflated(t, data, level), len(data)); !ok || !bytes.Equal(got, data) {
			t.Errorf("level %d: ok is %v", level, ok)
		}
		// With a window from before, and with the empty blocks that a flush leaves.
		var coded bytes.Buffer
		window, want := data[:inflate.MaxWindow], data[inflate.MaxWindow:]
		w, _ := other.NewWriterDict(&coded, level, window)
		for piece := range slices.Chunk(want, 90_001) {
			_, err := w.Write(piece)
			testenv.Check(t, errors.Join(err, w.Flush()))
		}
		if got, _, ok := blocks(window, coded.Bytes(), len(want)); !ok || !bytes.Equal(got, want) {
			t.Errorf("level %d after a window: ok is %v", level, ok)
		}
	}
}

func TestAnotherSizeOrACutIsRefused(t *testing.T) {
	const size = 3000
	for _, level := range []int{flate.NoCompression, flate.DefaultCompression} {
		coded := deflated(t, varied(1, size), level)
		_, end, _ := blocks(nil, coded, size)
		for cut := range (end + 7) / 8 {
			if _, _, ok := blocks(nil, coded[:cut], size); ok {
				t.Errorf("level %d: %d of %d bytes are enough", level, cut, len(coded))
			}
		}
		for _, wrong := range []int{1, size - 1, size + 1} {
			if _, _, ok := blocks(nil, coded, wrong); ok {
				t.Errorf("level %d: it gave %d bytes", level, wrong)
			}
		}
	}
}

// agree fails if the standard library accepts a stream and Blocks gives anything else. Blocks must survive any other.
func agree(t *testing.T, coded []byte) (accepted bool) {
	t.Helper()
	const most = 1 << 20
	want, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(coded)), most))
	accepted = err == nil && len(want) < most
	if !accepted {
		blocks(nil, coded, len(want)+500)
	} else if got, _, ok := blocks(nil, coded, len(want)); !ok || !bytes.Equal(got, want) {
		t.Fatalf("ok is %v for %x", ok, coded)
	}
	return accepted
}

func TestStreamsWithFlippedBits(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(5, 5)), 0
	for seed := range uint64(30) {
		sound := deflated(t, varied(seed, 1<<random.IntN(13)), 6)
		for range 200 {
			coded := bytes.Clone(sound)
			if coded[random.IntN(len(coded))] ^= 1 << random.IntN(8); agree(t, coded) {
				accepted++
			}
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d streams were compared", accepted)
	}
}

func FuzzBlocks(f *testing.F) {
	for level := range 3 {
		f.Add(deflated(f, varied(1, 30<<(2*level)), level*3))
	}
	f.Fuzz(func(t *testing.T, coded []byte) { agree(t, coded) })
}

func BenchmarkBlocks(b *testing.B) {
	const size = 4 << 20
	coded := deflated(b, varied(1, size), 6)
	in, out := slices.Concat(coded, make([]byte, inflate.Slack)), make([]byte, size+inflate.Slack)
	for name, decode := range map[string]func(){
		"Blocks":    func() { inflate.Blocks(out, 0, in, 0) },
		"streaming": func() { _, _ = io.ReadFull(other.NewReader(bytes.NewReader(coded)), out) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				decode()
			}
		})
	}
}
