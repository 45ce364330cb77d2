package xmlsig_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func parse(data []byte) (*xmlscan.Document, error) {
	return xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{Payloads: []string{"data"}})
}

func canonical(t *testing.T, method xmlsig.Method, data []byte, apex string) string {
	t.Helper()
	doc, err := parse(data)
	if err != nil {
		t.Fatalf("%v in\n%s", err, data)
	}
	subset := xmlsig.Subset{Doc: doc}
	if apex != "" {
		subset.Apex = xmlscan.First(doc.Root(), apex)
	}
	var out strings.Builder
	testenv.Check(t, method.Write(&out, subset))
	return out.String()
}

func TestW3CExamples(t *testing.T) {
	// Examples 3.3 and 3.4 take a default and two attribute types from a DTD, and no DTD is ever read here.
	withoutDTD := map[string]func(string) string{
		"33": fixture.Replace(` attr="default"`, ""),
		"34": fixture.Replace(`attr="A &#xD;&#xA;&#x9; B"`, `attr="   A    &#xD;&#xA;&#x9;   B   "`,
			`id="' &#xD;&#xA;&#x9; '"`, `id=" '    &#xD;&#xA;&#x9;   ' "`),
	}
	for _, name := range []string{"31_c14n", "31_c14n-comments", "32_c14n", "33_c14n", "34_c14n", "36_c14n"} {
		input := testenv.ReadFile(t, testenv.Shared(t, "public/c14n/"+name[:2]+"_input.xml"))
		want := string(testenv.ReadFile(t, testenv.Shared(t, "public/c14n/"+name+".xml")))
		if edit := withoutDTD[name[:2]]; edit != nil {
			want = edit(want)
		}
		if got := canonical(t, xmlsig.Method{Comments: strings.HasSuffix(name, "comments")}, input, ""); got != want {
			t.Errorf("%s:\n got %q\nwant %q", name, got, want)
		}
	}
}

// The first two are the example of Exclusive XML Canonicalization, section 2.2.
func TestSubsets(t *testing.T) {
	const doc = `<n2:pdu xmlns:n1="http://example.com" xmlns:n2="http://foo.example" xml:lang="fr" xml:space="retain">` +
		`<n1:elem2 xmlns:n1="http://example.net" xml:lang="en"><n3:stuff xmlns:n3="ftp://example.org"/></n1:elem2></n2:pdu>`
	const inner = `><n3:stuff xmlns:n3="ftp://example.org"></n3:stuff></n1:elem2>`
	for want, method := range map[string]xmlsig.Method{
		`<n1:elem2 xmlns:n1="http://example.net" xmlns:n2="http://foo.example" xml:lang="en" xml:space="retain"`: {},
		`<n1:elem2 xmlns:n1="http://example.net" xml:lang="en"`:                                                  {Exclusive: true},
		`<n1:elem2 xmlns:n1="http://example.net" xmlns:n2="http://foo.example" xml:lang="en"`:                    {Exclusive: true, Prefixes: []string{"n2", "n9"}},
	} {
		if got := canonical(t, method, []byte(doc), "elem2"); got != want+inner {
			t.Errorf("%+v:\n got %s\nwant %s", method, got, want+inner)
		}
	}
}

// generator writes documents that are full of what canonical form must get right.
type generator struct {
	*rand.Rand
	out strings.Builder
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) text(quote string) (text string) {
	for range g.IntN(5) {
		text += g.pick("a", " ", "\t", "\n", "\r\n", "\r", "&#13;", "&#x9;", "&#xA;", "&amp;", "&lt;", " >", "&quot;", "한글", "😀", quote)
	}
	return text
}

func (g *generator) element(depth int) {
	name := g.pick("", "a:", "b:", "c:") + g.pick("e", "f", "이름")
	fmt.Fprintf(&g.out, "<%s", name)
	for _, prefix := range []string{"", ":c", ":b", ":a"} {
		if depth == 0 && prefix != "" || g.IntN(4) == 0 {
			// Each prefix has its own namespaces, whose order is not that of the prefixes.
			uri := fmt.Sprintf("urn:%d%s", g.IntN(3), strings.TrimPrefix(prefix, ":"))
			if prefix == "" && g.IntN(3) == 0 {
				uri = ""
			}
			fmt.Fprintf(&g.out, ` xmlns%s="%s"`, prefix, uri)
		}
	}
	attrs := []string{"x", "y", "a:x", "b:x", "c:w", "xml:lang"}
	for _, i := range g.Perm(len(attrs))[:g.IntN(4)] {
		fmt.Fprintf(&g.out, "%s%s%s'%s'", g.pick(" ", "\r\n\t"), attrs[i], g.pick("=", " = "), g.text(`"`))
	}
	g.out.WriteString(g.pick(">", " >"))
	for range g.IntN(max(1, 6-depth)) {
		switch g.IntN(7) {
		case 0:
			g.out.WriteString("<![CDATA[" + g.pick("<&>", "]] ", "\r\n", "") + "]]>")
		case 1:
			g.out.WriteString(g.pick("<!-- a\r\nb -->", "<?pi?>", "<?pi  a b ?>", "<e/>"))
		case 2:
			fmt.Fprintf(&g.out, "<data>%s</data>", strings.Repeat(g.pick("QUJD\r\n", "QUJD&#13;\n", "<![CDATA[Q\r\n]]]]>", "Q&amp;>\r"), g.IntN(2)*30000+g.IntN(9)))
		case 3:
			g.out.WriteString(g.text("'"))
		default:
			g.element(depth + 1)
		}
	}
	fmt.Fprintf(&g.out, "</%s%s>", name, g.pick("", "\n"))
}

func TestAgainstXmllint(t *testing.T) {
	file := filepath.Join(t.TempDir(), "doc.xml")
	for seed := range uint64(150) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
		g.out.WriteString(g.pick("", `<?xml version="1.0"?>`+"\n") + g.pick("", "<?a b?>\n<!--c-->"))
		g.element(0)
		g.out.WriteString(g.pick("", "\n<!--d--> <?e?>"))
		data := []byte(g.out.String())
		testenv.WriteFile(t, file, data)
		for flag, method := range map[string]xmlsig.Method{"--c14n": {Comments: true}, "--exc-c14n": {Comments: true, Exclusive: true}} {
			if got, want := canonical(t, method, data, ""), string(testenv.Run(t, "", "xmllint", "--nonet", flag, file)); got != want {
				t.Fatalf("seed %d, %s:\n got %.2000q\nwant %.2000q", seed, flag, got, want)
			}
		}
	}
}

// Canonical form is well-formed, and is its own canonical form.
func FuzzCanonical(f *testing.F) {
	f.Add([]byte(`<?p?><r xmlns="u" xmlns:a="v" a:b="&#9;"><e xmlns=""><![CDATA[<]]>&#13;</e><!--c--></r>`), true)
	f.Fuzz(func(t *testing.T, data []byte, exclusive bool) {
		if doc, err := parse(data); err != nil || len(doc.Payloads) > 0 {
			return
		}
		method := xmlsig.Method{Exclusive: exclusive, Comments: true}
		once := canonical(t, method, data, "")
		if twice := canonical(t, method, []byte(once), ""); twice != once {
			t.Fatalf("%q became %q", once, twice)
		}
	})
}
