package browser

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/test/testenv"
)

// The area within the margins of A4, in CSS pixels.
const printWidth, printHeight = 672, 986

// printScript gathers the texts that are to be printed: all of them, and those of each row that one sheet can hold.
const printScript = `(height => {
	const textsOf = root => {
		const texts = [], walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
		while (walker.nextNode()) {
			const parent = walker.currentNode.parentElement;
			// A closed details element must be printed too.
			if (parent.checkVisibility() || parent.closest("details:not([open])") && !parent.closest("script")) texts.push(walker.currentNode.data);
		}
		return texts;
	};
	const rows = [...document.querySelectorAll("tr")].filter(row => row.getBoundingClientRect().height < height * 0.9);
	return {all: textsOf(document.body), rows: rows.map(textsOf)};
})`

// CheckPrint fails the test unless the page prints on A4 with all of its text, and with no row cut in two. It returns the printed text.
// The reader prefers the dark scheme, which paper must ignore. The first sheet is saved as a Screenshot is.
func (b *Tab) CheckPrint(name string) string {
	b.t.Helper()
	all, rows := b.layOutForPrint(name)
	file := testenv.WriteFile(b.t, filepath.Join(b.t.TempDir(), "page.pdf"), b.PDF())
	info := string(testenv.Run(b.t, "", "pdfinfo", file))
	if !strings.Contains(info, "(A4)") {
		b.t.Errorf("%s is not printed on A4:\n%s", name, info)
	}
	dir := os.Getenv("SCREENSHOTS")
	if dir != "" {
		testenv.Run(b.t, "", "pdftoppm", "-png", "-r", "90", "-singlefile", file, filepath.Join(dir, name+"-print"))
	}
	text := string(testenv.Run(b.t, "", "pdftotext", "-raw", file, "-"))
	lost := lacking(letters(text), letters(strings.Join(all, " ")))
	if lost != "" {
		b.t.Errorf("%s loses these letters in print: %.200s", name, lost)
	}
	var sheets []string
	for sheet := range strings.SplitSeq(text, "\f") {
		sheets = append(sheets, letters(sheet))
	}
	for _, row := range rows {
		if !slices.ContainsFunc(sheets, func(sheet string) bool { return hasAll(sheet, row) }) {
			b.t.Errorf("%s: no sheet has the whole row %.200q", name, strings.Join(row, " "))
		}
	}
	return text
}

func (b *Tab) layOutForPrint(name string) (all []string, rows [][]string) {
	b.t.Helper()
	b.SetWidth(printWidth)
	b.call("Emulation.setEmulatedMedia", params{"media": "print", "features": []params{{"name": "prefers-color-scheme", "value": "dark"}}}, nil)
	if b.Is(scrollsSideways) {
		b.t.Errorf("%s: the page is wider than the paper", name)
	}
	if !b.Is(`getComputedStyle(document.body).color == "rgb(0, 0, 0)"`) {
		b.t.Errorf("%s: the page is not printed in black", name)
	}
	var texts struct {
		All  []string
		Rows [][]string
	}
	b.Eval(printScript+"("+strconv.Itoa(printHeight)+")", &texts)
	b.SetWidth(Desktop)
	b.SetColorScheme("light")
	return texts.All, texts.Rows
}

// letters returns a text's letters and digits, since a PDF has its own spaces, and a font may lack a sign.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, norm.NFKC.String(text))
}

// lacking returns the letters that wanted has more often than printed. Their order differs where a heading is repeated on each sheet.
func lacking(printed, wanted string) string {
	counts := map[rune]int{}
	for _, r := range printed {
		counts[r]++
	}
	var lost []rune
	for _, r := range wanted {
		counts[r]--
		if counts[r] < 0 {
			lost = append(lost, r)
		}
	}
	return string(lost)
}

func hasAll(sheet string, texts []string) bool {
	return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(sheet, letters(text)) })
}
