package draft_test

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/hex"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/testenv"
)

func wantFault(t *testing.T, err error, text string) {
	t.Helper()
	if !draft.IsFault(err) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want a fault that says %q", err, text)
	}
}

func wantLines(t *testing.T, settings []schema.Setting, want ...string) {
	t.Helper()
	var got []string
	for _, s := range settings {
		for _, item := range s.Items {
			got = append(got, s.Name+"="+item.Text)
		}
	}
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Error(diff)
	}
}

func TestADocumentIsCopiedWholeOrFails(t *testing.T) {
	d := draft.Document{Name: "본문.v2.HWP", Data: strings.NewReader("abc"), Size: 3}
	var out strings.Builder
	sum, err := d.Digest(&out)
	testenv.Check(t, err)
	// FIPS 180-2, B.1.
	if out.String() != "abc" || hex.EncodeToString(sum) != "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" {
		t.Errorf("wrote %q with the digest %x", &out, sum)
	}
	if d.Format() != "hwp" {
		t.Errorf("the format is %q", d.Format())
	}
	d.Size = 4
	err = d.CopyTo(io.Discard)
	if err == nil || draft.IsFault(err) || !strings.Contains(err.Error(), "본문.v2.HWP became shorter") {
		t.Errorf("a file that shrank: got %v", err)
	}
}

func TestFieldsGoToTheFormatsPlaces(t *testing.T) {
	builder := schema.Builder{Table: schema.MustTable([]schema.Element{
		{Name: "Root", Children: "Name? Alias? Own? Parent? Word*"},
		{Name: "Name"}, {Name: "Alias"}, {Name: "Own"}, {Name: "Parent"}, {Name: "Word"},
	})}
	places := draft.Places{
		draft.Title: {"Name", "Alias"}, draft.ID: {"Own"}, draft.FileID: {"Parent"}, draft.FileTitle: {"Alias"}, draft.Keyword: {"Word"},
	}
	settings := []schema.Setting{
		schema.NewSetting("건명", "지침", ""),
		schema.NewSetting("id", "7", ""),
		{Name: "키워드", Items: []schema.Item{{Text: "a"}, {Text: "b"}}},
	}
	for _, c := range []struct {
		level record.Level
		id    string
	}{{record.LevelFile, "<Parent>7</Parent>"}, {record.LevelRecord, "<Own>7</Own>"}} {
		root := builder.Root("Root", "", "")
		testenv.Check(t, draft.Apply(settings, places.For(c.level), root))
		got, err := etree.NewDocumentWithRoot(root.Element).WriteToString()
		testenv.Check(t, err)
		if got != "<Root><Name>지침</Name><Alias>지침</Alias>"+c.id+"<Word>a</Word><Word>b</Word></Root>" {
			t.Errorf("%s: got %s", c.level, got)
		}
	}
	apply := func(name string) error {
		return draft.Apply([]schema.Setting{schema.NewSetting(name, "a", "row 2")}, places.For(record.LevelFile), builder.Root("Root", "", ""))
	}
	wantFault(t, apply("file-title"), "row 2: this kind of package has no place for it")
	wantFault(t, apply("Colour"), `row 2: "Colour" is not an element`)
}

func TestEachNameMeansOneField(t *testing.T) {
	for _, info := range draft.Fields {
		for _, name := range append([]string{string(info.Field)}, info.Labels...) {
			got, _ := draft.FieldOf(schema.NewSetting(name, "a", ""))
			if got != info.Field {
				t.Errorf("%s names %q, want %q", name, got, info.Field)
			}
		}
	}
	_, isField := draft.FieldOf(schema.Setting{Name: "제목", Items: []schema.Item{{Children: []schema.Setting{{Name: "Words"}}}}})
	if isField {
		t.Error("an element with children is taken for a field")
	}
}

func TestGatherAddsKeywordsAndRefusesDisagreement(t *testing.T) {
	settings := []schema.Setting{
		schema.NewSetting("title", "지침", "column A"), schema.NewSetting("keyword", "a", ""), schema.NewSetting("Own", "1", ""),
		schema.NewSetting("제목", "지침", ""), schema.NewSetting("키워드", "b", ""), schema.NewSetting("Own", "2", ""),
	}
	got, err := draft.Gather(settings)
	testenv.Check(t, err)
	wantLines(t, got, "title=지침", "keyword=a", "keyword=b", "Own=1", "Own=2")
	_, err = draft.Gather(append(settings, schema.NewSetting("건명", "규정", "column G")))
	wantFault(t, err, "column G: it gives title another value than column A does")
}

func TestDescribeKeepsTheRights(t *testing.T) {
	s := &record.Summary{
		Level: record.LevelRecord, Title: "지침", RecordID: "R", FileID: "F", Created: time.Date(2020, 1, 2, 3, 4, 5, 0, record.KST),
		Rights: record.Rights{Disclosure: "비공개", Security: "대외비", ViewingScope: "부서"},
	}
	wantLines(t, draft.Describe(s), "title=지침", "id=R", "disclosure=비공개", "security=대외비", "viewing-scope=부서", "file-id=F", "date=2020-01-02T03:04:05+09:00")
	wantLines(t, draft.Describe(&record.Summary{Level: record.LevelFile, FileID: "F", FileTitle: "철"}), "id=F")
}

func TestProducerComesFromTheCertificate(t *testing.T) {
	for _, c := range []struct {
		subject pkix.Name
		want    draft.Producer
	}{
		{pkix.Name{Organization: []string{"견본 기관"}, CommonName: "홍길동"}, draft.Producer{Agency: "견본 기관", AgencyCode: "견본-기관", Person: "홍길동"}},
		{
			pkix.Name{Organization: []string{"Government of Korea"}, OrganizationalUnit: []string{"견본부"}, SerialNumber: "999"},
			draft.Producer{Agency: "견본부", AgencyCode: "999", Person: "견본부"},
		},
		{pkix.Name{}, draft.Producer{Agency: "미상", AgencyCode: "미상", Person: "미상"}},
	} {
		d := draft.Draft{Signer: &pki.Signer{Certificate: &x509.Certificate{Subject: c.subject}}}
		if d.Producer() != c.want {
			t.Errorf("got %+v, want %+v", d.Producer(), c.want)
		}
	}
}

func TestARevisionsEventNamesItsWaivers(t *testing.T) {
	for _, c := range []struct {
		draft             draft.Draft
		kind, description string
	}{
		{draft.Draft{}, "수정", "수정"},
		{draft.Draft{NewCustodian: "기록원"}, "이관", "기록원(으)로 이관"},
		{draft.Draft{Reason: "오기", Waived: []string{"b", "a", "b"}}, "수정", "오기 (이전 판의 검증 예외: a, b)"},
	} {
		kind, description := c.draft.Event()
		if kind != c.kind || description != c.description {
			t.Errorf("got %q, %q; want %q, %q", kind, description, c.kind, c.description)
		}
	}
}
