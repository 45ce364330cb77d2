package archive_test

import (
	"slices"
	"testing"

	"archivefs/internal/index"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

func TestAWalkOfTheStoreDoesNotFillTheIndex(t *testing.T) {
	const count = 400
	e := archivetest.New(t)
	e.Admit(archivetest.Records(count)...)
	var admissions []string
	for p, err := range e.Packages() {
		testenv.Check(t, err)
		o, err := e.Object(p.Latest())
		if testenv.Check(t, err); o.ID != p.ID {
			t.Fatalf("%s opens as %s", p.ID, o.ID)
		}
		admissions = append(admissions, p.Latest().Admission)
	}
	var kept []bool
	e.Catalogue(func(c *index.Catalogue) {
		for _, digest := range admissions {
			kept = append(kept, c.Admission(digest) != nil)
		}
	})
	if len(kept) != count || !kept[0] || !slices.Contains(kept, false) {
		t.Errorf("the index kept %v", kept)
	}
}
