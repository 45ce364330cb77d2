package pdfa

import (
	"bytes"
	"context"
	_ "embed" // for the prologue
	"regexp"

	"archivefs/internal/advice"
)

//go:embed pdfa.ps
var prologue []byte

func convertPDF(ctx context.Context, j *job) (string, error) {
	return distil(ctx, j, inputName)
}

// distil has Ghostscript write a PDF again as PDF/A-1b.
func distil(ctx context.Context, j *job, pdf string) (string, error) {
	const definitions, output = "pdfa.ps", "copy.pdf"
	if err := j.write(definitions, prologue); err != nil {
		return "", err
	}
	args := []string{
		"-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONERROR", "-sDEVICE=pdfwrite",
		"-dPDFA=1", "-dPDFACompatibilityPolicy=1", "-sColorConversionStrategy=RGB", "-dAutoRotatePages=/None",
		// The reader that was new in release 10.00 garbles the Hangul of a ToUnicode range. Later releases ignore this.
		"-dNEWPDF=false",
		// Pictures lose nothing: a JPEG is passed through, and any other is deflated.
		"-dAutoFilterColorImages=false", "-dColorImageFilter=/FlateEncode", "-dAutoFilterGrayImages=false", "-dGrayImageFilter=/FlateEncode",
		"-sOutputFile=" + output, definitions, pdf,
	}
	made, err := j.run(ctx, ghostscript, output, args...)
	if err != nil {
		return "", err
	}
	// That is the glyph for a character that a font lacks, which PDF/A forbids.
	if bytes.Contains(j.said.data, []byte("uses CID 0")) {
		return "", advice.Wrap(noCopyf(Refused, "it has a character that its fonts cannot show"), advice.InstallFonts)
	}
	hasType3, err := matchesFile(type3Font, made)
	if hasType3 {
		return "", advice.Wrap(noCopyf(Refused, "it has a Type 3 font, whose glyphs Ghostscript may distort"), advice.InstallFonts)
	}
	return made, err
}

// type3Font matches one in Ghostscript's output. For PDF/A-1, release 10.00 writes their outlines at up to three times their size, and their text stays right.
var type3Font = regexp.MustCompile(`/Subtype\s*/Type3\b`)
