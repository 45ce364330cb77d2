package pdfa

import (
	"bufio"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"

	"archivefs/internal/advice"
	"archivefs/internal/content"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// application is a part of LibreOffice.
type application struct {
	tool Tool
	// export is its filter for PDF, and native the extension of its own format.
	export, native string
}

var (
	writer  = application{officeTool("Writer", "writer", lang.Text("copies of text, Word and OpenDocument text")), "writer_pdf_Export", "odt"}
	calc    = application{officeTool("Calc", "calc", lang.Text("copies of spreadsheets")), "calc_pdf_Export", "ods"}
	impress = application{officeTool("Impress", "impress", lang.Text("copies of slides")), "impress_pdf_Export", "odp"}
)

var spreadsheets = []content.Format{content.XLSX, content.ODS, content.XLS}

// officeRoute names LibreOffice's reader for each format. Left to guess, it prints any unknown file as text.
func officeRoute(format content.Format) (route, bool) {
	switch format {
	case content.DOCX:
		return writer.reading("MS Word 2007 XML"), true
	case content.ODT:
		return writer.reading("writer8"), true
	case content.DOC:
		return writer.reading("MS Word 97"), true
	case content.RTF:
		return writer.reading("Rich Text Format"), true
	case content.HWP3:
		return writer.reading("writer_MIZI_Hwp_97"), true
	case content.XLSX:
		return calc.reading("Calc MS Excel 2007 XML"), true
	case content.ODS:
		return calc.reading("calc8"), true
	case content.XLS:
		return calc.reading("MS Excel 97"), true
	case content.PPTX:
		return impress.reading("Impress MS PowerPoint 2007 XML"), true
	case content.ODP:
		return impress.reading("impress8"), true
	case content.PPT:
		return impress.reading("MS PowerPoint 97"), true
	}
	return route{}, false
}

func (a application) reading(filter string) route {
	convert := func(ctx context.Context, j *job) (string, error) {
		if err := a.checkNoLinkedPicture(ctx, j, filter); err != nil {
			return "", err
		}
		return a.print(ctx, j, filter)
	}
	reference := func(ctx context.Context, j *job) (string, error) { return a.run(ctx, j, filter, a.native, a.native) }
	return route{tools: []Tool{a.tool}, convert: convert, reference: reference}
}

// linkedPicture matches one in a flat OpenDocument file, where a picture of the document's own has data and no address.
var linkedPicture = regexp.MustCompile(`<[\w:-]*image\s[^>]*xlink:href="[^"]`)

// checkNoLinkedPicture keeps this machine's files out of a copy. No setting stops LibreOffice 7.4 from
// printing a picture that a drawing links to, and that could be a page of a closed record.
func (a application) checkNoLinkedPicture(ctx context.Context, j *job, filter string) error {
	extension := "f" + a.native
	flat, err := a.run(ctx, j, filter, extension, extension)
	if err != nil {
		return err
	}
	linked, err := matchesFile(linkedPicture, flat)
	if linked {
		return advice.Wrap(noCopyf(Refused, "it links to a picture that is not in it"), advice.GiveReadyCopy)
	}
	return err
}

// convertText gives LibreOffice the text in UTF-8, since it would not guess CP949.
func convertText(ctx context.Context, j *job) (string, error) {
	const maxSize = 64 << 20
	data, err := disk.ReadSmall(j.path(inputName), maxSize)
	if err != nil {
		return "", noCopyf(Refused, "%v", err)
	}
	text, err := record.DecodeText(data)
	if err != nil {
		return "", noCopyf(Refused, "%v", err)
	}
	if err := j.write(inputName, []byte(text)); err != nil {
		return "", err
	}
	return writer.print(ctx, j, "Text (encoded):UTF8")
}

// pdfOptions ask for PDF/A-1, with pictures as they are, and with hidden slides and the notes of slides, which are part of the record.
const pdfOptions = `{"SelectPdfVersion":{"type":"long","value":"1"},` +
	`"UseLosslessCompression":{"type":"boolean","value":"true"},"ReduceImageResolution":{"type":"boolean","value":"false"},` +
	`"ExportHiddenSlides":{"type":"boolean","value":"true"},"ExportNotesPages":{"type":"boolean","value":"true"}}`

func (a application) print(ctx context.Context, j *job, filter string) (string, error) {
	pdf, err := a.run(ctx, j, filter, "pdf", "pdf:"+a.export+":"+pdfOptions)
	if err != nil {
		return "", err
	}
	hasType1, err := matchesFile(type1Font, pdf)
	if err != nil {
		return "", err
	}
	if !hasType1 {
		return pdf, claimLevelB(pdf)
	}
	if err := checkInstalled([]Tool{ghostscript}); err != nil {
		return "", err
	}
	return distil(ctx, j, filepath.Base(pdf))
}

// type1Font matches what LibreOffice 7.4 makes of an OpenType font such as Noto CJK. It lacks the CharSet that PDF/A-1 wants (6.3.5), which Ghostscript adds.
var type1Font = regexp.MustCompile(`/Subtype/Type1/`)

func matchesFile(pattern *regexp.Regexp, path string) (bool, error) {
	f, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer f.Close()
	return pattern.MatchReader(bufio.NewReader(f)), nil
}

// settings keep a document from fetching what it links to, and from running macros. Calc and Impress 7.4
// fetch pictures in spite of the first, so the providers of HTTP, WebDAV, FTP, CMIS and GIO are removed too.
const settings = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop><prop oor:name="DisableMacrosExecution"><value>true</value></prop></item>
<item oor:path="/org.openoffice.Office.Writer/Content/Update"><prop oor:name="Link"><value>2</value></prop></item>
<item oor:path="/org.openoffice.Office.Calc/Content/Update"><prop oor:name="Link"><value>1</value></prop></item>
<item oor:path="/org.openoffice.ucb.Configuration/ContentProviders/Local/SecondaryKeys/Office/ProviderData">
<node oor:name="Provider3" oor:op="remove"/><node oor:name="Provider4" oor:op="remove"/><node oor:name="Provider4a" oor:op="remove"/>
<node oor:name="Provider12" oor:op="remove"/><node oor:name="Provider12a" oor:op="remove"/><node oor:name="Provider12b" oor:op="remove"/>
<node oor:name="Provider6" oor:op="remove"/><node oor:name="Provider43" oor:op="remove"/><node oor:name="Provider999" oor:op="remove"/></item>
</oor:items>`

func (a application) run(ctx context.Context, j *job, filter, extension, target string) (string, error) {
	user := filepath.Join(j.profile, "user")
	if err := os.MkdirAll(user, 0o700); err != nil {
		return "", err
	}
	if err := os.WriteFile(filepath.Join(user, "registrymodifications.xcu"), []byte(settings), 0o600); err != nil {
		return "", err
	}
	return j.run(ctx, a.tool, inputName+"."+extension, "--headless", "--norestore", "--nolockcheck", "-env:UserInstallation="+fileURL(j.profile),
		"--infilter="+filter, "--convert-to", target, "--outdir", j.dir, j.path(inputName))
}

var claimsLevelA = regexp.MustCompile(`<pdfaid:conformance>A`)

// claimLevelB lowers the claim of LibreOffice 7.4, which says level A for any input. Level A includes B, and
// adds a sound reading order that nobody has checked. The letter is in plain text, so no offset changes.
func claimLevelB(pdf string) error {
	f, err := os.OpenFile(pdf, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	at := claimsLevelA.FindReaderIndex(bufio.NewReader(f))
	if at != nil {
		_, err = f.WriteAt([]byte("B"), int64(at[1]-1))
	}
	return errors.Join(err, f.Close())
}

// officeTool describes a part that Debian packages by itself. Where the registry is not in its usual place, all parts are taken to be there.
func officeTool(name, module string, purpose lang.Text) Tool {
	find := func() string {
		program := onPath("soffice")()
		registry := filepath.Join(prefixOf(program), "share", "registry")
		if disk.Exists(filepath.Join(registry, "main.xcd")) && !disk.Exists(filepath.Join(registry, module+".xcd")) {
			return ""
		}
		return program
	}
	return Tool{"LibreOffice " + name, purpose, apt("libreoffice-" + module), find}
}
