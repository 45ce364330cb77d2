//go:build !purego

package lanes

import (
	"crypto/sha256"
	"testing"
)

func TestAProcessorThatHashesWronglyIsNotUsed(t *testing.T) {
	wrongIn := func(lane int) func([][sha256.Size]byte, [][]byte) {
		return func(sums [][sha256.Size]byte, messages [][]byte) {
			for i := range messages {
				sums[i] = sha256.Sum256(messages[i])
				if i == lane {
					sums[i][31] ^= 1
				}
			}
		}
	}
	for lane := range Width + 1 {
		if agreesWithLibrary(wrongIn(lane)) != (lane == Width) {
			t.Errorf("a fault in lane %d is misjudged", lane)
		}
	}
	sound := isSound
	defer func() { isSound = sound }()
	isSound = func() bool { return false }
	messages := make([][]byte, Width)
	for i := range messages {
		messages[i] = make([]byte, sha256.BlockSize)
	}
	if sumTogether(make([][sha256.Size]byte, Width), messages) {
		t.Error("the lanes are used all the same")
	}
}
