package formattest

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/testenv"
)

// Write returns a new package. Each setting is NAME=VALUE.
func Write(t *testing.T, writer format.Writer, settings ...string) []byte {
	t.Helper()
	d := draftWith(settings)
	data, err := writeFile(t, func(out format.Output) error { return writer.Write(out, d, format.Options{}) })
	testenv.Check(t, err)
	return data
}

// Follow has a format's Revise or Convert write the next revision of the package. Each setting is NAME=VALUE.
func (o *Outcome) Follow(t *testing.T, write func(format.Output, format.Previous, *draft.Draft) error, settings ...string) []byte {
	t.Helper()
	d := draftWith(settings)
	d.Documents = nil
	open := func(c record.Content) io.ReaderAt {
		return payload.Open(c, bytes.NewReader(o.parts[c.At.Part]), bytes.NewReader(o.parts[record.DerivedPart]))
	}
	from := format.Previous{Source: *sourceOf(o.parts[1]), Package: o.Package, Open: open}
	data, err := writeFile(t, func(out format.Output) error { return write(out, from, d) })
	testenv.Check(t, err)
	return data
}

// Rights returns the latest revision's rights, after checking that each revision's metadata.xml gives those of its summary.
func (o *Outcome) Rights(t *testing.T, reader format.RightsReader) record.Rights {
	t.Helper()
	first := len(o.Lineage) - len(o.Revisions) + 1
	for i, revision := range o.Revisions {
		data := o.File(t, first+i, "metadata.xml")
		doc, err := xmlscan.Parse(bytes.NewReader(data), int64(len(data)), xmlscan.Options{})
		testenv.Check(t, err)
		got := reader.Rights(doc.Root())
		if got != revision.Summary.Rights {
			t.Errorf("revision %d: metadata.xml gives %+v, and the summary has %+v", first+i, got, revision.Summary.Rights)
		}
	}
	return o.Latest().Summary.Rights
}

func testRights(t *testing.T, writer format.Writer) {
	t.Helper()
	reader, ok := writer.(format.RightsReader)
	if !ok {
		return
	}
	data := Write(t, writer, "disclosure=비공개", "security=대외비", "viewing-scope=부서")
	got := Reader(writer.Read).Read(data).Want(t).Rights(t, reader)
	want := record.Rights{Disclosure: "비공개", Security: "대외비", ViewingScope: "부서"}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func draftWith(settings []string) *draft.Draft {
	d := newDraft("지침")
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		d.Settings = append(d.Settings, schema.NewSetting(name, value, name))
	}
	return d
}
