package lanes_test

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/stream/lanes"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestSumsAreTheStandardLibrarys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range uint64(400) {
		messages, size := make([][]byte, random.IntN(3*lanes.Width)), 64*random.IntN(40)
		for i := range messages {
			if random.IntN(20) == 0 {
				size = []int{64, 1}[random.IntN(2)] * random.IntN(200)
			}
			misaligned := random.IntN(64)
			messages[i] = fixture.Random(round<<8+uint64(i), misaligned+size)[misaligned:]
		}
		sums := lanes.Sum(messages...)
		if !slices.EqualFunc(sums, messages, func(sum [sha256.Size]byte, m []byte) bool { return sum == sha256.Sum256(m) }) {
			t.Fatalf("round %d: the sums of %d messages are %x", round, len(messages), sums)
		}
	}
}

func TestSumsOfChunksAreOpenSSLs(t *testing.T) {
	dir, messages := t.TempDir(), make([][]byte, lanes.Width)
	for i := range messages {
		messages[i] = fixture.Random(uint64(i), 256<<10)
	}
	for i, sum := range lanes.Sum(messages...) {
		file := testenv.WriteFile(t, fmt.Sprint(dir, "/", i), messages[i])
		if want := string(testenv.Run(t, "", "openssl", "dgst", "-sha256", "-r", file)); !strings.HasPrefix(want, hex.EncodeToString(sum[:])) {
			t.Errorf("lane %d has %x, and openssl %s", i, sum, want)
		}
	}
}

func BenchmarkSum(b *testing.B) {
	const size = 256 << 10
	for _, n := range []int{1, 6, lanes.Width} {
		messages := slices.Collect(slices.Chunk(fixture.Random(1, n*size), size))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.SetBytes(int64(n * size))
			for b.Loop() {
				lanes.Sum(messages...)
			}
		})
	}
}
