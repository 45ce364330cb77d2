package identify_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/content"
	"archivefs/internal/content/identify"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func of(name string, data []byte) content.Identity {
	return identify.Of(name, bytes.NewReader(data), int64(len(data)))
}

// brief spells an identity as its format, id, claim and flags.
func brief(id content.Identity) string {
	words := []string{string(id.Format), id.PRONOM, id.PDFA}
	if id.Misnamed {
		words = append(words, "misnamed")
	}
	if id.Encrypted {
		words = append(words, "encrypted")
	}
	if id.Broken != "" {
		words = append(words, "broken")
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

func check(t *testing.T, name string, data []byte, want string) {
	t.Helper()
	got := of(name, data)
	if brief(got) != want {
		t.Errorf("%s (%.30q) is %q, want %q: %+v", name, data, brief(got), want, got)
	}
}

func shared(t *testing.T, name string) []byte {
	t.Helper()
	return testenv.ReadFile(t, testenv.Shared(t, name))
}

// zipOf takes a name and a text for each member.
func zipOf(t testing.TB, pairs ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for pair := range slices.Chunk(pairs, 2) {
		member, err := w.CreateHeader(&zip.FileHeader{Name: pair[0]})
		testenv.Check(t, err)
		_, err = io.WriteString(member, pair[1])
		testenv.Check(t, err)
	}
	testenv.Check(t, w.Close())
	return out.Bytes()
}

func workbook(t testing.TB, password string) []byte {
	t.Helper()
	var out bytes.Buffer
	testenv.Check(t, excelize.NewFile().Write(&out, excelize.Options{Password: password}))
	return out.Bytes()
}

// pdfOf numbers the objects from 1. The first is the catalogue.
func pdfOf(objects ...string) []byte {
	out := "%PDF-1.4\n"
	table := fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(out))
		out += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(nil, "%s%strailer\n<</Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", out, table, len(out))
}

func xmp(properties string) string {
	text := `<rdf:Description xmlns:id="http://www.aiim.org/pdfa/ns/id/">` + properties + `</rdf:Description>`
	return fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", len(text), text)
}

func TestRealHangulDocuments(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Shared(t, "public") + "/*/*.hwp*")
	if len(paths) < 20 {
		t.Fatalf("only %d files", len(paths))
	}
	for _, path := range paths {
		data := testenv.ReadFile(t, path)
		want, version := "hwp5 fmt/1084", "5."
		switch {
		case strings.HasSuffix(path, "x"):
			want, version = "hwpx", "1."
		case strings.HasSuffix(path, "3.0.hwp"):
			want, version = "hwp3 fmt/1083", "3"
		}
		check(t, path, data, want)
		check(t, path+".pdf", data, want+" misnamed")
		got := of(path, data)
		if !strings.HasPrefix(got.Version, version) || got.Proprietary != (want != "hwpx") {
			t.Errorf("%s is %+v", path, got)
		}
	}
}

func TestOtherRealFiles(t *testing.T) {
	for name, want := range map[string]string{
		"public/documents/pdfa-1a-pass.pdf":      "pdf fmt/95 PDF/A-1a",
		"public/documents/pdfa-1b-pass.pdf":      "pdf fmt/354 PDF/A-1b",
		"public/ead/ead.xsd":                     "xml fmt/101",
		"public/hwp/SOURCES.txt":                 "text x-fmt/111",
		"public/kcdsa/ttak.json":                 "json fmt/817",
		"samples/good/neo2-euckr-crlf.neo":       "xml fmt/101",
		"samples/good/neo3-cp949-names.zip":      "zip x-fmt/263",
		"samples/root.pem":                       "text x-fmt/111",
		"cases/lists/total.xlsx":                 "xlsx fmt/214",
		"cases/lists/dates.csv":                  "csv x-fmt/18",
		"cases/packages/deflate64.zip":           "zip x-fmt/263",
		"samples/good/neo3-folder/Signature.xml": "xml fmt/101",
	} {
		check(t, name, shared(t, name), want)
	}
}

func TestEveryTruncationIsFlaggedAndIsNoLie(t *testing.T) {
	for _, name := range []string{"hwp/testHWP-v5b.hwp", "hwp/distribution.hwp", "hwp/수식.hwp", "hwp/Table.hwpx", "documents/pdfa-1b-pass.pdf"} {
		data := shared(t, "public/"+name)
		// An OLE file's last sector may end in padding, and the text of a PDF's last lines is not needed.
		for size := 9; size < len(data)-512; size += 211 {
			got := of(name, data[:size])
			if got.Broken == "" || got.Misnamed || got.Encrypted {
				t.Errorf("%d of the %d bytes of %s are %+v", size, len(data), name, got)
				break
			}
		}
	}
	check(t, "a.hwpx", shared(t, "public/hwp/Table.hwpx")[:5000], "hwpx broken")
	check(t, "a.hwp", shared(t, "public/hwp/testHWP-v5b.hwp")[:60000], "hwp5 fmt/1084 broken")
	check(t, "a.pdf", shared(t, "public/hwp/Table.hwpx")[:40], "zip x-fmt/263 misnamed broken")
}

func TestEncryptedHangulDocuments(t *testing.T) {
	hwp5 := shared(t, "public/hwp/testHWP_5.0.hwp")
	hwp5[bytes.Index(hwp5, []byte("HWP Document File"))+36] |= 2
	check(t, "a.hwp", hwp5, "hwp5 fmt/1084 encrypted")
	hwp3 := shared(t, "public/hwp/testHWP_3.0.hwp")
	hwp3[126] = 1
	check(t, "a.hwp", hwp3, "hwp3 fmt/1083 encrypted")
	locked := []string{"mimetype", "application/hwp+zip", "META-INF/manifest.xml", "<odf:encryption-data/>", "Contents/content.hpf"}
	check(t, "a.hwpx", zipOf(t, append(locked, `<opf:package hpf:distribution="0"/>`)...), "hwpx encrypted")
	check(t, "a.hwpx", zipOf(t, append(locked, `<opf:package hpf:distribution="1"/>`)...), "hwpx")
}

func TestOtherEncryptedDocuments(t *testing.T) {
	check(t, "a.xlsx", workbook(t, ""), "xlsx fmt/214")
	check(t, "a.xlsx", workbook(t, "secret"), "ooxml-encrypted fmt/494 encrypted")
	check(t, "a.hwp", []byte("\x9b DRMONE  This Document is encrypted"), "drm encrypted")
	check(t, "a.odt", zipOf(t, "mimetype", "application/vnd.oasis.opendocument.text",
		"META-INF/manifest.xml", `<m manifest:version="1.2"><manifest:encryption-data/></m>`), "odt fmt/291 encrypted")

	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "a.txt"), []byte("본문"))
	testenv.WriteFile(t, filepath.Join(dir, "to.pem"), fixture.Root().PEM())
	check(t, "a.hwp", testenv.Run(t, dir, "openssl", "cms", "-encrypt", "-aes256", "-in", "a.txt", "-outform", "DER", "to.pem"), "cms-enveloped fmt/670 encrypted")
}

func TestArchivesOfOutsideTools(t *testing.T) {
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "a.pdf"), pdfOf("<<>>"))
	for _, c := range []struct{ command, name, want string }{
		{"zip -0 plain.zip a.pdf", "plain.zip", "zip x-fmt/263"},
		{"zip -P secret locked.zip a.pdf", "locked.zip", "zip x-fmt/263 encrypted"},
		{"7z a -psecret -mem=AES256 aes.zip a.pdf", "aes.zip", "zip x-fmt/263 encrypted"},
		{"7z a -mx0 plain.7z a.pdf", "plain.7z", "7z fmt/484"},
		{"7z a -psecret -mhe locked.7z a.pdf", "locked.7z", "7z fmt/484 encrypted"},
		{"7z a a.gz a.pdf", "a.gz", "gzip x-fmt/266"},
		{"7z a a.bz2 a.pdf", "a.bz2", "bzip2 x-fmt/268"},
		{"7z a a.xz a.pdf", "a.xz", "xz fmt/1098"},
		{"7z a a.tar a.pdf", "a.tar", "tar x-fmt/265"},
	} {
		words := strings.Fields(c.command)
		testenv.Run(t, dir, words[0], words[1:]...)
		check(t, c.name, testenv.ReadFile(t, filepath.Join(dir, c.name)), c.want)
	}
	check(t, "a.7z", testenv.ReadFile(t, filepath.Join(dir, "plain.7z"))[:200], "7z fmt/484 broken")
}

func TestAnArchiveOfDocumentsIsNoDocument(t *testing.T) {
	var out bytes.Buffer
	pdf := pdfOf("<<>>")
	w := tar.NewWriter(&out)
	testenv.Check(t, w.WriteHeader(&tar.Header{Name: "a.pdf", Size: int64(len(pdf))}))
	_, err := w.Write(pdf)
	testenv.Check(t, errors.Join(err, w.Close()))
	check(t, "a.tar", out.Bytes(), "tar x-fmt/265")
	check(t, "a.zip", zipOf(t, "word/notes.txt", "", "a.xlsx", string(workbook(t, ""))), "zip x-fmt/263")
}

func TestAPDFClaimsOnlyWhatItsCatalogueDoes(t *testing.T) {
	claim := xmp("<id:part>2</id:part><id:conformance>U</id:conformance>")
	check(t, "a.pdf", pdfOf("<</Metadata 2 0 R>>", claim), "pdf fmt/478 PDF/A-2u")
	check(t, "a.pdf", pdfOf("<</Metadata 2 0 R>>", xmp("<id:part>4</id:part>")), "pdf fmt/1910 PDF/A-4")
	check(t, "a.pdf", pdfOf("<</Title (\\) /Metadata 2 0 R /Encrypt)>>", claim), "pdf fmt/18")
	check(t, "a.pdf", pdfOf("<</Version /1.7>>"), "pdf fmt/276")
	check(t, "a.pdf", append([]byte("junk\n"), pdfOf("<</Metadata 2 0 R>>", claim)...), "pdf fmt/478 PDF/A-2u")
	check(t, "a.pdf", append(pdfOf("<<>>"), make([]byte, 4000)...), "pdf fmt/18")
	check(t, "a.pdf", append(pdfOf("<<>>"), "2 0 obj\n<</Cut"...), "pdf fmt/18 broken")
	check(t, "a.txt", []byte("A PDF begins with %PDF-1.4.\n"), "text x-fmt/111")
}

func TestText(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.txt", "예산 편성 지침\r\n", "text x-fmt/111"},
		{"a.txt", "MZ세대 공무원 간담회", "text x-fmt/111"},
		{"a.txt", "<붙임>\n1. 계획서", "text x-fmt/111"},
		{"a.txt", "안녕하세요, 여러분\n감사합니다, 끝\n", "text x-fmt/111"},
		{"a.txt", "From: 총무과\nTo: 기록관\n\n본문", "text x-fmt/111"},
		{"a.txt", "도스 시절의 문서\r\n\x1a", "text x-fmt/111"},
		{"a.txt", strings.Repeat("기록", 40_000), "text x-fmt/111"},
		{"a.txt", "a" + strings.Repeat("기록", 40_000), "text x-fmt/111"},
		{"a.txt", "\x01" + strings.Repeat("기록 ", 400), "text x-fmt/111"},
		{"a.csv", "이름,금액\n\"가, 나\",1\n", "csv x-fmt/18"},
		{"a.csv", strings.Repeat("이름,\"금\n액\",비고\n", 9_000), "csv x-fmt/18"},
		{"a.xml", `<?xml version="1.0"?><문서/>`, "xml fmt/101"},
		{"a.xml", `<문서>본문</문서>`, "xml fmt/101"},
		{"a.htm", "<!doctype html><title>제목</title>", "html fmt/471"},
		{"a.htm", `<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN"><HTML>`, "html fmt/100"},
		{"a.html", `<?xml version="1.0"?><!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "x"><html>`, "html fmt/103"},
		{"a.svg", `<?xml version="1.0"?><!-- 그림 --><svg version="1.1"/>`, "svg fmt/92"},
		{"a.json", `{"제목": 1}`, "json fmt/817"},
		{"a.eml", "From: a@example.org\nTo: b@example.org\nMIME-Version: 1.0\n\n본문", "eml fmt/950"},
		{"a.mbox", "From a@example.org Mon Jan 1\nMessage-ID: <1@example.org>\n\n본문", "mbox fmt/720"},
		{"a.mht", "MIME-Version: 1.0\nContent-Type: multipart/related; boundary=a\n\n", "mhtml x-fmt/429"},
		{"a.dxf", "999\nmade\n  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1015\n", "dxf fmt/78"},
	} {
		for charset, to := range map[string]encoding.Encoding{
			"utf-8": unicode.UTF8BOM, "cp949": korean.EUCKR,
			"utf-16le": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16be": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		} {
			data, err := to.NewEncoder().Bytes([]byte(c.text))
			testenv.Check(t, err)
			check(t, c.name, data, c.want)
			check(t, "a.log", data, c.want)
			got := of(c.name, data).MIME
			if string(data) != c.text && !strings.HasSuffix(got, "; charset="+charset) {
				t.Errorf("%.20q in %s is %s", c.text, charset, got)
			}
		}
	}
	bare, err := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte("예산 편성 지침"))
	testenv.Check(t, err)
	check(t, "a.txt", bare, "text x-fmt/111")
	check(t, "a.txt", []byte("caf\xe9 au lait"), "text x-fmt/111")
}

func TestSignatures(t *testing.T) {
	padding := string(make([]byte, 128))
	for _, c := range []struct{ name, start, want string }{
		{"a.rtf", `{\rtf1\ansi\ansicpg949`, "rtf fmt/50"},
		{"a.eps", "%!PS-Adobe-3.0 EPSF-3.0\n", "postscript fmt/124"},
		{"a.jpg", "\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x02", "jpeg fmt/44"},
		{"a.jpg", "\xff\xd8\xff\xe1\x00\x10Exif\x00\x00MM\x90\x00\x00\x07\x00\x00\x00\x040232", "jpeg fmt/1507"},
		{"a.bmp", "BM" + padding[:12] + "\x28\x00\x00\x00", "bmp fmt/116"},
		{"a.webp", "RIFF\x00\x00\x00\x00WEBPVP8L", "webp fmt/567"},
		{"a.heic", "\x00\x00\x00\x18ftypheic", "heif fmt/1101"},
		{"a.emf", "\x01" + padding[:39] + " EMF", "emf"},
		{"a.wav", "RIFF\x00\x00\x00\x00WAVEfmt \x10\x00\x00\x00", "wav fmt/141"},
		{"a.m4a", "\x00\x00\x00\x18ftypM4A ", "mp4 fmt/199"},
		{"a.mp4", "\x00\x00\x00\x18ftyp3gp4", "3gp fmt/357"},
		{"a.mpg", "\x00\x00\x01\xba\x44", "mpeg x-fmt/386"},
		{"a.dwg", "AC1032", "dwg fmt/1395"},
		{"a.pst", "!BDN\x00\x00\x00\x00SM\x17\x00", "pst x-fmt/249"},
		{"a.rar", "Rar!\x1a\x07\x01\x00", "rar fmt/613"},
		{"a.alz", "ALZ\x01", "alz"},
		{"a.egg", "EGGA\x00\x01", "egg"},
		{"a.hwp", "MZ\x90\x00\x03", "exe x-fmt/411 misnamed"},
		{"a.bin", "", "unknown"},
	} {
		check(t, c.name, []byte(c.start+padding), c.want)
	}
}

func TestOnlyANameThatLiesIsFlagged(t *testing.T) {
	var photo, drawing, animation bytes.Buffer
	picture := image.NewGray(image.Rect(0, 0, 8, 8))
	testenv.Check(t, errors.Join(jpeg.Encode(&photo, picture, nil), png.Encode(&drawing, picture), gif.Encode(&animation, picture, nil)))
	for _, c := range []struct {
		data                []byte
		want, honest, lying string
	}{
		{photo.Bytes(), "jpeg fmt/41", "a.jpg a.JPEG a.jpe a 2012.03.04 a.png.bak a.pdf/b", "a.png a.txt a.HWP"},
		{drawing.Bytes(), "png fmt/11", "a.png", "a.jpg"},
		{animation.Bytes(), "gif fmt/4", "a.gif", "a.png"},
		{workbook(t, ""), "xlsx fmt/214", "a.xlsx a.cell a.zip", "a.xls a.docx a.csv"},
		{[]byte("<html><table>"), "html fmt/96", "a.htm a.txt a.jsp", "a.xls a.doc"},
		{[]byte("본문"), "text x-fmt/111", "a.txt a.log a.md a.msg a.csv a.html", "a.hwp a.pdf a.rtf"},
		{fixture.Random(1, 4000), "unknown", "a.dat a.txt a.mp3", "a.hwp a.pdf"},
		{nil, "unknown", "a.txt", "a.hwp"},
	} {
		for name := range strings.FieldsSeq(c.honest) {
			check(t, name, c.data, c.want)
		}
		for name := range strings.FieldsSeq(c.lying) {
			check(t, name, c.data, c.want+" misnamed")
		}
	}
}

// endless is a start, and then a pattern over and over.
type endless struct {
	start, pattern []byte
	read           int
}

func (e *endless) ReadAt(p []byte, offset int64) (int, error) {
	e.read += len(p)
	for i := range p {
		at := offset + int64(i)
		if at < int64(len(e.start)) {
			p[i] = e.start[at]
		} else {
			p[i] = e.pattern[at%int64(len(e.pattern))]
		}
	}
	return len(p), nil
}

func TestReadsAreBounded(t *testing.T) {
	// The list of this one's allocation table is a loop, and claims 4,000 million sectors.
	looped := workbook(t, "secret")[:512]
	binary.LittleEndian.PutUint64(looped[68:], 0xffffffff_00000000)
	for _, e := range []*endless{
		{start: looped, pattern: []byte{0}},
		{start: workbook(t, "secret"), pattern: []byte{1}},
		{start: workbook(t, ""), pattern: []byte("PK\x01\x02")},
		{start: []byte("%PDF-1.4\nxref\n"), pattern: []byte("0 0\n")},
		{start: []byte("%PDF-1.4\nxref\n"), pattern: []byte("0 0\n%startxref 9\n")},
		{pattern: []byte("text\n")},
	} {
		identify.Of("a", e, 64<<30)
		if e.read > identify.ReadLimit {
			t.Errorf("%d bytes were read of %.20q", e.read, e.start)
		}
	}
}

// A package's documents are identified in the process that exports them, so none may cause a panic.
func TestRealFilesWithRandomDamageAreStillIdentified(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"hwp/수식.hwp", "hwp/HeaderFooter.hwpx", "documents/pdfa-1b-pass.pdf"} {
		sound := shared(t, "public/"+name)
		for range 1000 {
			data := bytes.Clone(sound)
			for range 4 {
				// The structure is at both ends. The signature is spared.
				data[8+random.IntN(2000)] = byte(random.Uint32())
				data[len(data)-1-random.IntN(1000)] = byte(random.Uint32())
			}
			got := of(name, data)
			if got.Format == content.Unknown || got.Name == "" {
				t.Fatalf("%s became %+v", name, got)
			}
		}
	}
}

func FuzzOf(f *testing.F) {
	f.Add(workbook(f, "secret"))
	f.Add(zipOf(f, "mimetype", "application/hwp+zip", "version.xml", ` xmlVersion="1.4"`))
	f.Add(pdfOf("<</Metadata 2 0 R /A [(\\051) <4>]>>", xmp("<id:part>1</id:part>")))
	f.Add([]byte("%PDF-1.5\n1 0 obj<</W[1 1 1]/Size 2/Length 6/Root 1 0 R/Encrypt<</Filter/Standard/R 3>>>>stream\n\x01\x09\x00\x02\x00\x00\nstartxref 9"))
	f.Add([]byte("<?xml version='1.0'?><a/>"))
	f.Add([]byte("7z\xbc\xaf\x27\x1c"))
	f.Fuzz(func(t *testing.T, data []byte) {
		got := of("a.hwp", data)
		if !slices.Contains(identify.Formats(), got.Format) || got.Name == "" || len(got.Version) > 30 {
			t.Errorf("%+v", got)
		}
	})
}
