package browser

import (
	"os"

	"archivefs/internal/test/testenv"
)

// axeScript is where the Makefile installs axe-core.
const axeScript = ".tools/axe-core-4.14.1/node_modules/axe-core/axe.min.js"

const scrollsSideways = "document.documentElement.scrollWidth > document.documentElement.clientWidth"

// Violations returns what axe-core's default rules, and those of WCAG 2.2 on targets, find wrong with the page.
func (b *Tab) Violations() (violations []string) {
	b.t.Helper()
	source, err := os.ReadFile(testenv.Root(axeScript))
	if err != nil {
		testenv.Lacks(b.t, axeScript)
	}
	b.Eval(string(source), nil)
	// To preload is to fetch the style sheets again, which a strict policy refuses.
	b.Eval(`axe.run({preload: false, resultTypes: ["violations"], rules: {"target-size": {enabled: true}}})
		.then(result => result.violations.map(v => v.id + ": " + v.nodes[0].html + ": " + v.nodes[0].failureSummary))`, &violations)
	return violations
}

// Check fails the test if the page has logged an error, has a violation or scrolls sideways,
// on a phone in the dark scheme or on a desktop in the light. It takes a Screenshot of each.
func (b *Tab) Check(name string) {
	b.t.Helper()
	b.checkAs(name+"-phone", Phone, "dark")
	b.checkAs(name+"-desktop", Desktop, "light")
	for _, problem := range b.Problems() {
		b.t.Errorf("%s: %s", name, problem)
	}
}

func (b *Tab) checkAs(name string, width int, scheme string) {
	b.t.Helper()
	b.SetWidth(width)
	b.SetColorScheme(scheme)
	b.Screenshot(name)
	if b.Is(scrollsSideways) {
		b.t.Errorf("%s: the page is wider than the window", name)
	}
	for _, violation := range b.Violations() {
		b.t.Errorf("%s: %s", name, violation)
	}
}
