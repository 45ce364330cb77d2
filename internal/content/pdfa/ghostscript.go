package pdfa

import (
	"bytes"
	"context"
	_ "embed" // for the prologue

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
	made, err := j.run(ctx, ghostscript, output, "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONERROR", "-sDEVICE=pdfwrite",
		"-dPDFA=1", "-dPDFACompatibilityPolicy=1", "-sColorConversionStrategy=RGB", "-dAutoRotatePages=/None",
		// The reader that was new in release 10.00 garbles the Hangul of a ToUnicode range. Later releases ignore this.
		"-dNEWPDF=false",
		// Pictures lose nothing: a JPEG is passed through, and any other is deflated.
		"-dAutoFilterColorImages=false", "-dColorImageFilter=/FlateEncode", "-dAutoFilterGrayImages=false", "-dGrayImageFilter=/FlateEncode",
		"-sOutputFile="+output, definitions, pdf)
	// That is the glyph for a character that a font lacks, which PDF/A forbids.
	if err == nil && bytes.Contains(j.said.data, []byte("uses CID 0")) {
		return "", advice.Wrap(noCopyf(Refused, "it has a character that its fonts cannot show"), advice.InstallFonts)
	}
	return made, err
}
