package page_test

import (
	"testing"
	"time"

	"github.com/beevik/etree"

	"archivefs/internal/fsview/page"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

// BenchmarkRender writes the page of an ordinary record, which a mount does when it is asked for the page's size.
func BenchmarkRender(b *testing.B) {
	read := formattest.Reader(neo.Read).Read((&fixture.NEO2{}).Bytes())
	metadata := etree.NewDocument()
	testenv.Check(b, metadata.ReadFromBytes(read.File(b, 1, "metadata.xml")))
	own := page.Revision{Revision: *read.Latest(), Number: 1, Format: record.NEO2, Metadata: metadata.Root(), Labels: neo.Format{}.Label}
	p := page.Page{
		ID: "R-1", Summary: own.Summary, Own: own, Verdict: store.OK, Checked: time.Now(),
		Events: []page.Event{{Time: time.Now(), Type: store.TypeIngestion, Detail: "revision 1"}},
	}
	for b.Loop() {
		b.SetBytes(int64(len(p.Render())))
	}
}
