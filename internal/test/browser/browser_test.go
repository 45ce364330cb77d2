package browser_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/test/browser"
	"archivefs/internal/test/testenv"
)

func TestHeavyAFaultyPageIsFoundOut(t *testing.T) {
	tab := browser.New(t)
	page := `<!doctype html><p style="color: #ccc">faint text</p><input><script>missing()</script>`
	tab.Open(testenv.WriteFile(t, filepath.Join(t.TempDir(), "page.html"), []byte(page)))
	found := strings.Join(append(tab.Violations(), tab.Problems()...), "\n")
	for _, want := range []string{"color-contrast: ", "label: ", "html-has-lang: ", "missing is not defined"} {
		if !strings.Contains(found, want) {
			t.Errorf("%q is not among %s", want, found)
		}
	}
}

// complaints takes the errors that would fail a test.
type complaints struct {
	testing.TB
	text string
}

func (c *complaints) Errorf(format string, args ...any) {
	c.text += fmt.Sprintf(format, args...) + "\n"
}

func TestHeavyAPageThatPrintsBadlyIsFoundOut(t *testing.T) {
	found := &complaints{TB: t}
	tab := browser.New(found)
	page := `<!doctype html><meta charset="utf-8"><style>:root { color-scheme: light dark } @page { size: letter }</style>
<div style="height: 900px; width: 2000px"></div><table><tr><td>top<div style="height: 600px"></div>` + strings.Repeat("bottom<br>", 3) + `</table>
<div style="height: 900px"></div><table><tr><td>` + strings.Repeat("first<br>", 20) + strings.Repeat("last<br>", 20) + `</table>
<details><summary>closed</summary>zzz</details>`
	tab.Open(testenv.WriteFile(t, filepath.Join(t.TempDir(), "page.html"), []byte(page)))
	tab.CheckPrint("faulty")
	for _, want := range []string{"not printed on A4", "wider than the paper", "not printed in black", "letters in print: zzz", "no sheet has the whole row"} {
		if !strings.Contains(found.text, want) {
			t.Errorf("%q is not among %s", want, found.text)
		}
	}
}
