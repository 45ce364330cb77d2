//go:build unix

package pdfa

import (
	"archive/zip"
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

func TestHeavyCopiesOfRealHWPFiles(t *testing.T) {
	c := realConverter(t)
	// docs/preserve.md lists these. Each has the text that its copy lacks.
	exceptions := map[string]string{"숨은설명.hwp": "우리는우리다그것은그것이다", "수식.hwp": "수식a"}
	files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "public/hwp"), "*.hwp*"))
	testenv.Check(t, err)
	var copies []string
	for _, file := range files {
		made, err := c.Convert(t.Context(), fileDocument(t, file))
		lost := exceptions[filepath.Base(file)]
		switch {
		case lost != "":
			wantNoCopy(t, err, Refused, lost)
		case err != nil || made.Text.Missing > 0:
			t.Errorf("%s: %+v, %v", file, made.Text, err)
		default:
			copies = append(copies, made.Path)
		}
	}
	wantPDFA(t, append(copies, copyOfSealedSections(t, c)))
}

// copyOfSealedSections converts a document that has a page of A4 with a transparent seal, and then one of A3 on its side.
func copyOfSealedSections(t *testing.T, c *Converter) string {
	t.Helper()
	made, err := c.Convert(t.Context(), document("sealed.hwpx", sealed(t, withWideSection(t, testenv.Shared(t, "public/hwp/Table.hwpx")))))
	testenv.Check(t, err)
	info := testenv.Run(t, "", "pdfinfo", "-l", "9", made.Path)
	if !regexp.MustCompile(`(?s)Pages: +2\n.*1 size: +59[45].* x 84[12].*2 size: +119[01].* x 84[12]`).Match(info) {
		t.Errorf("the pages are not of their own sizes:\n%s", info)
	}
	pictures := testenv.Run(t, "", "pdfimages", "-list", made.Path)
	if *made.Text != (Comparison{Characters: 108}) || bytes.Count(pictures, []byte(" rgb ")) != 1 {
		t.Errorf("want all the text, and one page as a picture: %+v\n%s", made.Text, pictures)
	}
	return made.Path
}

// withWideSection repeats the one section of an HWPX file on other paper.
func withWideSection(t *testing.T, path string) []byte {
	t.Helper()
	from, err := zip.OpenReader(path)
	testenv.Check(t, err)
	defer func() { _ = from.Close() }()
	var members [][2]string
	add := func(name, text string) { members = append(members, [2]string{name, text}) }
	listing := strings.NewReplacer(`secCnt="1"`, `secCnt="2"`, "</opf:spine>", `<opf:itemref idref="section1"/></opf:spine>`,
		"</opf:manifest>", `<opf:item id="section1" href="Contents/section1.xml" media-type="application/xml"/></opf:manifest>`)
	paper := regexp.MustCompile(`<hp:pagePr [^>]*>`)
	for _, member := range from.File {
		data, err := fs.ReadFile(from, member.Name)
		testenv.Check(t, err)
		add(member.Name, listing.Replace(string(data)))
		if member.Name == "Contents/section0.xml" {
			add("Contents/section1.xml", paper.ReplaceAllString(string(data), `<hp:pagePr landscape="NARROWLY" width="84188" height="119056" gutterType="LEFT_ONLY">`))
		}
	}
	return zipped(t, members)
}

// zipped returns a ZIP whose members are given by name and content.
func zipped(t *testing.T, members [][2]string) []byte {
	t.Helper()
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, member := range members {
		out, err := w.CreateHeader(&zip.FileHeader{Name: member[0]})
		testenv.Check(t, err)
		_, err = out.Write([]byte(member[1]))
		testenv.Check(t, err)
	}
	testenv.Check(t, w.Close())
	return file.Bytes()
}

// sealed has @rhwp/core put a red square that is half transparent on the first page.
func sealed(t *testing.T, hwpx []byte) []byte {
	t.Helper()
	seal := image.NewNRGBA(image.Rect(0, 0, 8, 8))
	draw.Draw(seal, seal.Bounds(), image.NewUniform(color.NRGBA{R: 255, A: 128}), image.Point{}, draw.Src)
	var picture bytes.Buffer
	testenv.Check(t, png.Encode(&picture, seal))
	dir := t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "seal.png"), picture.Bytes())
	testenv.WriteFile(t, filepath.Join(dir, "in"), hwpx)
	const script = `import fs from 'node:fs';
		const { initSync, HwpDocument } = await import(process.argv[1]);
		initSync({ module: fs.readFileSync(new URL('rhwp_bg.wasm', process.argv[1])) });
		const document = new HwpDocument(fs.readFileSync('in'));
		const place = { sectionIdx: 0, paraIdx: 1, width: 9000, height: 9000, naturalWidthPx: 8, naturalHeightPx: 8, extension: 'png' };
		document.insertPictureEx(JSON.stringify(place), fs.readFileSync('seal.png'));
		fs.writeFileSync('out', document.exportHwpx());`
	testenv.Run(t, dir, "node", "--liftoff-only", "--input-type=module", "-e", script, fileURL(rhwp.find()))
	return testenv.ReadFile(t, filepath.Join(dir, "out"))
}
