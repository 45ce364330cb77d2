package pdfa

import (
	"context"
	_ "embed" // for the script
	"os"
	"path/filepath"

	"archivefs/internal/disk"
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
	html, err := j.run(ctx, node, pages, "--liftoff-only", script, fileURL(rhwp.find()), inputName)
	if err != nil {
		return "", err
	}
	if err := flattenTransparentPages(ctx, j); err != nil {
		return "", err
	}
	printed, err := printPages(ctx, j, html)
	if err != nil {
		return "", err
	}
	return distil(ctx, j, filepath.Base(printed))
}

// flattenTransparentPages makes the pictures that the script has asked for. Left to itself, Ghostscript would make them and drop the text.
func flattenTransparentPages(ctx context.Context, j *job) error {
	html := j.path("transparent.html")
	if !disk.Exists(html) {
		return nil
	}
	printed, err := printPages(ctx, j, html)
	if err != nil {
		return err
	}
	_, err = j.run(ctx, ghostscript, "flat-1.png", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=png16m", "-r300",
		"-dTextAlphaBits=4", "-dGraphicsAlphaBits=4", "-sOutputFile=flat-%d.png", filepath.Base(printed))
	return err
}

// printPages has Chromium print an HTML file.
func printPages(ctx context.Context, j *job, html string) (string, error) {
	printed := filepath.Base(html) + ".pdf"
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
