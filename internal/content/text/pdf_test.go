//go:build unix

package text

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"archivefs/internal/content"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func pdfStream(dictionary, data string) string {
	return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", dictionary, len(data), data)
}

// pdf returns a document of one page. The further objects are numbered from 5.
func pdf(resources, contents string, further ...string) []byte {
	objects := append([]string{
		"<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<<" + resources + ">>>>", pdfStream("", contents),
	}, further...)
	var file, table bytes.Buffer
	file.WriteString("%PDF-1.4\n")
	for i, object := range objects {
		fmt.Fprintf(&table, "%010d 00000 n \n", file.Len())
		fmt.Fprintf(&file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	const end = "xref\n0 %d\n0000000000 65535 f \n%strailer\n<</Size %[1]d/Root 1 0 R>>\nstartxref\n%[3]d\n%%%%EOF\n"
	return fmt.Appendf(file.Bytes(), end, len(objects)+1, &table, file.Len())
}

// cidPDF shows codes in a composite font, below a line in Helvetica.
func cidPDF(encoding, ordering string, codes []byte, further ...string) []byte {
	font := "<</Type/Font/Subtype/Type0/BaseFont/Batang/Encoding" + encoding + "/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/Batang" +
		"/CIDSystemInfo<</Registry(Adobe)/Ordering(" + ordering + ")/Supplement 1>>/FontDescriptor<</Type/FontDescriptor/FontName/Batang/Flags 6>>>>]>>"
	contents := fmt.Sprintf("BT /H 9 Tf 50 800 Td (2024) Tj /K 9 Tf 0 -20 Td <%x> Tj ET", codes)
	return pdf("/Font<</H<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>/K "+font+">>", contents, further...)
}

func TestHeavyPDFEncodings(t *testing.T) {
	if !HasTools() {
		testenv.Lacks(t, "pdftotext with poppler-data")
	}
	toUnicode := pdfStream("", "1 begincodespacerange <0000> <ffff> endcodespacerange 2 beginbfchar <0001> <c608> <0002> <c0b0> endbfchar")
	wantLines(t, extract(t, content.PDF, cidPDF("/Identity-H/ToUnicode 5 0 R", "Identity", []byte{0, 1, 0, 2}, toUnicode)), "2024", "예산")
	// In Adobe-Korea1, the syllables of KS X 1001 begin at 1086.
	wantLines(t, extract(t, content.PDF, cidPDF("/Identity-H", "Korea1", []byte{0x04, 0x3E, 0x04, 0x3F})), "2024", "가각")
	wantLines(t, extract(t, content.PDF, cidPDF("/KSCms-UHC-H", "Korea1", encode(t, korean.EUCKR, "예산똠豫算"))), "2024", "예산똠豫算")
	ucs2 := encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "예산똠豫算")
	wantLines(t, extract(t, content.PDF, cidPDF("/UniKS-UCS2-H", "Korea1", ucs2)), "2024", "예산똠豫算")
}

func TestHeavyPDFWithoutText(t *testing.T) {
	testenv.Command(t, pdfTool)
	wantState(t, extract(t, content.PDF, pdf("", "")), content.Empty, "")
	picture := pdfStream("/Subtype /Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8", "a")
	scan := pdf("/XObject<</I 5 0 R>>", "595 0 0 842 0 0 cm /I Do", picture)
	wantState(t, extract(t, content.PDF, scan), content.Scanned, "")
	wantState(t, extract(t, content.PDF, scan[:len(scan)/3]), content.Damaged, "pdftotext")
	wantState(t, extract(t, content.PDF, fixture.Random(1, 4096)), content.Damaged, "pdftotext")
	wantState(t, extract(t, content.PDF, pdf("", "BT /Lost 9 Tf (budget) Tj ET")), content.Damaged, "finds no text")
	drm := bytes.Replace(scan, []byte("/Root"), []byte("/Encrypt<</Filter/Vendor>>/Root"), 1)
	wantState(t, extract(t, content.PDF, drm), content.Encrypted, "DRM")

	// Without a map to Unicode there are only glyph numbers, of a subset or of a whole font.
	var subset, whole []byte
	for i, r := range []rune(strings.ReplaceAll(koreanProse, " ", ""))[:50] {
		glyph := uint16(r) % 11172
		subset, whole = append(subset, 0, byte(i+1)), append(whole, byte(glyph>>8), byte(glyph))
	}
	wantState(t, extract(t, content.PDF, cidPDF("/Identity-H", "Identity", subset)), content.Damaged, "its text is")
	wantState(t, extract(t, content.PDF, cidPDF("/Identity-H", "Identity", whole)), content.Damaged, "its text is")
}

func TestHeavyPDFThatNeverEnds(t *testing.T) {
	usual := maxPDFSeconds
	t.Cleanup(func() { maxPDFSeconds = usual })
	maxPDFSeconds = 1
	standIn(t, "while :; do :; done")
	wantState(t, extract(t, content.PDF, pdf("", "")), content.OverLimit, "longer than 1 s")
}

// standIn makes a shell script the only pdftotext.
func standIn(t *testing.T, script string) {
	t.Helper()
	dir := t.TempDir()
	testenv.Check(t, os.WriteFile(filepath.Join(dir, pdfTool), []byte("#!/bin/sh\nPATH=/usr/bin:/bin\n"+script), 0o700))
	t.Setenv("PATH", dir)
}

func TestPDFToolMissing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	wantState(t, extract(t, content.PDF, pdf("", "")), content.NeedsTool, "pdftotext is not installed")
	if HasTools() {
		t.Error("HasTools is true without pdftotext")
	}
	// This is what poppler 22.12 does without poppler-data.
	standIn(t, `echo "Syntax Error: Missing language pack for 'Adobe-Korea1' mapping" >&2; echo 2024`)
	wantState(t, extract(t, content.PDF, pdf("", "")), content.NeedsTool, "poppler-data")
	if HasTools() {
		t.Error("HasTools is true without poppler-data")
	}
}

func TestPDFToolIsBounded(t *testing.T) {
	standIn(t, "exec yes budget")
	wantState(t, extract(t, content.PDF, pdf("", "")), content.OverLimit, "8 MiB of text")
	standIn(t, "echo 'Out of memory' >&2; exit 1")
	wantState(t, extract(t, content.PDF, pdf("", "")), content.OverLimit, "512 MiB")
	standIn(t, "exit 127")
	wantState(t, extract(t, content.PDF, pdf("", "")), content.NeedsTool, "could not be run")

	if _, err := os.Stat("/proc/self/stat"); err != nil {
		t.Skip("the rest needs Linux")
	}
	standIn(t, `ulimit -v; cut -d' ' -f5 /proc/$$/stat; ls "$TMPDIR"; head -n1 /dev/stdin`)
	t.Setenv("TMPDIR", t.TempDir())
	wantLines(t, extract(t, content.PDF, pdf("", "")), "524288", strconv.Itoa(syscall.Getpgrp()), "%PDF-1.4")
}
