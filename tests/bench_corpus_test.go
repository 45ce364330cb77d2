package tests

import (
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"github.com/klauspost/compress/zip"
	"golang.org/x/sync/errgroup"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const largeName = "large.bin"

// inParallel does work for each number below n, on all cores.
func inParallel(b *testing.B, n int, work func(i int) error) {
	b.Helper()
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error { return work(i) })
	}
	testenv.Check(b, group.Wait())
}

func create(name string, write func(io.Writer) error) error {
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	if err := write(f); err != nil {
		_ = f.Close()
		return err
	}
	return f.Close()
}

// largeNEO2s writes a package for each size, and returns their paths and their documents' digests.
func largeNEO2s(b *testing.B, sizes ...int64) (paths []string, digests [][]byte) {
	b.Helper()
	dir := b.TempDir()
	paths, digests = make([]string, len(sizes)), make([][]byte, len(sizes))
	inParallel(b, len(sizes), func(i int) error {
		paths[i] = filepath.Join(dir, fmt.Sprint(i, ".neo"))
		return create(paths[i], func(w io.Writer) error {
			digests[i] = fixture.WriteLargeNEO2(w, fmt.Sprint("R-", i), uint64(i), sizes[i])
			return nil
		})
	})
	return paths, digests
}

// writeProse writes random words, which deflate to about half as text does.
func writeProse(w io.Writer, seed uint64, size int64) error {
	chance := rand.New(rand.NewPCG(seed, 0))
	var block []byte
	for len(block) < 4<<20 {
		word := rand.New(rand.NewPCG(uint64(chance.ExpFloat64()*1000), 0))
		for range 2 + word.IntN(8) {
			block = append(block, byte('a'+word.IntN(26)))
		}
		block = append(block, ' ')
	}
	// Deflate sees back only 32 KiB, so the block may repeat. The number keeps restic from storing it once.
	for ; size > 0; size -= int64(len(block)) {
		for at := 0; at < len(block)-32; at += 64 << 10 {
			copy(block[at:], fmt.Sprint(size))
		}
		if _, err := w.Write(block[:min(size, int64(len(block)))]); err != nil {
			return err
		}
	}
	return nil
}

// largeNEO3s packs a folder for each size, which the site will trust.
func (s *site) largeNEO3s(b *testing.B, sizes ...int64) []string {
	b.Helper()
	dir, keys := b.TempDir(), filepath.Join(b.TempDir(), "keys")
	s.ctl(0, "keygen", keys)
	s.ctl(0, "trust", "add", keys+"/root.pem")
	folders := make([]string, len(sizes))
	inParallel(b, len(sizes), func(i int) error {
		document := filepath.Join(b.TempDir(), largeName)
		defer func() { _ = os.Remove(document) }()
		folders[i] = filepath.Join(dir, fmt.Sprint(i))
		if err := create(document, func(w io.Writer) error { return writeProse(w, uint64(i), sizes[i]) }); err != nil {
			return err
		}
		return s.command("archivectl", "pack", "--format", "neo3", "--folder", "--key", keys+"/signer.key", "--cert", keys+"/signer.pem",
			"--title", "큰 문서", "--id", fmt.Sprint("Z-", i), "--out", folders[i], document).Run()
	})
	return folders
}

// zipped makes a ZIP of each folder, with one method for all members.
func zipped(b *testing.B, method uint16, folders []string) []string {
	b.Helper()
	dir, paths := b.TempDir(), make([]string, len(folders))
	inParallel(b, len(folders), func(i int) error {
		paths[i] = filepath.Join(dir, fmt.Sprint(i, ".zip"))
		return create(paths[i], func(w io.Writer) error {
			archive := zip.NewWriter(w)
			if err := fs.WalkDir(os.DirFS(folders[i]), ".", func(name string, entry fs.DirEntry, err error) error {
				if err != nil || entry.IsDir() {
					return err
				}
				member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
				if err != nil {
					return err
				}
				return copyFile(member, filepath.Join(folders[i], name))
			}); err != nil {
				return err
			}
			return archive.Close()
		})
	})
	return paths
}

// copyFile reads as cat does, 128 KiB at a time.
func copyFile(w io.Writer, name string) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.CopyBuffer(struct{ io.Writer }{w}, struct{ io.Reader }{f}, make([]byte, 128<<10))
	return err
}

// quickSigner has an elliptic key, with which a million packages are signed in minutes.
var quickSigner = sync.OnceValue(func() *fixture.Identity { return fixture.Root().Issue("견본기관 기록관", fixture.ECKey(), nil) })

// smallNEO2s writes the packages with the numbers from one to before another. Each has one document
// of 100 bytes and a word of its own, and there are a hundred to a file (철).
func smallNEO2s(b *testing.B, from, to int) string {
	b.Helper()
	dir := b.TempDir()
	inParallel(b, to-from, func(i int) error {
		i += from
		id, file, title := smallRecord(i)
		n := fixture.NEO2{
			ID: id, Title: title, Documents: []fixture.Document{{Name: "본문.txt", Data: fixture.Random(uint64(i), 100)}},
			Edit: fixture.Replace("<FileID>F-2015-7<", "<FileID>"+file+"<"), Signer: quickSigner(),
		}
		return os.WriteFile(filepath.Join(dir, fmt.Sprintf("%07d.neo", i)), n.Bytes(), 0o666)
	})
	return dir
}

func smallRecord(i int) (id, file, title string) {
	return fmt.Sprint("N-", i), fmt.Sprint("F-", i/100), "예산 지침 " + wordOf(i)
}

func wordOf(i int) string { return fmt.Sprintf("제%d호", i) }
