package identify_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

// checkWithFile also asks file(1) for the media type.
func checkWithFile(t *testing.T, path, want string) {
	t.Helper()
	data := testenv.ReadFile(t, path)
	check(t, path, data, want)
	theirs := strings.TrimSpace(string(testenv.Run(t, "", "file", "--brief", "--mime-type", path)))
	ours, _, _ := strings.Cut(of(path, data).MIME, ";")
	if ours != strings.Replace(theirs, "text/rtf", "application/rtf", 1) {
		t.Errorf("%s is %s, and to file(1) %s", path, ours, theirs)
	}
}

func TestHeavyWhatLibreOfficeWrites(t *testing.T) {
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "text.txt"), []byte("예산 편성 지침\n"))
	testenv.WriteFile(t, filepath.Join(dir, "sheet.csv"), []byte("a,b\n1,2\n"))
	testenv.WriteFile(t, filepath.Join(dir, "slides.fodp"), []byte(`<?xml version="1.0"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:draw="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0"
 office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.presentation">
<office:body><office:presentation><draw:page/></office:presentation></office:body></office:document>`))
	convert := func(from, to string) string {
		testenv.Run(t, dir, "soffice", "-env:UserInstallation=file://"+dir+"/profile", "--headless", "--convert-to", to, "--outdir", "out", from)
		extension, _, _ := strings.Cut(to, ":")
		return filepath.Join(dir, "out", strings.TrimSuffix(from, filepath.Ext(from))+"."+extension)
	}
	for _, c := range []struct{ from, to, want string }{
		{"text.txt", "doc", "doc fmt/40"},
		{"text.txt", "docx", "docx fmt/412"},
		{"text.txt", "rtf", "rtf fmt/355"},
		{"text.txt", `pdf:writer_pdf_Export:{"SelectPdfVersion":{"type":"long","value":"2"}}`, "pdf fmt/477 PDF/A-2b"},
		{"sheet.csv", "xls", "xls fmt/61"},
		{"sheet.csv", "xlsx", "xlsx fmt/214"},
		{"slides.fodp", "ppt", "ppt fmt/126"},
		{"slides.fodp", "pptx", "pptx fmt/215"},
	} {
		checkWithFile(t, convert(c.from, c.to), c.want)
	}
	check(t, "a.docm", testenv.ReadFile(t, convert("text.txt", "docm")), "docx fmt/523")
	// Their version is that of the LibreOffice at hand.
	for from, to := range map[string]string{"text.txt": "odt", "sheet.csv": "ods", "slides.fodp": "odp"} {
		path := convert(from, to)
		got := of(path, testenv.ReadFile(t, path))
		checkWithFile(t, path, to+" "+got.PRONOM)
		if got.PRONOM == "" || !strings.HasPrefix(got.Version, "1.") {
			t.Errorf("%s is %+v", path, got)
		}
	}

	word := testenv.ReadFile(t, filepath.Join(dir, "out", "text.doc"))
	if of("a.doc", word[:len(word)-600]).Broken == "" {
		t.Error("a truncated document is not flagged")
	}
	word[bytes.Index(word, []byte("\xec\xa5"))+11] |= 1 // fEncrypted
	check(t, "a.doc", word, "doc fmt/754 encrypted")
	sheet := testenv.ReadFile(t, filepath.Join(dir, "out", "sheet.xls"))
	copy(sheet[bytes.Index(sheet, []byte("\x09\x08\x10\x00\x00\x06\x05\x00"))+20:], "\x2f\x00") // FilePass follows BOF
	check(t, "a.xls", sheet, "xls fmt/61 encrypted")
	slides := testenv.ReadFile(t, filepath.Join(dir, "out", "slides.ppt"))
	check(t, "a.ppt", bytes.Replace(slides, []byte("\x5f\xc0\x91\xe3"), []byte("\xdf\xc4\xd1\xf3"), 1), "ppt fmt/126 encrypted")
}

func TestHeavyWhatGhostscriptWrites(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct{ name, options, want string }{
		{"a.pdf", "-sDEVICE=pdfwrite -dCompatibilityLevel=1.3", "pdf fmt/17"},
		{"b.pdf", "-sDEVICE=pdfwrite -dCompatibilityLevel=2.0", "pdf fmt/1129"},
		{"c.pdf", "-sDEVICE=pdfwrite -dPDFA=1 -sColorConversionStrategy=RGB", "pdf fmt/354 PDF/A-1b"},
		{"d.pdf", "-sDEVICE=pdfwrite -dPDFA=3 -sColorConversionStrategy=RGB", "pdf fmt/480 PDF/A-3b"},
		{"e.pdf", "-sDEVICE=pdfwrite -dCompatibilityLevel=1.4 -sOwnerPassword=o -sUserPassword=u", "pdf fmt/18 encrypted"},
		{"f.pdf", "-sDEVICE=pdfwrite -dCompatibilityLevel=1.4 -sOwnerPassword=o", "pdf fmt/18"},
		{"a.ps", "-sDEVICE=ps2write", "postscript x-fmt/408"},
		{"a.jpg", "-sDEVICE=jpeg", "jpeg fmt/43"},
		{"a.png", "-sDEVICE=pngmono", "png fmt/12"}, // it has a colour profile
		{"a.tif", "-sDEVICE=tiffg4", "tiff fmt/353"},
		{"a.bmp", "-sDEVICE=bmpmono", "bmp fmt/116"},
		{"a.psd", "-sDEVICE=psdrgb", "psd x-fmt/92"},
	} {
		testenv.Run(t, dir, "gs", strings.Fields("-q -r20 -o "+c.name+" "+c.options+" -c showpage")...)
		checkWithFile(t, filepath.Join(dir, c.name), c.want)
	}
}

func TestHeavyWhatQPDFWrites(t *testing.T) {
	original := testenv.Shared(t, "public/documents/pdfa-1b-pass.pdf")
	rewrite := func(options ...string) []byte {
		return testenv.Run(t, "", "qpdf", append(options, "--allow-weak-crypto", "--warning-exit-0", original, "-")...)
	}
	for _, layout := range []string{"--object-streams=disable", "--object-streams=generate", "--linearize"} {
		data := rewrite(layout)
		check(t, "a.pdf", data, "pdf fmt/354 PDF/A-1b")
		if of("a.pdf", data[:len(data)/2]).Broken == "" {
			t.Errorf("half of a file made with %s is not flagged", layout)
		}
		for _, cipher := range []string{"40", "128", "128 --use-aes=y", "128 --use-aes=y --cleartext-metadata", "256 --force-R5", "256"} {
			for _, password := range []string{"", "secret"} {
				options := append([]string{layout, "--encrypt", password, "owner"}, strings.Fields(cipher+" --")...)
				got := of("a.pdf", rewrite(options...))
				if got.Encrypted != (password != "") || got.Broken != "" {
					t.Errorf("%q gives %+v", options, got)
				}
			}
		}
	}
}
