package pack_test

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"archivefs/internal/archive"
	"archivefs/internal/neo"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (o *office) revise(from *archive.Opened, title string) string {
	o.t.Helper()
	r := o.request("title", title)
	if r.NewCustodian = "기록원"; from.Latest().Summary.Level == record.LevelFile {
		r.Documents = nil
	}
	_, err := o.Revise(o.t.Context(), from, r)
	testenv.Check(o.t, err)
	return r.Out
}

func (o *office) convert(from *archive.Opened) string {
	o.t.Helper()
	r := o.request()
	r.Documents = nil
	_, err := o.Convert(o.t.Context(), from, r)
	testenv.Check(o.t, err)
	return r.Out
}

func TestRevisionsFollowEachOther(t *testing.T) {
	for _, format := range formats[:2] {
		o := newOffice(t)
		r := o.request("title", "하나")
		r.Document(o.file("large", fixture.Random(1, 300_000)))
		paths := []string{o.pack(format, r)}
		paths = append(paths, o.revise(o.open(paths[0]), "둘"))
		paths = append(paths, o.revise(o.open(paths[1]), "셋"))
		if size := len(testenv.ReadFile(t, paths[2])); size > 600_000 {
			t.Errorf("%s: with %d bytes, it has the document twice", format, size)
		}
		if format == record.NEO2 {
			o.file("neo2.xsd", xmlsig.File(neo.XSD()))
			o.shell("package=" + paths[2] + "\n" + recipe(t, format))
			paths = append(paths, o.convert(o.open(paths[2])))
			paths = append(paths, o.revise(o.open(paths[3]), "셋"))
		}
		last := o.open(paths[len(paths)-1])
		o.shell("package=" + paths[len(paths)-1] + "\n" + recipe(t, record.NEO3))
		signed := slices.DeleteFunc(last.Latest().Signatures, func(s record.Signature) bool { return s.Lock || s.Rule == "" })
		out := extract(t, archivetest.New(t), paths...)
		first, latest := testenv.ReadTree(t, out+"/revisions/1/originals"), testenv.ReadTree(t, out+"/originals")
		if len(signed) != len(paths) || last.Latest().Summary.Title != "셋" || len(latest) != 4+len(paths)/5 || latest["large"] != first["large"] {
			t.Errorf("%s: %d signatures, and the documents %v", format, len(signed), latest)
		}
		if !bytes.Contains(testenv.ReadFile(t, out+"/revisions/2/metadata.xml"), []byte(">기록원<")) {
			t.Errorf("%s: the transfer is not recorded", format)
		}
	}
}

func TestCarriedMetadataVerifiesOutside(t *testing.T) {
	o := newOffice(t)
	o.Signer = signerOf(fixture.Root().Issue("기록관", fixture.ECKey(), validNow))
	converted := o.convert(o.open(o.pack(record.NEO2, o.request("title", "예산\r\n\t& ]]> 😀"))))
	for _, path := range []string{converted, o.revise(o.open(converted), "결산\r\t")} {
		o.open(path)
		metadata := testenv.Run(t, "", "unzip", "-p", path, "Metadata.xml")
		if !bytes.Contains(metadata, []byte("xmlns:neo=")) || !bytes.Contains(metadata, []byte("예산&#xD;\n\t")) {
			t.Errorf("the NEO2's namespace or title is lost in %s", metadata)
		}
		o.shell("rm -rf unpacked; package=" + path + "\n" + recipe(t, record.NEO3))
	}
}

func TestEarlierNEO3SignatureIsChecked(t *testing.T) {
	o := newOffice(t)
	o.Folder, o.Signer = true, signerOf(fixture.NewRoot("stranger").Issue("낯선 이", fixture.ECKey(), validNow))
	first := o.open(o.pack(record.NEO3, o.request("title", "a")), "error untrusted-signer")
	o.Signer = signerOf(clerk())
	o.open(o.revise(first, "b"), "error untrusted-signer: Change History/1/Signature.xml")
}

// leaves returns each value in an XML file, with its element's name.
func leaves(t *testing.T, file string) map[string]bool {
	t.Helper()
	doc, found := etree.NewDocument(), map[string]bool{}
	testenv.Check(t, doc.ReadFromFile(file))
	for el := range xmlscan.Walk(doc.Root()) {
		found[el.Tag+"="+strings.TrimSpace(el.Text())] = true
		for _, a := range el.Attr {
			if _, declares := xmlscan.Declares(a); !declares {
				found[el.Tag+"@"+a.Key+"="+a.Value] = true
			}
		}
	}
	return found
}

func TestOthersPackagesAreRevisedAndConverted(t *testing.T) {
	root, err := archive.ReadTrustFile(testenv.Shared(t, "samples/root.pem"))
	testenv.Check(t, err)
	samples, _ := filepath.Glob(testenv.Shared(t, "samples/good") + "/neo*")
	for _, sample := range samples {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			o := newOffice(t)
			from, err := archive.OpenPath(t.Context(), sample, pki.NewTrust(root...), archive.Options{})
			testenv.Check(t, err)
			defer from.Close()
			follow := func(next string) (before, after string) {
				e := archivetest.New(t)
				_, err := e.AddTrust(root)
				testenv.Check(t, err)
				after = extract(t, e, sample, next)
				return filepath.Join(after, "revisions", strconv.Itoa(len(from.Lineage))), after
			}
			if !strings.Contains(sample, "2022") {
				if _, after := follow(o.revise(from, "똠방각하 😀")); !leaves(t, after+"/metadata.xml")["TitleWords=똠방각하 😀"] && !leaves(t, after+"/metadata.xml")["MainTitle=똠방각하 😀"] {
					t.Error("the title has not changed")
				}
			}
			if from.Format == record.NEO3 {
				return
			}
			before, after := follow(o.convert(from))
			kept := leaves(t, after+"/metadata.xml")
			for leaf := range leaves(t, before+"/metadata.xml") {
				if !kept[leaf] {
					t.Errorf("%s was dropped", leaf)
				}
			}
			isOther := func(path string, _ testenv.Digest) bool {
				return !strings.HasPrefix(path, "originals/") && !strings.HasPrefix(path, "preservation/")
			}
			a, b := testenv.ReadTree(t, before), testenv.ReadTree(t, after)
			maps.DeleteFunc(a, isOther)
			maps.DeleteFunc(b, isOther)
			converted, _ := filepath.Glob(after + "/package/*")
			summary := from.Latest().Summary
			if got := o.open(converted[0], ignoring(from)...).Latest().Summary; !maps.Equal(a, b) || got.ID() != summary.ID() || got.Disclosure != summary.Disclosure ||
				got.Security != summary.Security || got.ViewingScope != summary.ViewingScope || !got.Created.Equal(summary.Created) {
				t.Errorf("%+v became %+v, and %v became %v", summary, got, a, b)
			}
		})
	}
}

// ignoring returns the findings that a sample brings to its conversion, when its root is not trusted.
func ignoring(from *archive.Opened) []string {
	wanted := []string{"error untrusted-signer: Source.neo"}
	for _, f := range from.Findings {
		wanted = append(wanted, "warning "+string(f.Code))
	}
	return wanted
}

func TestReclassifyingReplacesAPlainValue(t *testing.T) {
	o := newOffice(t)
	from := o.open(o.pack(record.NEO3, o.request("title", "a", "ExternalAccessCon", "공개")))
	r := o.request("disclosure", "비공개")
	_, err := o.Revise(t.Context(), from, r)
	testenv.Check(t, err)
	if metadata := testenv.Run(t, "", "unzip", "-p", r.Out, "Metadata.xml"); !from.Latest().Summary.IsOpen() || bytes.Contains(metadata, []byte(">공개")) {
		t.Errorf("%s", metadata)
	}
}
