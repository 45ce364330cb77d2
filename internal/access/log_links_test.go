package access_test

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"archivefs/internal/test/testenv"
)

func TestALinkedCopyOfTheLogIsLeftAsItWas(t *testing.T) {
	name, copied := logName(t), logName(t)
	log := openLog(t, name)
	addLines(t, log, 2)
	testenv.Check(t, os.Link(name, copied))
	testenv.Check(t, os.Link(headFileOf(name), headFileOf(copied)))
	before := testenv.ReadTree(t, filepath.Dir(copied))
	addLines(t, log, 1)
	wantIntact(t, 3, name)
	if !maps.Equal(before, testenv.ReadTree(t, filepath.Dir(copied))) {
		t.Error("the copy of the log or of its head has changed")
	}
}
