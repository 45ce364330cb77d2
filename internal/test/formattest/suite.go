package formattest

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// Suite is the tests that every format passes. Those of an interface that the format lacks are left out.
type Suite struct {
	Format format.Format
	// Recognise is the registry's, which must give the format its own packages.
	Recognise func(*record.Source) format.Format
}

// Run runs the suite.
func (s Suite) Run(t *testing.T) {
	t.Helper()
	t.Run("info", s.testInfo)
	t.Run("foreign files", s.testForeignFiles)
	source, ok := s.Format.(format.SchemaSource)
	if ok {
		t.Run("schemas", func(t *testing.T) { testSchemas(t, source) })
	}
	writer, ok := s.Format.(format.Writer)
	if !ok {
		return
	}
	t.Run("template", func(t *testing.T) { testTemplate(t, writer) })
	t.Run("no title", func(t *testing.T) { testNoTitle(t, writer) })
	t.Run("round trip", func(t *testing.T) { s.testRoundTrip(t, writer) })
	t.Run("damage", func(t *testing.T) { s.testDamage(t, writer) })
	t.Run("rights", func(t *testing.T) { testRights(t, writer) })
	if writer.Features().Folder {
		t.Run("folder", func(t *testing.T) { s.testFolder(t, writer) })
	}
	reviser, ok := s.Format.(format.Reviser)
	if ok {
		t.Run("revision", func(t *testing.T) { s.testRevision(t, reviser) })
	}
}

func (s Suite) testInfo(t *testing.T) {
	t.Helper()
	info := s.Format.Info()
	name := string(info.Name)
	if name == "" || name != strings.ToLower(name) || info.Title == "" {
		t.Errorf("%+v needs a name in lower case, and a title", info)
	}
}

func (s Suite) testForeignFiles(t *testing.T) {
	t.Helper()
	for _, data := range []string{"", "P", "%PDF-1.4", "<html/>", string(fixture.Random(1, 5000))} {
		if s.Format.Recognise(sourceOf([]byte(data))) {
			t.Errorf("it recognises %.20q", data)
		}
	}
}

func testSchemas(t *testing.T, source format.SchemaSource) {
	t.Helper()
	for _, xsd := range source.Schemas() {
		root := xsd.Build()
		if xsd.Name == "" || root.Tag != "schema" || len(root.ChildElements()) == 0 {
			t.Errorf("%q is not an XML Schema", xsd.Name)
		}
	}
}

func testTemplate(t *testing.T, writer format.Writer) {
	t.Helper()
	template := writer.Template(record.LevelRecord)
	if len(template.Package) == 0 || len(template.Document) == 0 {
		t.Errorf("the template is %+v", template)
	}
	if !strings.HasPrefix(writer.Extension(), ".") {
		t.Errorf("the extension is %q", writer.Extension())
	}
}

func testNoTitle(t *testing.T, writer format.Writer) {
	t.Helper()
	d := newDraft("")
	d.Settings = nil
	_, err := writeFile(t, func(out format.Output) error { return writer.Write(out, d, format.Options{}) })
	if !draft.IsFault(err) {
		t.Errorf("got %v, want a fault", err)
	}
}

func (s Suite) testRoundTrip(t *testing.T, writer format.Writer) {
	t.Helper()
	data := newPackage(t, writer)
	s.wantRecognised(t, sourceOf(data))
	o := Reader(writer.Read).Read(data).Want(t)
	if o.Format != writer.Info().Name || o.ID == "" || o.Latest().Summary.Title != "지침" {
		t.Errorf("it reads as the %s %q, with %+v", o.Format, o.ID, o.Latest().Summary)
	}
	o.WantDocuments(t, 1, fixture.Document{Name: "originals/" + documentName, Data: documentData()})
}

func (s Suite) testDamage(t *testing.T, writer format.Writer) {
	t.Helper()
	data := newPackage(t, writer)
	for name, damaged := range map[string][]byte{
		"truncated":   data[:len(data)/2],
		"other title": bytes.ReplaceAll(data, []byte("지침"), []byte("결산")),
	} {
		s.wantRecognised(t, sourceOf(damaged))
		o := Reader(writer.Read).Read(damaged)
		if o.Package == nil || !record.Refuses(o.Findings) {
			t.Errorf("%s: the findings are %v", name, o.Findings)
		}
	}
}

func (s Suite) testFolder(t *testing.T, writer format.Writer) {
	t.Helper()
	folder, ok := writer.(format.Folder)
	if !ok {
		t.Fatal("it writes folders, and does not read them")
	}
	members := &memoryFolder{}
	testenv.Check(t, writer.Write(format.Output{Folder: members}, newDraft("지침"), format.Options{}))
	s.wantRecognised(t, &record.Source{Folder: true, Files: members.files})
	Reader(writer.Read).Read(nil, func(src *record.Source) {
		src.Folder = true
		src.Files = members.files
	}).Want(t)

	dir := t.TempDir()
	marks := func(entry fs.DirEntry) bool {
		return folder.MarksFolder(entry, disk.File(filepath.Join(dir, entry.Name())))
	}
	for _, file := range members.files {
		if path.Dir(file.Name) == "." {
			data, err := io.ReadAll(io.NewSectionReader(file.Data, 0, file.Size))
			testenv.Check(t, err)
			testenv.WriteFile(t, filepath.Join(dir, file.Name), data)
		}
	}
	entries, err := os.ReadDir(dir)
	testenv.Check(t, err)
	if !slices.ContainsFunc(entries, marks) {
		t.Errorf("none of %v marks the folder as a package", entries)
	}
}

func (s Suite) testRevision(t *testing.T, reviser format.Reviser) {
	t.Helper()
	data := newPackage(t, reviser)
	first := Reader(reviser.Read).Read(data)
	d := newDraft("개정")
	d.Documents = nil
	revised, err := writeFile(t, func(out format.Output) error {
		return reviser.Revise(out, format.Previous{Source: *sourceOf(data), Package: first.Package}, d)
	})
	testenv.Check(t, err)
	second := Reader(reviser.Read).Read(revised).Want(t)
	if second.ID != first.ID || len(second.Lineage) != 2 || second.Lineage[0] != first.Lineage[0] {
		t.Fatalf("%s %v is followed by %s %v", first.ID, first.Lineage, second.ID, second.Lineage)
	}
	if second.Latest().Summary.Title != "개정" {
		t.Errorf("the title is %q", second.Latest().Summary.Title)
	}
	second.WantDocuments(t, 2, fixture.Document{Name: "originals/" + documentName, Data: documentData()})
}

func (s Suite) wantRecognised(t *testing.T, src *record.Source) {
	t.Helper()
	got := s.Recognise(src)
	if got == nil || got.Info().Name != s.Format.Info().Name {
		t.Errorf("the registry gives the package to %T", got)
	}
}

const documentName = "본문.hwp"

func documentData() []byte { return fixture.Random(2, 3000) }

func newDraft(title string) *draft.Draft {
	id := fixture.Signer()
	data := documentData()
	return &draft.Draft{
		Level:     record.LevelRecord,
		Settings:  []schema.Setting{schema.NewSetting("title", title, "title"), schema.NewSetting("file-id", "F-1", "file-id")},
		Documents: []draft.Document{{Name: documentName, Data: bytes.NewReader(data), Size: int64(len(data)), Modified: fixture.SigningTime}},
		Signer:    &pki.Signer{Key: id.Key, Certificate: id.Certificate, Chain: id.Chain},
		Lock:      &pki.Signer{Key: id.Locker().Key, Certificate: id.Locker().Certificate},
		Now:       fixture.SigningTime,
	}
}

func newPackage(t *testing.T, writer format.Writer) []byte {
	t.Helper()
	data, err := writeFile(t, func(out format.Output) error { return writer.Write(out, newDraft("지침"), format.Options{}) })
	testenv.Check(t, err)
	return data
}

// writeFile returns what write puts in a file.
func writeFile(t *testing.T, write func(format.Output) error) ([]byte, error) {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "package"))
	testenv.Check(t, err)
	defer file.Close()
	err = write(format.Output{File: file})
	return testenv.ReadFile(t, file.Name()), err
}

func sourceOf(data []byte) *record.Source {
	return &record.Source{Files: []record.File{{Part: 1, Name: "package", Size: int64(len(data)), Data: bytes.NewReader(data)}}}
}

// memoryFolder is a format.Sink that keeps the members as a reader takes them.
type memoryFolder struct{ files []record.File }

func (m *memoryFolder) Add(name string, size int64, write func(io.Writer) error) error {
	var data bytes.Buffer
	err := write(&data)
	m.files = append(m.files, record.File{Part: len(m.files) + 1, Name: name, Size: size, Data: bytes.NewReader(data.Bytes())})
	return err
}
