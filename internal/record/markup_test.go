package record_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestMarkupIsEscapedHoweverItIsSplit(t *testing.T) {
	text, want := strings.Repeat("<a>가\u202e\u009b\t</a>\n", 1000), strings.Repeat("<a>가&#x202E;&#x9B;&#x9;</a>\n", 1000)
	for _, source := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		var got strings.Builder
		escaper := record.NewMarkupEscaper(&got)
		_, err := io.Copy(escaper, source)
		testenv.Check(t, err)
		testenv.Check(t, escaper.Close())
		if got.String() != want {
			t.Errorf("got %.80q", got.String())
		}
	}
}
