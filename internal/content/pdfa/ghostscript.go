package pdfa

import (
	"context"
	_ "embed" // for the prologue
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
	return j.run(ctx, ghostscript, output, "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONERROR", "-sDEVICE=pdfwrite",
		"-dPDFA=1", "-dPDFACompatibilityPolicy=1", "-sColorConversionStrategy=RGB", "-dAutoRotatePages=/None",
		// The reader that was new in release 10.00 garbles the Hangul of a ToUnicode range. Later releases ignore this.
		"-dNEWPDF=false",
		// Pictures lose nothing: a JPEG is passed through, and any other is deflated.
		"-dAutoFilterColorImages=false", "-dColorImageFilter=/FlateEncode", "-dAutoFilterGrayImages=false", "-dGrayImageFilter=/FlateEncode",
		"-sOutputFile="+output, definitions, pdf)
}
