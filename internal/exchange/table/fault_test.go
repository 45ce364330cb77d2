package table_test

import (
	"testing"

	"golang.org/x/text/encoding/korean"

	"archivefs/internal/lang"
	"archivefs/internal/test/testenv"
)

// A reply is in CP949, and quotes the Korean of a wording or of a finding's code.
func TestAReplyCanHoldTheKoreanOfEveryFault(t *testing.T) {
	entries, err := lang.Entries()
	testenv.Check(t, err)
	checked := 0
	for _, entry := range entries {
		if entry.File != "exchange.yaml" && entry.File != "findings.yaml" {
			continue
		}
		checked++
		if _, err := korean.EUCKR.NewEncoder().String(entry.Korean); err != nil {
			t.Errorf("%q: %v", entry.Korean, err)
		}
	}
	if checked == 0 {
		t.Error("the catalogue has no such files")
	}
}
