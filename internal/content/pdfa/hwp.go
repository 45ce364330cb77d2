package pdfa

import (
	"context"
	_ "embed" // for the script
	"os"
	"path/filepath"
)

//go:embed render.mjs
var renderScript []byte

// convertHWP draws each page as SVG, prints them, and makes the PDF conform.
func convertHWP(ctx context.Context, j *job) (string, error) {
	const script, pages = "render.mjs", "pages.html"
	if err := j.write(script, renderScript); err != nil {
		return "", err
	}
	// Optimising the WebAssembly would take several times as long as most documents do.
	html, err := j.run(ctx, node, pages, "--liftoff-only", script, fileURL(rhwp.find()), inputName, pages)
	if err != nil {
		return "", err
	}
	printed, err := printPages(ctx, j, html)
	if err != nil {
		return "", err
	}
	return distil(ctx, j, filepath.Base(printed))
}

// printPages has Chromium print an HTML file.
func printPages(ctx context.Context, j *job, html string) (string, error) {
	const printed = "printed.pdf"
	args := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--disable-extensions", "--user-data-dir=" + j.path("chromium"),
		// The rule holds for addresses as well as names, so nothing can be connected to.
		"--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--no-pdf-header-footer", "--disable-pdf-tagging", "--print-to-pdf=" + j.path(printed),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	return j.run(ctx, chromium, printed, append(args, fileURL(html))...)
}
