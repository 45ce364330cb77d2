package payload_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func scan64(coded []byte, limit int64) (plain []byte, content record.Content, derived []byte, err error) {
	var out, points bytes.Buffer
	content.At = record.Location{Span: record.Span{Offset: 3, Length: int64(len(coded))}, Coding: record.Deflate64}
	content.Size, content.At.Seek, err = payload.ScanDeflate64(&out, inPart(coded), content.At, limit, record.NewDerived(&points))
	return out.Bytes(), content, points.Bytes(), err
}

func inPart(coded []byte) io.ReaderAt { return bytes.NewReader(append([]byte("pad"), coded...)) }

// wantDeflate64 scans a stream, and then reads it at random.
func wantDeflate64(t *testing.T, coded, want []byte) {
	t.Helper()
	got, content, derived, err := scan64(coded, int64(len(want)))
	if err != nil || !bytes.Equal(got, want) || content.At.Seek.Length == 0 {
		t.Fatalf("%d of %d bytes, seek table %v: %v", len(got), len(want), content.At.Seek, err)
	}
	r := payload.Open(content, inPart(coded), bytes.NewReader(derived))
	random := rand.New(rand.NewPCG(1, 2))
	for range 25 {
		from := random.IntN(len(want))
		part := make([]byte, min(len(want)-from, random.IntN(300_000)))
		_, err := r.ReadAt(part, int64(from))
		if err != nil || !bytes.Equal(part, want[from:from+len(part)]) {
			t.Fatalf("%d bytes at %d differ: %v", len(part), from, err)
		}
	}
}

func TestDeflate64By7Zip(t *testing.T) {
	const period = 60_000 // only a match from beyond 32 KiB can shorten it
	noise := fixture.Random(2, 200_000)
	plain := slices.Concat(noise, bytes.Repeat(fixture.Random(1, period), 170))
	for i := len(noise); i < len(plain); i += 997 {
		plain[i] = byte(i)
	}
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "a"), plain)
	testenv.Run(t, dir, "7z", "a", "-tzip", "-mm=Deflate64", "a.zip", "a")
	data := testenv.ReadFile(t, filepath.Join(dir, "a.zip"))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	testenv.Check(t, err)
	raw, err := archive.File[0].OpenRaw()
	testenv.Check(t, err)
	coded, err := io.ReadAll(raw)
	if err != nil || archive.File[0].Method != 9 || len(coded) > len(plain)/10 {
		t.Fatalf("method %d, %d bytes: %v", archive.File[0].Method, len(coded), err)
	}
	wantDeflate64(t, coded, plain)
}

type bitWriter struct {
	data  []byte
	count int
}

func (w *bitWriter) bits(value, width int) {
	for i := range width {
		if w.count%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.count/8] |= byte(value>>i&1) << (w.count % 8)
		w.count++
	}
}

func (w *bitWriter) code(value, width int) {
	for i := width - 1; i >= 0; i-- {
		w.bits(value>>i, 1)
	}
}

// longMatches returns a stream with the longest lengths and distances, which 7-Zip reads but never writes.
func longMatches(blocks int) (coded, plain []byte) {
	var w bitWriter
	for seed := range 2 {
		stored := fixture.Random(1, 80_000)[seed*40_000:][:40_000]
		w.bits(0, 8)
		w.bits(len(stored)|^len(stored)<<16, 32)
		w.data, w.count, plain = append(w.data, stored...), w.count+8*len(stored), append(plain, stored...)
	}
	for i := range blocks {
		length, distance := []int{65538, 259, 3, 65537, 60001}[i%5], []int{65536, 32769, 49152, 49153}[i%4]
		w.bits(2, 3)
		w.code(0xc0+285-280, 8)
		w.bits(length-3, 16)
		w.code(30+(distance-32769)>>14, 5)
		w.bits(distance-32769, 14)
		w.code(0, 7)
		for range length {
			plain = append(plain, plain[len(plain)-distance])
		}
	}
	w.bits(3, 3)
	w.code(0, 7)
	return w.data, plain
}

func TestDeflate64LongestMatches(t *testing.T) {
	coded, plain := longMatches(500)
	wantDeflate64(t, coded, plain)

	var out bytes.Buffer
	w := zip.NewWriter(&out)
	member, err := w.CreateRaw(&zip.FileHeader{Name: "a", Method: 9, CRC32: crc32.ChecksumIEEE(plain), CompressedSize64: uint64(len(coded)), UncompressedSize64: uint64(len(plain))})
	testenv.Check(t, err)
	_, _ = member.Write(coded)
	testenv.Check(t, w.Close())
	name := testenv.WriteFile(t, filepath.Join(t.TempDir(), "a.zip"), out.Bytes())
	if !bytes.Equal(testenv.Run(t, ".", "7z", "x", "-so", name), plain) {
		t.Error("7-Zip reads the stream otherwise")
	}
}

func TestDeflate64ThatIsBad(t *testing.T) {
	coded, plain := longMatches(5)
	for _, length := range []int{0, 3, 1000, len(coded) - 9, len(coded) - 1} {
		got, _, _, err := scan64(coded[:length], 1<<30)
		if !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(plain, got) {
			t.Errorf("cut to %d bytes: %v", length, err)
		}
	}
	const storedBytes = 2 * 40_005
	for name, bad := range map[string][]byte{"match before the start": coded[storedBytes:], "block type": {7}, "stored length": {1, 1, 0, 0, 0, 0}} {
		_, _, _, err := scan64(bad, 1<<30)
		if err == nil || errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzDeflate64(f *testing.F) {
	f.Add([]byte("\x4b\x4c\x44\x02\x00"))
	f.Add([]byte("\x05\xc1\x81\x00\x00\x00\x00\x80\x20\xd6\xfd\x25\x16\x01"))
	f.Fuzz(func(t *testing.T, coded []byte) {
		const limit = 1 << 20
		got, content, _, _ := scan64(coded, limit)
		if len(got) > limit+1 || content.Size != int64(len(got)) {
			t.Errorf("%d bytes, counted as %d", len(got), content.Size)
		}
	})
}
