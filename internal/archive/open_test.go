package archive_test

import (
	"slices"
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func TestAWalkOfTheStoreDoesNotFillTheIndex(t *testing.T) {
	const count = 400
	e := archivetest.New(t)
	e.Admit(archivetest.Records(count)...)
	var kept []bool
	for p, err := range e.Packages() {
		testenv.Check(t, err)
		o, err := e.Object(p.Latest())
		if testenv.Check(t, err); o.ID != p.ID {
			t.Fatalf("%s opens as %s", p.ID, o.ID)
		}
		cached, err := archive.Query(e.Archive, func(c *index.Catalogue) []byte { return c.Admission(p.Latest().Admission) })
		testenv.Check(t, err)
		kept = append(kept, cached != nil)
	}
	if len(kept) != count || !kept[0] || !slices.Contains(kept, false) {
		t.Errorf("the index kept %v", kept)
	}
}
