package xmlsig_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/testenv"
)

// checkNest compares the form of each element named layer with the one that it has alone.
func checkNest(t *testing.T, method xmlsig.Method, text string) {
	t.Helper()
	doc, err := parse([]byte(text))
	testenv.Check(t, err)
	layers := slices.DeleteFunc(slices.Collect(xmlscan.Walk(doc.Root())), func(el *etree.Element) bool { return el.Tag != "layer" })
	slices.Reverse(layers)
	nest := method.Nest(doc, layers)
	for i, layer := range layers {
		var got, want strings.Builder
		testenv.Check(t, nest.Write(&got, layer))
		testenv.Check(t, method.Write(&want, xmlsig.Subset{Doc: doc, Apex: layer}))
		if got.String() != want.String() {
			t.Fatalf("layer %d of %.2000s under %+v:\n got %.2000s\nwant %.2000s", i, text, method, &got, &want)
		}
	}
}

func TestNestWritesWhatEachMemberWouldAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	wrap := func(name, content string) string {
		name = pick("", "", "a:", "b:") + name
		attrs := pick("", "", ` xmlns=""`, ` xmlns="urn:1"`, ` xmlns:a="urn:2"`, ` xmlns:b="urn:a"`) + pick("", "", ` a:k="v"`, ` xml:lang="ko"`)
		return fmt.Sprintf("<%s%s>%s</%s>", name, attrs, content, name)
	}
	leaf := func() string {
		return pick(wrap("data", pick("", "QUJD\r\n", "a&amp;<![CDATA[<]]>")), wrap("x", "&lt;"), "<data/>", "<!--c-->", strings.Repeat("long ", 900))
	}
	for range 200 {
		text := ""
		for range 5 {
			text = wrap("holder", leaf()+wrap("layer", leaf()+text+leaf())+leaf())
		}
		text = `<root xmlns:a="urn:a" xmlns:b="urn:b">` + text + "</root>"
		checkNest(t, xmlsig.Method{}, text)
		checkNest(t, xmlsig.Method{Exclusive: true}, text)
	}
}

func TestNestTooLongToKeep(t *testing.T) {
	// The exclusive form repeats the namespace on each element, and so comes to 17 MB.
	start := `<layer xmlns:a="urn:` + strings.Repeat("a", 1000) + `">`
	checkNest(t, xmlsig.Method{Exclusive: true}, start+strings.Repeat("<a:x/>", 17000)+"<layer><layer><data>QUJD</data></layer></layer></layer>")
}
