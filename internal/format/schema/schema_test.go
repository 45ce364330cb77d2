package schema_test

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/google/go-cmp/cmp"

	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

var table = schema.MustTable([]schema.Element{
	{Name: "Record", Children: "Title Created? Access? Agent* Paper|Digital? Size? Extra?"},
	{Name: "Title", Clause: "M1", Label: "제목", MaxLength: 5, Filled: true},
	{Name: "Created", Label: "생산일시", Type: schema.GMT},
	{Name: "Access", Codes: []string{"공개", "부분 공개"}},
	{Name: "Agent", Children: "Role Name@agent"},
	{Name: "Role", Codes: []string{"기안", "기타"}},
	{Name: "Name@agent", Label: "이름"},
	{Name: "Paper", Type: schema.Boolean},
	{Name: "Digital", Type: schema.Integer},
	{Name: "Size", Type: schema.Count},
	{Name: "Extra", Type: schema.Any},
})

func newBuilder() *schema.Builder { return &schema.Builder{Table: table, Derived: []string{"Size"}} }

func xmlOf(t *testing.T, el *etree.Element) string {
	t.Helper()
	text, err := etree.NewDocumentWithRoot(el.Copy()).WriteToString()
	testenv.Check(t, err)
	return text
}

func faultsOf(t *testing.T, xml string) string {
	t.Helper()
	document := etree.NewDocument()
	testenv.Check(t, document.ReadFromString(xml))
	var report record.Report
	table.Check(&report, record.Error, "", document.Root(), "Record")
	var faults []string
	for _, f := range report.Findings() {
		faults = append(faults, f.Where+" | "+f.Message)
	}
	return strings.Join(faults, "\n")
}

func TestCheckAndXMLLintAgree(t *testing.T) {
	const title = "<Title>다섯글자임</Title>"
	const agent = "<Agent><Role>기안</Role><Name>홍</Name></Agent>"
	xsd := testenv.WriteFile(t, filepath.Join(t.TempDir(), "record.xsd"), []byte(xmlOf(t, table.XSD("Record", "urn:test"))))
	for _, c := range []struct{ name, content, where, fault string }{
		{"least", title, "", ""},
		{"most", title + "<Created>2024-02-29T24:00:00Z</Created><Access>부분 공개</Access>" + agent + agent +
			`<Digital>-1</Digital><Size unit="B">0</Size><Extra>a<b/></Extra>`, "", ""},
		{"missing", "", "Record", "Title is missing"},
		{"twice", title + title, "Record", "Title may stand only once"},
		{"both choices", title + "<Paper>1</Paper><Digital>1</Digital>", "Record", "Paper or Digital may stand only once"},
		{"order", agent + title, "Record", "Title is out of order: it must come before Agent"},
		{"unknown", title + "<Colour/>", "Record", "<Colour> is not an element"},
		{"stray text", title + "text", "Record", "it has text where only elements may stand"},
		{"too long", "<Title>여섯글자이다</Title>", "Record/Title", "it has 6 characters, and at most 5 are allowed (M1)"},
		{"code", title + "<Access>비밀</Access>", "Record/Access", `"비밀" is not one of 공개, 부분 공개`},
		{"no such day", title + "<Created>2023-02-29T00:00:00Z</Created>", "Record/Created", "is not a time that exists"},
		{"negative count", title + "<Size>-1</Size>", "Record/Size", `"-1" is not a count`},
		{"boolean", title + "<Paper>yes</Paper>", "Record/Paper", `"yes" is not true or false`},
		{"second of several", title + agent + "<Agent><Role>기안</Role></Agent>", "Record/Agent[2]", "Name is missing"},
	} {
		t.Run(c.name, func(t *testing.T) {
			xml := `<Record xmlns="urn:test">` + c.content + "</Record>"
			got := faultsOf(t, xml)
			where, message, _ := strings.Cut(got, " | ")
			if where != c.where || !strings.Contains(message, c.fault) || strings.Contains(got, "\n") {
				t.Errorf("got %q, want %q at %q", got, c.fault, c.where)
			}
			// xmllint exits with 3 for an invalid document, and with 5 for an invalid schema.
			want := 3
			if c.fault == "" {
				want = 0
			}
			cmd := testenv.Command(t, "xmllint", "--nonet", "--noout", "--schema", xsd, "-")
			cmd.Stdin = strings.NewReader(xml)
			said, err := cmd.CombinedOutput()
			if !errors.As(err, new(*exec.ExitError)) {
				testenv.Check(t, err)
			}
			if cmd.ProcessState.ExitCode() != want {
				t.Errorf("xmllint: %v, want status %d\n%s", err, want, said)
			}
		})
	}
}

func set(name, value string) schema.Setting { return schema.NewSetting(name, value, "line 3") }

func list(name string, values ...string) schema.Setting {
	s := schema.Setting{Name: name, Where: lang.Verbatim("line 3"), List: true}
	for _, value := range values {
		s.Items = append(s.Items, schema.Item{Text: value})
	}
	return s
}

func TestSettings(t *testing.T) {
	type settings = []schema.Setting
	for _, c := range []struct {
		name     string
		settings settings
		want     string
	}{
		{"the table's order and spelling", settings{set("Access", "부분공개"), set("제목", "<&>")}, "<Title>&lt;&amp;&gt;</Title><Access>부분 공개</Access>"},
		{"the later wins", settings{set("Title", "a"), set("Title", "b")}, "<Title>b</Title>"},
		{"a Korean date in GMT", settings{set("생산일시", "2020-01-01")}, "<Created>2019-12-31T15:00:00Z</Created>"},
		{"new and numbered", settings{set("이름", "a"), set("Agent+/Name", "b"), set("Agent[2]/Name", "c")}, "<Agent><Name>a</Name></Agent><Agent><Name>c</Name></Agent>"},
		{"by a child", settings{set("Role", "기타"), set("Agent[Role=기안]/Name", "a")}, "<Agent><Role>기타</Role></Agent><Agent><Role>기안</Role><Name>a</Name></Agent>"},
		{"a list replaces", settings{set("Name", "old"), list("Name", "a", "b")}, "<Agent><Name>a</Name></Agent><Agent><Name>b</Name></Agent>"},
		{"an empty list removes", settings{set("Title", "a"), set("Access", "공개"), list("Access")}, "<Title>a</Title>"},
		{"open content", settings{set("Extra/Own", "a")}, "<Extra><Own>a</Own></Extra>"},
		{"an attribute", settings{{Name: "Title", Items: []schema.Item{{Children: settings{set("@lang", "ko"), set("@", "a")}}}}}, `<Title lang="ko">a</Title>`},
	} {
		root := newBuilder().Root("Record", "", "")
		for _, s := range c.settings {
			testenv.Check(t, schema.Apply(s, root))
		}
		got := xmlOf(t, root.Element)
		if got != "<Record>"+c.want+"</Record>" {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestBadSettingsSayWhereAndWhy(t *testing.T) {
	for _, c := range []struct {
		setting schema.Setting
		want    string
	}{
		{set("Colour", "a"), `"Colour" is not an element`},
		{set("Extra/1st", "a"), `"1st" is not an element`},
		{set("Size", "1"), "Size is worked out when the package is written"},
		{set("Title", " "), "Title: it is empty"},
		{set("Title[2]", "a"), "Title may stand only once"},
		{list("Title", "a", "b"), "Title may stand only once"},
		{set("Agent", "a"), "Agent holds elements, such as Role, and no text"},
		{set("Created", "soon"), `"soon" is not a date that exists`},
		{set("@xmlns", "a"), `"xmlns" cannot name an attribute`},
		{list("@id", "a", "b"), "an attribute takes one value"},
		{set("Name", "a\x01"), "U+0001"},
	} {
		err := schema.Apply(c.setting, newBuilder().Root("Record", "", ""))
		if err == nil || !strings.HasPrefix(err.Error(), "line 3: ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want line 3 and %q", c.setting.Name, err, c.want)
		}
	}
}

func TestDefaultsYieldToTheUserAndAreListed(t *testing.T) {
	b := newBuilder()
	root := b.Root("Record", "r", "urn:test")
	root.Set("Access", "공개")
	root.Default("Access", "부분 공개")
	root.Derive("Access", "부분 공개")
	root.Derive("Size", "9")
	root.Default("Title", "가나다라마바사")
	root.At("Agent")
	root.Complete()
	schema.Indent(root.Element)
	const want = `<r:Record xmlns:r="urn:test">
 <r:Title>가나다라마</r:Title>
 <r:Access>공개</r:Access>
 <r:Agent>
  <r:Role>기타</r:Role>
  <r:Name>미상</r:Name>
 </r:Agent>
 <r:Size>9</r:Size>
</r:Record>`
	diff := cmp.Diff(want, xmlOf(t, root.Element)) + cmp.Diff([]string{"Title=가나다라마", "Role=기타", "Name=미상"}, b.Defaults)
	if diff != "" {
		t.Error(diff)
	}
}

func TestCompleteLeavesAnEarlierRevisionAlone(t *testing.T) {
	earlier := etree.NewElement("Record")
	newBuilder().Wrap(earlier, "Record").Complete()
	if len(earlier.Child) != 0 {
		t.Errorf("it became %s", xmlOf(t, earlier))
	}
}

func TestTemplateHasOnlyWhatAUserCanSet(t *testing.T) {
	b := newBuilder()
	b.Absent = []string{"Paper", "Digital", "Extra"}
	diff := cmp.Diff([]string{
		"Title:  # M1 제목; up to 5 characters",
		"Created:  # 생산일시; a date",
		"Access:  # 공개 | 부분 공개",
		"Agent:  # may be a list",
		"  Role:  # 기안 | 기타",
		"  Name:  # 이름",
	}, b.Template("Record"))
	if diff != "" {
		t.Error(diff)
	}
}
