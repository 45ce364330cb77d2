package page_test

import (
	"slices"
	"testing"

	"github.com/beevik/etree"

	"archivefs/internal/fsview/page"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

func TestAHistoryShowsItsAgentByName(t *testing.T) {
	source := formattest.Reader(neo.Read).Read(formattest.Write(t, neo.Format{}, "UseAgent=강감찬", "UseDateTime=2009-01-01"))
	converted := formattest.Reader(neo3.Read).Read(source.Follow(t, neo3.Format{}.Convert))
	doc := etree.NewDocument()
	testenv.Check(t, doc.ReadFromBytes(converted.File(t, 2, "metadata.xml")))
	use := page.Revision{Metadata: doc.Root(), Labels: neo3.Format{}.Label}.History()[0]
	if !slices.ContainsFunc(use.Values, func(v page.Value) bool { return v.Text == "강감찬" }) {
		t.Errorf("got %+v", use)
	}
}
