package xmlscan_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/testenv"
)

func parse(text string) (*xmlscan.Document, error) {
	return xmlscan.Parse(strings.NewReader(text), int64(len(text)), xmlscan.Options{Payloads: []string{"data"}, Locate: []string{"title"}})
}

func readAll(text *xmlscan.Text) (all []byte, err error) {
	for err == nil {
		var piece []byte
		piece, err = text.Next()
		all = append(all, piece...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, err
}

func TestEncodings(t *testing.T) {
	utf16 := unicode.UTF16
	for name, c := range map[string]struct {
		declared    string
		actual      encoding.Encoding
		mislabelled bool
	}{
		"UTF-8":                {"UTF-8", unicode.UTF8, false},
		"UTF-8 with a mark":    {"euc-kr", unicode.UTF8BOM, false},
		"UTF-16LE":             {"UTF-8", utf16(unicode.LittleEndian, unicode.UseBOM), false},
		"UTF-16BE":             {"UTF-16", utf16(unicode.BigEndian, unicode.UseBOM), false},
		"UTF-16 with no mark":  {"UTF-16", utf16(unicode.LittleEndian, unicode.IgnoreBOM), false},
		"CP949 called EUC-KR":  {"EUC-KR", korean.EUCKR, false},
		"CP949 called KSC5601": {"ks_c_5601-1987", korean.EUCKR, false},
		"CP949 called UTF-8":   {"UTF-8", korean.EUCKR, true},
		"UTF-8 called EUC-KR":  {"EUC-KR", unicode.UTF8, true},
	} {
		t.Run(name, func(t *testing.T) {
			// 똠 and 뷁 are in CP949 but not in EUC-KR.
			raw, err := c.actual.NewEncoder().String(`<?xml version="1.0" encoding="` + c.declared + `"?>` +
				"\r\n<r><title>똠방<!-- 주석 -->뷁\r\n끝</title><data>QU<!-- 주석 -->JD\r\n</data></r>")
			testenv.Check(t, err)
			doc, err := parse(raw)
			testenv.Check(t, err)
			title := xmlscan.First(doc.Root(), "title")
			if got := xmlscan.Content(title); got != "똠방뷁\n끝" || doc.Mislabelled != c.mislabelled {
				t.Errorf("title %q, mislabelled %v", got, doc.Mislabelled)
			}
			span := doc.Spans[title]
			if got, _ := doc.Encoding.Decoder().String(raw[span.Offset:span.End()]); !strings.HasPrefix(got, "<title>") || !strings.HasSuffix(got, "</title>") {
				t.Errorf("the title's span holds %q", got)
			}
			if got, err := readAll(doc.Text(doc.Payloads[xmlscan.First(doc.Root(), "data")])); string(got) != "QUJD\n" {
				t.Errorf("payload %q, %v", got, err)
			}
		})
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "no root element",
		"<a><b></a>":           "</a> stands where </b> should",
		"<a>text":              "ends inside <a>",
		"<a><data>QUJD":        "cut short",
		"<a><data><![CDATA[QU": "cut short",
		"<a><data><b/></data>": "markup inside",
		"<a/><b/>":             "second root",
		"<a/>x":                "outside the root",
		"<a/><!-- ":            "follows the root",
		`<a x="1" x="2"/>`:     "twice",
		`<a x="1"y="2"/>`:      "broken attribute",
		`<a x=1/>`:             "broken attribute",
		`<a x="<"/>`:           "not closed",
		"<p:a/>":               "not declared",
		"<a>\x01</a>":          "U+0001",
		"<a>&#0;</a>":          "not a character",
		"<a>]]></a>":           "]]>",
		"<a>\xff\xff</a>":      "not valid UTF-8",
		"<a><!-- -- --></a>":   "inside a comment",
		"<a><?xml v?></a>":     "not allowed here",
		"<a><data>&e;</data>":  "never loaded",
		`<a xmlns:p="u" xmlns:q="u" p:x="1" q:x="2"/>`:                   "repeated",
		`<?xml version="1.0" encoding="EBCDIC"?><a/>`:                    "EBCDIC",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><a>&e;</a>`:       "never loaded",
		`<!DOCTYPE a [<!ENTITY e "x"><!ENTITY f "&e;&e;">]><a b="&f;"/>`: "never loaded",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) || xmlscan.CodeOf(err) != record.Malformed {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

// endless is a document that starts with head and repeats unit for a terabyte.
type endless struct {
	head, unit string
	read       int64
}

func (e *endless) ReadAt(p []byte, offset int64) (int, error) {
	n := copy(p, e.head[min(offset, int64(len(e.head))):])
	phase := int(offset+int64(n)-int64(len(e.head))) % len(e.unit)
	copy(p[n:], strings.Repeat(e.unit, len(p)/len(e.unit)+2)[max(phase, 0):])
	e.read += int64(len(p))
	return len(p), nil
}

func TestLimitsStopTheReading(t *testing.T) {
	for want, doc := range map[string]*endless{
		"nest deeper":             {unit: "<a>"},
		"elements and attributes": {head: "<a>", unit: "<b/>"},
		"64 MiB":                  {head: "<a>", unit: strings.Repeat("x", 1000)},
	} {
		_, err := xmlscan.Parse(doc, 1<<40, xmlscan.Options{})
		if xmlscan.CodeOf(err) != record.Limit || !strings.Contains(err.Error(), want) || doc.read > 3*xmlscan.MaxMetadataBytes {
			t.Errorf("after %d bytes: %v, want %q", doc.read, err, want)
		}
	}
}

func TestRootName(t *testing.T) {
	for text, want := range map[string]string{
		`<?xml version="1.0"?><!-- ` + "\xb0\xa1" + ` --><!DOCTYPE x [<!-- ]> -->]><p:root xmlns:p="u"><broken`: "root",
		"plain text": "", "<ro": "",
	} {
		if got, _ := xmlscan.RootName(strings.NewReader(text), int64(len(text))); got != want {
			t.Errorf("the root of %q is %q", text, got)
		}
	}
}

// Streamed text must equal what the tree gets for the same element when it is no payload.
func FuzzParse(f *testing.F) {
	f.Add([]byte("<r><data>QU\r\n&#13;<![CDATA[JD\r]]><!-- x -->&amp;</data><data/></r>"))
	f.Add([]byte("\xff\xfe<\x00d\x00a\x00t\x00a\x00/\x00>\x00"))
	f.Add([]byte(`<!DOCTYPE r [<!ATTLIST r a CDATA "]>">]><r xmlns:p="u" p:a='&#x9;'><?i x?></r>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{})
		streamed, streamErr := parse(string(data))
		if err != nil || streamErr != nil {
			return
		}
		var texts []string
		for el := range xmlscan.Walk(whole.Root()) {
			if el.Tag == "data" {
				texts = append(texts, charData(el))
			}
		}
		for el := range xmlscan.Walk(streamed.Root()) {
			if span, ok := streamed.Payloads[el]; ok {
				got, err := readAll(streamed.Text(span))
				if ascii := !strings.ContainsFunc(texts[0], func(r rune) bool { return r > 127 }); err != nil || ascii && string(got) != texts[0] {
					t.Fatalf("streamed %q (%v), but the tree has %q", got, err, texts[0])
				}
				texts = texts[1:]
			}
		}
	})
}

func charData(el *etree.Element) (text string) {
	for _, token := range el.Child {
		if data, ok := token.(*etree.CharData); ok {
			text += data.Data
		}
	}
	return text
}
