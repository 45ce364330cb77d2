package browser_test

import (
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
