package pack_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"

	"archivefs/internal/archive"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/neo"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/tsa"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
	"archivefs/internal/test/tsatest"
)

// recipe returns the commands that docs/making.md gives for checking a format with other tools.
func recipe(t *testing.T, format record.Format) string {
	t.Helper()
	m := regexp.MustCompile("(?s)```sh\n# " + strings.ToUpper(string(format)) + "\n(.*?)```").FindSubmatch(testenv.ReadFile(t, testenv.Root("docs", "making.md")))
	return string(m[1])
}

func TestOutsideToolsVerifyOurs(t *testing.T) {
	ca := fixture.Root().Issue("CA", fixture.ECKey(), fixture.AsCA)
	for name, id := range map[string]*fixture.Identity{
		"RSA":                            clerk(),
		"RSA below a CA, time-stamped":   ca.Issue("기록관", fixture.RSAKey(), validNow),
		"ECDSA below a CA, time-stamped": ca.Issue("기록관", fixture.ECKey(), validNow),
	} {
		for _, format := range formats {
			t.Run(fmt.Sprint(format, " ", name), func(t *testing.T) {
				o := newOffice(t)
				if o.Signer = signerOf(id); id.Chain != nil {
					url := tsatest.Start(t, fixture.Root())
					o.Signer.Stamp = func(data []byte) ([]byte, error) { return tsa.Stamp(t.Context(), url, data) }
				}
				r := o.request("title", "예산\r\n\t& ]]> 😀")
				r.Documents[0].Copy = o.file("문서.pdf", []byte("%PDF"))
				for _, s := range o.open(o.pack(format, r)).Latest().Signatures {
					if s.TimeProven != (id.Chain != nil) {
						t.Errorf("%s", s)
					}
				}
				o.file("neo2.xsd", xmlsig.File(neo.XSD()))
				o.shell("package=" + r.Out + "\n" + recipe(t, format))
				data := testenv.ReadFile(t, r.Out)
				altered := o.file("altered/package", bytes.Replace(data, []byte("예산"), []byte("결산"), 1))
				if cmd := exec.Command("sh", "-ec", "cd altered; cp ../root.pem ../neo2.xsd .; package="+altered+"\n"+recipe(t, format)); runsIn(o.dir, cmd) {
					t.Error("the recipe accepts an altered package")
				}
			})
		}
	}
}

func runsIn(dir string, cmd *exec.Cmd) bool {
	cmd.Dir = dir
	return cmd.Run() == nil
}

func awkward(random *rand.Rand, n int) string {
	pieces := []string{"\r", "\r\n", "\n", "\t", " ", "&", "&amp;", "<", "]]>", `"`, "'", "😀", norm.NFD.String("한글"), "기록", "a", "%41", "\u0085", "\u2028", "<!--", "="}
	text := "첫"
	for range n {
		text += pieces[random.IntN(len(pieces))]
	}
	return text + "끝"
}

func TestPackIngestExtractReturnsWhatWasGiven(t *testing.T) {
	e := archivetest.New(t)
	for seed := range uint64(16) {
		random, o := rand.New(rand.NewPCG(seed, 4)), newOffice(t)
		format := []record.Format{record.NEO2, record.NEO3, record.AIP, record.NEO3}[seed%4]
		o.Folder = seed%4 == 3
		title, description, keyword := awkward(random, 12), awkward(random, 60), awkward(random, 3)
		r := o.request("title", title, "description", description, "keyword", keyword)
		r.Documents = nil
		want := map[testenv.Digest]bool{}
		for i, size := range []int{0, 1 + random.IntN(200), 57 * random.IntN(9000)} {
			data := fixture.Random(seed, size)
			r.Document(o.file(fmt.Sprint(i, "/", awkward(random, 4*(i%2)), ".hwp"), data))
			want[testenv.DigestOf(data)] = true
		}
		o.open(o.pack(format, r))
		out := extract(t, e, r.Out)
		got := testenv.ReadTree(t, filepath.Join(out, "originals"))
		for _, digest := range got {
			delete(want, digest)
		}
		if len(got) != len(r.Documents) || len(want) > 0 {
			t.Errorf("seed %d: the originals are %v", seed, got)
		}
		for names, text := range map[string]string{"TitleWords MainTitle": title, "Description": description, "Keyword SubjectWords": keyword} {
			query := fmt.Sprintf(`string(//*[contains(" %s ", concat(" ", local-name(), " "))])`, names)
			if got := testenv.Run(t, out, "xmllint", "--xpath", query, "metadata.xml"); strings.TrimSuffix(string(got), "\n") != text {
				t.Errorf("seed %d: xmllint reads %q, want %q", seed, got, text)
			}
		}
	}
}

var templateLine = regexp.MustCompile(`(?m)^( *)([A-Z]\w*):  # (.*)$`)

// filled returns a template with a value for every element, and the elements' names.
func filled(template string) (text string, names []string) {
	lines := strings.Split(template, "\n")
	for i, line := range lines {
		m := templateLine.FindStringSubmatch(line)
		if m == nil {
			continue
		} else if names = append(names, m[2]); strings.HasPrefix(lines[i+1], m[1]+" ") {
			continue
		}
		value := "1"
		codes := regexp.MustCompile(`; ([^;]+?) \| .*?([^|;]+)(;|$)`).FindStringSubmatch(m[3])
		switch {
		case codes != nil:
			value = strings.TrimSpace(codes[2])
		case strings.Contains(m[3], "a date"):
			value = "2099년 1월 2일"
		case m[2] == "ElectronicMail":
			value = "a@example.org"
		case m[2] == "ExternalAccessCon":
			value = "비공개"
		}
		lines[i] = fmt.Sprintf("%s%s: %q", m[1], m[2], value)
	}
	return strings.Replace(strings.Join(lines, "\n"), "path:", "path: root.pem", 1), names
}

func TestTemplateSetsEveryElement(t *testing.T) {
	for _, format := range formats {
		for _, level := range []record.Level{record.LevelRecord, record.LevelFile} {
			if format == record.AIP && level == record.LevelFile {
				continue
			}
			t.Run(fmt.Sprint(format, " ", level), func(t *testing.T) {
				o, template := newOffice(t), pack.Template(writerOf(t, format), level, lang.English)
				text, names := filled(template)
				r := pack.Request{Out: filepath.Join(o.dir, "made")}
				testenv.Check(t, r.ReadMeta(o.file("meta.yaml", []byte(text))))
				if format == record.NEO2 && level == record.LevelRecord {
					r.Documents[0].Copy = r.Documents[0].Path
				}
				o.open(o.pack(format, r))
				made := string(testenv.ReadFile(t, r.Out))
				for _, name := range names {
					if !regexp.MustCompile(`<(neo:)?` + name + `[ >]`).MatchString(made) {
						t.Errorf("it has no %s", name)
					}
				}
				o.file("neo2.xsd", xmlsig.File(neo.XSD()))
				if o.shell("package=made\n" + recipe(t, format)); len(names) < 50 {
					t.Errorf("the template has only %v", names)
				}
				untouched := pack.Request{}
				if err := untouched.ReadMeta(o.file("meta.yaml", []byte(template))); err != nil || untouched.Level != level || untouched.Settings != nil || untouched.Documents != nil {
					t.Errorf("the empty template says %+v, %v", untouched, err)
				}
			})
		}
	}
}

func TestFieldsReachTheSummary(t *testing.T) {
	for _, format := range formats {
		o := newOffice(t)
		r := o.request("제목", "지침", "id", "R-1", "agency", "견본청", "agency-code", "007", "series", "S", "file-id", "F", "file-title", "예산",
			"date", "2012. 3. 5. 오후 2:30", "author", "담당", "description", "설명", "keyword", "편성", "disclosure", "비공개", "viewing-scope", "부서")
		want := record.Summary{
			Level: record.LevelRecord, Title: "지침", RecordID: "R-1", Agency: "견본청", AgencyCode: "007", SeriesID: "S", FileID: "F", FileTitle: "예산",
			Created: time.Date(2012, 3, 5, 14, 30, 0, 0, record.KST), People: []string{"담당"}, Description: "설명", Keywords: []string{"편성"},
			Rights: record.Rights{Disclosure: "비공개", ViewingScope: "부서"},
		}
		got := o.open(o.pack(format, r)).Latest().Summary
		if got.Retention, got.Section, got.Kind, got.Ended = "", "", "", (time.Time{}); !cmp.Equal(got, want) {
			t.Errorf("%s: %s", format, cmp.Diff(want, got))
		}
	}
}

func TestMistakesAreNamedAndLeaveNothing(t *testing.T) {
	for want, c := range map[string]struct {
		format record.Format
		meta   string
	}{
		"no title":                          {record.NEO3, "id: 1"},
		`line 2: "Titel" is not an element`: {record.NEO2, "title: a\nTitel: b"},
		`line 3: "yes" is not one of 공개`:    {record.NEO2, "{\n\t\"title\": \"\\ud83d\\ude00\",\n\t\"disclosure\": \"yes\"}"},
		`"2012-02-30" is not a date`:        {record.NEO3, "title: a\ndate: 2012-02-30"},
		"U+0001":                            {record.NEO3, `title: "a\x01"`},
		"at most 128":                       {record.AIP, "title: " + strings.Repeat("가", 129)},
		"may stand only once":               {record.NEO2, "title: [a, b]"},
		"stands twice":                      {record.NEO2, "title: a\ntitle: b"},
		"Signature is worked out":           {record.NEO2, "title: a\nSignatureBlock: {Signature: AAAA}"},
		"holds no documents":                {record.NEO2, "title: a\nlevel: 철"},
		"more than letters":                 {record.AIP, "title: a\nid: 가"},
		"before the registration":           {record.AIP, "title: a\nretention: 2001-01-01"},
		"no such file":                      {record.NEO2, "title: a\ndocuments: [absent.hwp]"},
		"another value":                     {record.NEO3, "disclosure: 비공개\n공개여부: 공개"},
		"needs quotation marks":             {record.NEO3, "title: [긴급] 보고"},
		"aliases":                           {record.NEO2, "title: &a a\nid: *a"},
		"names with their values":           {record.NEO2, "[1]"},
	} {
		o := newOffice(t)
		r := o.request()
		err := r.ReadMeta(o.file("meta", []byte(c.meta)))
		before := testenv.ReadTree(t, o.dir)
		if err == nil {
			_, err = o.Pack(t.Context(), c.format, r)
		}
		if !draft.IsFault(err) || !strings.Contains(err.Error(), want) || len(testenv.ReadTree(t, o.dir)) != len(before) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOutputIsWholeOrAbsent(t *testing.T) {
	for _, folder := range []bool{false, true} {
		o := newOffice(t)
		o.Folder = folder
		r := o.request("title", "a")
		o.Signer.Stamp = func([]byte) ([]byte, error) { return nil, os.ErrDeadlineExceeded }
		_, err := o.Pack(t.Context(), record.NEO3, r)
		if left, _ := os.ReadDir(o.dir); !errors.Is(err, os.ErrDeadlineExceeded) || len(left) != 2 {
			t.Errorf("%v, with %v left", err, left)
		}
		o.Signer.Stamp = nil
		o.pack(record.NEO3, r)
		before := testenv.ReadTree(t, o.dir)
		if _, err := o.Pack(t.Context(), record.NEO3, r); !errors.Is(err, fs.ErrExist) || !maps.Equal(before, testenv.ReadTree(t, o.dir)) {
			t.Errorf("packing again: %v", err)
		}
	}
}

func TestTimeStampDecidesTheSigningTime(t *testing.T) {
	stranger := fixture.NewRoot("stranger")
	trusted, unknown := tsatest.Start(t, fixture.Root()), tsatest.Start(t, stranger)
	for _, format := range formats {
		o := newOffice(t)
		stampAt := func(url string, edit func(data, token []byte) []byte) {
			o.Signer.Stamp = func(data []byte) ([]byte, error) {
				token, err := tsa.Stamp(t.Context(), url, data)
				return edit(data, token), err
			}
		}
		asItIs := func(_, token []byte) []byte { return token }
		stampAt(unknown, asItIs)
		if s := o.open(o.pack(format, o.request("title", "a")), "warning untrusted-signer: only claimed").Latest().Signatures[0]; s.TimeProven {
			t.Errorf("%s", s)
		}
		// A signer whose certificate has expired sets the clock back.
		o.Signer, o.Now = signerOf(fixture.Signer()), func() time.Time { return fixture.SigningTime }
		stampAt(trusted, asItIs)
		o.open(o.pack(format, o.request("title", "a")), "error certificate-invalid: expired")
		for want, edit := range map[string]func(data, token []byte) []byte{
			"its own signature does not verify": func(_, token []byte) []byte {
				year := time.Now().UTC().Format("2006")
				return bytes.Replace(token, []byte(year), []byte("2015"), 1)
			},
			"for something other": func(data, _ []byte) []byte {
				token, _ := tsa.Stamp(t.Context(), trusted, append(data, 0))
				return token
			},
		} {
			stampAt(trusted, edit)
			if _, err := o.Pack(t.Context(), format, o.request("title", "a")); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", format, err, want)
			}
		}
	}
}

func TestLongChainFitsAnAIP(t *testing.T) {
	o, id := newOffice(t), fixture.Root()
	for i := range 5 {
		id = id.Issue(fmt.Sprint("CA ", i), fixture.RSAKey(), fixture.AsCA)
	}
	o.Signer = signerOf(id.Issue("기록관", fixture.RSAKey(), validNow))
	o.open(o.pack(record.AIP, o.request("title", "a")))
}

func TestLogicalPackage(t *testing.T) {
	o := newOffice(t)
	o.Logical = true
	r := o.request("title", "a")
	r.Documents[0].ExternalID, r.Documents[0].Copy = "urn:sample:1", o.file("사본.pdf", []byte("%PDF"))
	result, err := o.Pack(t.Context(), record.NEO3, r)
	testenv.Check(t, err)
	o.open(r.Out, "warning external-content")
	resolver := archive.Resolver{}
	for _, e := range result.External {
		resolver[archive.ExternalID(e.ID)] = e.Path
	}
	opened, err := archive.OpenPath(t.Context(), r.Out, formattest.Trust(), archive.Options{Resolver: resolver})
	testenv.Check(t, err)
	defer opened.Close()
	if got := documents(opened); len(opened.Findings) > 0 || resolver["urn:sample:1"] == "" || !slices.Equal(got, []string{"originals/문서 1.hwp", "preservation/사본.pdf"}) {
		t.Errorf("%v, %v", got, opened.Findings)
	}
}

func documents(opened *archive.Opened) (paths []string) {
	for _, e := range opened.Latest().Entries {
		if e.Folder == record.Originals || e.Folder == record.Preservation {
			paths = append(paths, e.Path())
		}
	}
	return paths
}

func TestHeavyPreserve(t *testing.T) {
	testenv.Command(t, "soffice")
	o := newOffice(t)
	var err error
	o.Preserve, err = pdfa.New(2 * time.Minute)
	testenv.Check(t, err)
	defer o.Preserve.Close()
	r := o.request("title", "a")
	r.Document(o.file("--가.txt", []byte("\xb1\xe2\xb7\xcf in CP949")))
	r.Document(o.file("b.rtf", []byte(`{\rtf1 minutes}`)))
	r.Document(o.file("noise.doc", fixture.Random(1, 5000)))
	result, err := o.Pack(t.Context(), record.NEO3, r)
	testenv.Check(t, err)
	said := result.Warnings
	if len(said) != 2 || !strings.Contains(said[0].Message.String(), "no converter for its format") || !strings.Contains(said[1].Message.String(), "noise.doc has no") {
		t.Errorf("it said %v", said)
	}
	out := extract(t, archivetest.New(t), r.Out)
	for name, want := range map[string]string{"--가.pdf": "기록 in CP949", "b.pdf": "minutes"} {
		copied := filepath.Join(out, "preservation", name)
		if text := testenv.Run(t, "", "pdftotext", copied, "-"); !strings.Contains(strings.Join(strings.Fields(string(text)), " "), want) ||
			!regexp.MustCompile(`pdfaid:conformance(>|=')B`).Match(testenv.ReadFile(t, copied)) {
			t.Errorf("%s says %q", name, text)
		}
	}
}
