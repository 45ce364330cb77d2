package lifecycle

import (
	"testing"

	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// Release 0.1.0 stored no link from a copy to its original.
func TestSurveyFindsTheOriginalOfAnUnlinkedCopy(t *testing.T) {
	documents := []fixture.Document{
		{Name: "a.hwp", Data: []byte("1")},
		{Name: "b.hwp", Data: []byte("2"), Copy: &fixture.Document{Name: "b.pdf", Data: []byte("3")}},
	}
	e := archivetest.New(t)
	neo2, neo3 := fixture.NEO2{Documents: documents}, fixture.NEO3{ID: "Zip", Documents: documents}
	for _, admitted := range e.Admit(neo2.Bytes(), neo3.Members().Zip()) {
		p, err := e.Package(admitted.ID)
		testenv.Check(t, err)
		from, err := e.OpenStored(p.Latest())
		testenv.Check(t, err)
		t.Cleanup(func() { from.Close() })
		for i := range from.Latest().Entries {
			from.Latest().Entries[i].CopyOf = ""
		}

		got, err := surveyCopies(from, nil)
		testenv.Check(t, err)
		if len(got) != 2 || got[0].Status != CopyPlanned || got[1].Status != CopyPresent {
			t.Errorf("%s: got %+v, want a.hwp planned and b.hwp present", admitted.ID, got)
		}
	}
}
