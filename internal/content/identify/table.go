package identify

import "archivefs/internal/content"

// The keys that the code names, besides those of package content.
const (
	xlsb           content.Format = "xlsb"
	encryptedOOXML content.Format = "ooxml-encrypted"
	odg            content.Format = "odg"
	xps            content.Format = "xps"
	epub           content.Format = "epub"
	vsd            content.Format = "vsd"
	vsdx           content.Format = "vsdx"
	postScript     content.Format = "postscript"
	mhtml          content.Format = "mhtml"
	jpeg           content.Format = "jpeg"
	png            content.Format = "png"
	gif            content.Format = "gif"
	bmp            content.Format = "bmp"
	webp           content.Format = "webp"
	svg            content.Format = "svg"
	emf            content.Format = "emf"
	wav            content.Format = "wav"
	ogg            content.Format = "ogg"
	asf            content.Format = "asf"
	mpeg           content.Format = "mpeg"
	mpegTS         content.Format = "mpeg-ts"
	dwg            content.Format = "dwg"
	dxf            content.Format = "dxf"
	eml            content.Format = "eml"
	mbox           content.Format = "mbox"
	msg            content.Format = "msg"
	pst            content.Format = "pst"
	zipArchive     content.Format = "zip"
	sevenZip       content.Format = "7z"
	rar            content.Format = "rar"
	tar            content.Format = "tar"
	ole            content.Format = "ole"
	enveloped      content.Format = "cms-enveloped"
	drm            content.Format = "drm"
)

type traits int

const (
	// proprietary is a format that one vendor defines, and whose documents depend on that vendor's programs.
	proprietary traits = 1 << iota
	textual
	inOLE
	inZIP
	// wrapper is a format that hides a document, and commonly keeps that document's name.
	wrapper
)

type format struct {
	key content.Format
	// name has only words of the name that PRONOM gives each edition, unless the edition has its own.
	name   string
	mime   string
	traits traits
	// extensions are those of an honest name. One that unrelated formats use too, such as db, is left out.
	extensions string
	// signatures are what a document begins with. They are given where the mimetype library has none, or tries it too late.
	signatures []string
	// detectedAs are the mimetype library's names for it.
	detectedAs string
	editions   []edition
}

// edition is a version or a variety of a format, as PRONOM registers it.
type edition struct {
	// mark is what tells it in a document. The edition with none stands for all that are not listed.
	mark                  string
	version, pronom, name string
}

func (e edition) named(name string) edition {
	e.name = name
	return e
}

func marked(mark, version, pronom string) edition {
	return edition{mark: mark, version: version, pronom: pronom}
}

func version(number, pronom string) edition { return marked(number, number, pronom) }

func only(version, pronom string) []edition { return []edition{marked("", version, pronom)} }

func odfEditions(v10, v11, v12, v13, v14 string) []edition {
	return []edition{version("1.0", v10), version("1.1", v11), version("1.2", v12), version("1.3", v13), version("1.4", v14)}
}

func (f format) edition(mark string) (found edition) {
	for _, e := range f.editions {
		switch e.mark {
		case mark:
			return e
		case "":
			found = e
		}
	}
	return found
}

func formatOf(key content.Format) format {
	for _, f := range table {
		if f.key == key {
			return f
		}
	}
	return format{}
}

const (
	ooxmlMIME = "application/vnd.openxmlformats-officedocument."
	odfMIME   = "application/vnd.oasis.opendocument."
	exifName  = "Exchangeable Image File Format (Compressed)"
	// Recorders and phones use these for one another's files.
	isoMediaExtensions = "mp4 m4a m4v mov 3gp"
)

var table = []format{
	// Office documents.
	{key: content.HWP3, name: "Hangul Word Processor Document", mime: "application/x-hwp", traits: proprietary, extensions: "hwp hwt",
		signatures: []string{"HWP Document File V3"}, editions: only("3", "fmt/1083")},
	{key: "hwp2", name: "Hangul Word Processor Document before version 3", mime: "application/x-hwp", traits: proprietary, extensions: "hwp",
		signatures: []string{"HWP Document File V1", "HWP Document File V2"}},
	{key: content.HWP5, name: "Hangul Word Processor Document", mime: "application/x-hwp", traits: proprietary | inOLE, extensions: "hwp hwt",
		editions: only("5", "fmt/1084")},
	{key: content.HWPX, name: "Hangul OWPML Document", mime: "application/hwp+zip", traits: inZIP, extensions: "hwpx hwtx owpml"},
	{key: content.DOC, name: "Microsoft Word Document", mime: "application/msword", traits: proprietary | inOLE, extensions: "doc", editions: []edition{
		version("6.0/95", "fmt/39"), version("97-2003", "fmt/40"), marked("password", "97-2003", "fmt/754")}},
	{key: content.XLS, name: "Microsoft Excel Workbook", mime: "application/vnd.ms-excel", traits: proprietary | inOLE, extensions: "xls xlt", editions: []edition{
		version("5/95", "fmt/59"), marked("97-2003", "8 & 8X", "fmt/61")}},
	{key: content.PPT, name: "Microsoft PowerPoint Presentation", mime: "application/vnd.ms-powerpoint", traits: proprietary | inOLE, extensions: "ppt pps",
		editions: []edition{version("95", "fmt/125"), version("97-2003", "fmt/126")}},
	{key: content.DOCX, name: "Microsoft Word", mime: ooxmlMIME + "wordprocessingml.document", traits: inZIP, extensions: "docx docm dotx dotm", editions: []edition{
		marked("", "2007 onwards", "fmt/412"), marked("macros", "2007 Onwards", "fmt/523"),
		marked("template", "2007 onwards", "fmt/597"), marked("template macros", "2007 onwards", "fmt/599")}},
	{key: content.XLSX, name: "Microsoft Excel", mime: ooxmlMIME + "spreadsheetml.sheet", traits: inZIP, extensions: "xlsx xlsm xltx xltm", editions: []edition{
		marked("", "2007 onwards", "fmt/214"), marked("macros", "2007", "fmt/445"),
		marked("template", "2007 onwards", "fmt/598"), marked("template macros", "2007", "fmt/627")}},
	{key: content.PPTX, name: "Microsoft PowerPoint", mime: ooxmlMIME + "presentationml.presentation", traits: inZIP, extensions: "pptx pptm ppsx ppsm potx potm", editions: []edition{
		marked("", "2007 onwards", "fmt/215"), marked("macros", "2007 Onwards", "fmt/487"), marked("show", "2007", "fmt/629"),
		marked("show macros", "2007", "fmt/630"), marked("template", "2007", "fmt/631"), marked("template macros", "2007", "fmt/632")}},
	{key: xlsb, name: "Microsoft Excel Binary Workbook", mime: "application/vnd.ms-excel.sheet.binary.macroEnabled.12", traits: proprietary | inZIP, extensions: "xlsb",
		editions: only("2007 onwards", "fmt/595")},
	{key: encryptedOOXML, name: "Microsoft Office Encrypted Document", mime: "application/x-ole-storage", traits: proprietary | inOLE,
		extensions: "docx docm dotx dotm xlsx xlsm xltx xltm xlsb pptx pptm ppsx ppsm potx potm vsdx", editions: only("2007 Onwards", "fmt/494")},
	{key: content.ODT, name: "OpenDocument Text", mime: odfMIME + "text", traits: inZIP, extensions: "odt ott",
		editions: odfEditions("fmt/136", "fmt/290", "fmt/291", "fmt/1756", "fmt/2044")},
	{key: content.ODS, name: "OpenDocument Spreadsheet", mime: odfMIME + "spreadsheet", traits: inZIP, extensions: "ods ots",
		editions: odfEditions("fmt/137", "fmt/294", "fmt/295", "fmt/1755", "fmt/2045")},
	{key: content.ODP, name: "OpenDocument Presentation", mime: odfMIME + "presentation", traits: inZIP, extensions: "odp otp",
		editions: odfEditions("fmt/138", "fmt/292", "fmt/293", "fmt/1754", "fmt/2046")},
	{key: odg, name: "OpenDocument Graphics", mime: odfMIME + "graphics", traits: inZIP, extensions: "odg otg",
		editions: odfEditions("fmt/139", "fmt/296", "fmt/297", "fmt/1753", "fmt/2048")},
	{key: content.RTF, name: "Rich Text Format", mime: "application/rtf", traits: proprietary | textual, extensions: "rtf", signatures: []string{`{\rtf`}, editions: []edition{
		marked("", "1.0-1.4", "fmt/45"), version("1.5-1.6", "fmt/50"), version("1.7", "fmt/52"), version("1.8", "fmt/53"), version("1.9", "fmt/355")}},
	{key: vsd, name: "Microsoft Visio", mime: "application/vnd.visio", traits: proprietary | inOLE, extensions: "vsd", editions: only("", "fmt/442")},
	{key: vsdx, name: "Microsoft Visio Drawing", mime: "application/vnd.ms-visio.drawing", traits: proprietary | inZIP, extensions: "vsdx", editions: only("2013", "fmt/924")},

	// Fixed pages.
	{key: content.PDF, name: "Portable Document Format", mime: "application/pdf", extensions: "pdf", editions: []edition{
		version("1.0", "fmt/14"), version("1.1", "fmt/15"), version("1.2", "fmt/16"), version("1.3", "fmt/17"), version("1.4", "fmt/18"),
		version("1.5", "fmt/19"), version("1.6", "fmt/20"), version("1.7", "fmt/276"), version("2.0", "fmt/1129"),
		version("1a", "fmt/95"), version("1b", "fmt/354"), version("2a", "fmt/476"), version("2b", "fmt/477"), version("2u", "fmt/478"),
		version("3a", "fmt/479"), version("3b", "fmt/480"), version("3u", "fmt/481"),
		version("4", "fmt/1910"), version("4e", "fmt/1911"), version("4f", "fmt/1912")}},
	{key: xps, name: "Open XML Paper Specification", mime: "application/oxps", traits: inZIP, extensions: "xps oxps", editions: only("", "fmt/657")},
	{key: epub, name: "ePub", mime: "application/epub+zip", traits: inZIP, extensions: "epub", editions: only("", "fmt/483")},
	{key: postScript, name: "PostScript", mime: "application/postscript", traits: textual, extensions: "ps eps",
		signatures: []string{"%!PS", "%!\n", "%!\r", "\xc5\xd0\xd3\xc6"}, editions: []edition{
			version("2.0", "x-fmt/406"), version("2.1", "x-fmt/407"), version("3.0", "x-fmt/408"), version("3.1", "fmt/501"),
			marked("EPSF-2.0", "2.0", "fmt/123").named("Encapsulated PostScript"), marked("EPSF-3.0", "3", "fmt/124").named("Encapsulated PostScript")}},

	// Text and data.
	{key: content.Plain, name: "Plain Text", mime: "text/plain", traits: textual, extensions: "txt log", editions: only("", "x-fmt/111")},
	{key: content.CSV, name: "Comma Separated Values", mime: "text/csv", traits: textual, extensions: "csv", editions: only("", "x-fmt/18")},
	{key: content.XML, name: "Extensible Markup Language", mime: "text/xml", traits: textual, extensions: "xml", editions: []edition{
		marked("", "1.0", "fmt/101"), version("1.1", "fmt/1776")}},
	{key: content.HTML, name: "Hypertext Markup Language", mime: "text/html", traits: textual, extensions: "html htm xhtml", editions: []edition{
		marked("", "", "fmt/96"), marked("HTML 2.0", "2.0", "fmt/97"), marked("HTML 3.2", "3.2", "fmt/98"), marked("HTML 4.0", "4.0", "fmt/99"),
		marked("HTML 4.01", "4.01", "fmt/100"), version("5", "fmt/471"),
		marked("XHTML 1.0", "1.0", "fmt/102").named("Extensible Hypertext Markup Language"),
		marked("XHTML 1.1", "1.1", "fmt/103").named("Extensible Hypertext Markup Language")}},
	{key: mhtml, name: "MHTML", mime: "multipart/related", traits: textual, extensions: "mht mhtml", editions: only("", "x-fmt/429")},
	{key: content.JSON, name: "JSON", mime: "application/json", traits: textual, extensions: "json", editions: only("", "fmt/817")},
	{key: "mdb", name: "Microsoft Access Database", mime: "application/x-msaccess", traits: proprietary, extensions: "mdb",
		signatures: []string{"\x00\x01\x00\x00Standard Jet DB"}},
	{key: "accdb", name: "Microsoft Access Database", mime: "application/x-msaccess", traits: proprietary, extensions: "accdb",
		signatures: []string{"\x00\x01\x00\x00Standard ACE DB"}, editions: only("2007", "fmt/275")},
	{key: "sqlite", name: "SQLite Database", mime: "application/vnd.sqlite3", extensions: "sqlite", detectedAs: "application/vnd.sqlite3", editions: only("3", "fmt/729")},
	{key: "dbf", name: "dBASE Database", mime: "application/x-dbf", extensions: "dbf", detectedAs: "application/x-dbf"},

	// Images.
	{key: jpeg, name: "JPEG", mime: "image/jpeg", extensions: "jpg jpeg jpe jfif", detectedAs: "image/jpeg", editions: []edition{
		marked("", "", "fmt/41"), version("1.00", "fmt/42"), version("1.01", "fmt/43"), version("1.02", "fmt/44"),
		marked("0200", "2.0", "x-fmt/398").named(exifName), marked("0210", "2.1", "x-fmt/390").named(exifName), marked("0220", "2.2", "x-fmt/391").named(exifName),
		marked("0221", "2.21", "fmt/645").named(exifName), marked("023", "2.3.x", "fmt/1507").named(exifName)}},
	{key: png, name: "Portable Network Graphics", mime: "image/png", extensions: "png", detectedAs: "image/png", editions: []edition{
		version("1.0", "fmt/11"), version("1.1", "fmt/12"), version("1.2", "fmt/13")}},
	{key: gif, name: "Graphics Interchange Format", mime: "image/gif", extensions: "gif", detectedAs: "image/gif", editions: []edition{
		version("87a", "fmt/3"), version("89a", "fmt/4")}},
	{key: "tiff", name: "Tagged Image File Format", mime: "image/tiff", extensions: "tif tiff", detectedAs: "image/tiff", editions: only("", "fmt/353")},
	{key: "bigtiff", name: "BigTIFF", mime: "image/tiff", extensions: "tif tiff", signatures: []string{"II+\x00\x08\x00", "MM\x00+\x00\x08"}, editions: only("", "fmt/1917")},
	{key: bmp, name: "Windows Bitmap", mime: "image/bmp", extensions: "bmp", detectedAs: "image/bmp", editions: []edition{
		marked("40", "3.0", "fmt/116"), marked("108", "4.0", "fmt/118"), marked("124", "5.0", "fmt/119")}},
	{key: "jp2", name: "JPEG 2000", mime: "image/jp2", extensions: "jp2", detectedAs: "image/jp2", editions: only("", "x-fmt/392")},
	{key: webp, name: "WebP", mime: "image/webp", extensions: "webp", detectedAs: "image/webp", editions: []edition{
		marked("VP8 ", "Lossy", "fmt/566"), marked("VP8L", "Lossless", "fmt/567"), marked("VP8X", "Extended", "fmt/568")}},
	{key: "heif", name: "High Efficiency Image File Format", mime: "image/heif", extensions: "heic heif avif",
		detectedAs: "image/heic image/heif image/heic-sequence image/heif-sequence", editions: only("", "fmt/1101")},
	{key: "avif", name: "AV1 Image File Format", mime: "image/avif", extensions: "avif", detectedAs: "image/avif", editions: only("", "fmt/2062")},
	{key: "psd", name: "Adobe Photoshop", mime: "image/vnd.adobe.photoshop", traits: proprietary, extensions: "psd", detectedAs: "image/vnd.adobe.photoshop",
		editions: only("", "x-fmt/92")},
	{key: svg, name: "Scalable Vector Graphics", mime: "image/svg+xml", traits: textual, extensions: "svg", editions: []edition{
		version("1.0", "fmt/91"), version("1.1", "fmt/92")}},
	{key: "wmf", name: "Windows Metafile", mime: "image/wmf", traits: proprietary, extensions: "wmf",
		signatures: []string{"\xd7\xcd\xc6\x9a", "\x01\x00\x09\x00\x00\x03"}, editions: only("", "x-fmt/119")},
	{key: emf, name: "Windows Enhanced Metafile", mime: "image/emf", traits: proprietary, extensions: "emf"},

	// Sound and video.
	{key: wav, name: "Waveform Audio", mime: "audio/wav", extensions: "wav", detectedAs: "audio/wav", editions: []edition{
		marked("", "", "fmt/6"), marked("16", "", "fmt/141"), marked("18", "", "fmt/142"), marked("40", "", "fmt/143")}},
	{key: "mp3", name: "MPEG Audio Layer 3", mime: "audio/mpeg", extensions: "mp3 aac", detectedAs: "audio/mpeg", editions: only("", "fmt/134")},
	{key: "aac", name: "Audio Data Transport Stream", mime: "audio/aac", extensions: "aac", detectedAs: "audio/aac", editions: only("", "fmt/1812")},
	{key: "flac", name: "Free Lossless Audio Codec", mime: "audio/flac", extensions: "flac", detectedAs: "audio/flac", editions: only("1.2.1", "fmt/279")},
	{key: ogg, name: "Ogg", mime: "application/ogg", extensions: "ogg oga ogv opus", detectedAs: "application/ogg", editions: []edition{
		marked("", "", "fmt/944"), marked("\x01vorbis", "", "fmt/203"), marked("\x80theora", "", "fmt/945"), marked("OpusHea", "", "fmt/946")}},
	{key: "amr", name: "Adaptive Multi-Rate Audio", mime: "audio/amr", extensions: "amr", signatures: []string{"#!AMR\n"}, editions: only("", "fmt/356")},
	{key: asf, name: "Advanced Systems Format", mime: "application/vnd.ms-asf", traits: proprietary, extensions: "asf wmv wma", detectedAs: "video/x-ms-asf", editions: []edition{
		marked("", "", "fmt/131"), marked("audio", "", "fmt/132").named("Windows Media Audio"), marked("video", "", "fmt/133").named("Windows Media Video")}},
	{key: "mp4", name: "MPEG-4 Media File", mime: "video/mp4", extensions: isoMediaExtensions + " aac", detectedAs: "video/mp4", editions: only("", "fmt/199")},
	{key: "mov", name: "QuickTime", mime: "video/quicktime", extensions: isoMediaExtensions, detectedAs: "video/quicktime", editions: only("", "x-fmt/384")},
	{key: "3gp", name: "3GPP Audio/Video File", mime: "video/3gpp", extensions: isoMediaExtensions, detectedAs: "video/3gpp", editions: only("", "fmt/357")},
	{key: "avi", name: "Audio/Video Interleaved Format", mime: "video/x-msvideo", extensions: "avi", detectedAs: "video/x-msvideo", editions: only("", "fmt/5")},
	{key: mpeg, name: "MPEG Video", mime: "video/mpeg", extensions: "mpg mpeg vob", detectedAs: "video/mpeg", editions: []edition{
		marked("1", "", "x-fmt/385").named("MPEG-1 Program Stream"), marked("2", "", "x-fmt/386").named("MPEG-2 Program Stream")}},
	{key: mpegTS, name: "MPEG-2 Transport Stream", mime: "video/mp2t", extensions: "m2ts mts mpg mpeg", editions: only("", "fmt/585")},
	{key: "mkv", name: "Matroska", mime: "video/matroska", extensions: "mkv mka webm", detectedAs: "video/matroska", editions: only("1-4", "fmt/569")},
	{key: "webm", name: "WebM", mime: "video/webm", extensions: "webm mkv", detectedAs: "video/webm", editions: only("", "fmt/573")},
	{key: "flv", name: "Macromedia FLV", mime: "video/x-flv", traits: proprietary, extensions: "flv", detectedAs: "video/x-flv", editions: only("1", "x-fmt/382")},
	{key: "swf", name: "Macromedia Flash", mime: "application/x-shockwave-flash", traits: proprietary, extensions: "swf", detectedAs: "application/x-shockwave-flash"},

	// Drawings and maps.
	{key: dwg, name: "AutoCAD Drawing", mime: "image/vnd.dwg", traits: proprietary, extensions: "dwg", detectedAs: "image/vnd.dwg", editions: []edition{
		marked("AC1006", "R10", "fmt/31"), marked("AC1009", "R11/12", "fmt/32"), marked("AC1012", "R13", "fmt/33"), marked("AC1014", "R14", "fmt/34"),
		marked("AC1015", "2000-2002", "fmt/35"), marked("AC1018", "2004-2005", "fmt/36"), marked("AC1021", "2007-2008", "x-fmt/455"),
		marked("AC1024", "2010/2011/2012", "fmt/434"), marked("AC1027", "2013/2014", "fmt/531"), marked("AC1032", "2018/2019/2020/2021", "fmt/1395")}},
	{key: dxf, name: "Drawing Interchange Format", mime: "image/vnd.dxf", traits: proprietary | textual, extensions: "dxf",
		signatures: []string{"AutoCAD Binary DXF\r\n\x1a\x00"}, editions: []edition{
			marked("", "Generic", "fmt/63"), marked("binary", "Generic", "fmt/1394"),
			marked("AC1006", "R10", "fmt/74"), marked("AC1009", "R11/12", "fmt/75"), marked("AC1012", "R13", "fmt/76"), marked("AC1014", "R14", "fmt/77"),
			marked("AC1015", "2000-2002", "fmt/78"), marked("AC1018", "2004/2005/2006", "fmt/79"), marked("AC1021", "2007/2008/2009", "fmt/433"),
			marked("AC1024", "2010/2011/2012", "fmt/435"), marked("AC1027", "2013/2014/2015/2016/2017", "fmt/532"), marked("AC1032", "2018/2019/2020", "fmt/1389")}},
	{key: "shp", name: "ESRI Shapefile", mime: "application/vnd.shp", extensions: "shp", detectedAs: "application/vnd.shp", editions: only("", "x-fmt/235")},

	// Mail.
	{key: eml, name: "Internet Message Format", mime: "message/rfc822", traits: textual, extensions: "eml", editions: []edition{
		marked("", "", "fmt/278"), version("1.0", "fmt/950").named("MIME Email")}},
	{key: mbox, name: "MBOX", mime: "application/mbox", traits: textual, extensions: "mbox", editions: only("", "fmt/720")},
	{key: msg, name: "Microsoft Outlook Email Message", mime: "application/vnd.ms-outlook", traits: proprietary | inOLE, extensions: "msg", editions: only("97-2003", "x-fmt/430")},
	{key: pst, name: "Microsoft Outlook Personal Folders", mime: "application/vnd.ms-outlook", traits: proprietary, extensions: "pst", signatures: []string{"!BDN"},
		editions: []edition{marked("ANSI", "1997-2002", "x-fmt/248"), marked("", "2003-2007", "x-fmt/249")}},

	// Archives and wrappers.
	{key: zipArchive, name: "ZIP", mime: "application/zip", traits: inZIP, extensions: "zip", editions: only("", "x-fmt/263")},
	{key: sevenZip, name: "7Zip", mime: "application/x-7z-compressed", extensions: "7z", signatures: []string{"7z\xbc\xaf\x27\x1c"}, editions: only("", "fmt/484")},
	{key: rar, name: "RAR Archive", mime: "application/vnd.rar", traits: proprietary, extensions: "rar", signatures: []string{"Rar!\x1a\x07"},
		editions: []edition{version("2.0", "x-fmt/264"), version("2.9", "fmt/411"), version("5.0", "fmt/613")}},
	{key: "alz", name: "ALZip ALZ Archive", mime: "application/x-alz-compressed", traits: proprietary, extensions: "alz", signatures: []string{"ALZ\x01"}},
	{key: "egg", name: "ALZip EGG Archive", mime: "application/x-egg", traits: proprietary, signatures: []string{"EGGA\x00\x01"}},
	{key: tar, name: "Tape Archive Format", mime: "application/x-tar", extensions: "tar", detectedAs: "application/x-tar", editions: only("", "x-fmt/265")},
	{key: "gzip", name: "GZIP", mime: "application/gzip", extensions: "gz tgz", signatures: []string{"\x1f\x8b\x08"}, editions: only("", "x-fmt/266")},
	{key: "bzip2", name: "BZIP2", mime: "application/x-bzip2", extensions: "bz2", detectedAs: "application/x-bzip2", editions: only("", "x-fmt/268")},
	{key: "xz", name: "XZ", mime: "application/x-xz", extensions: "xz", detectedAs: "application/x-xz", editions: only("", "fmt/1098")},
	{key: enveloped, name: "PKCS #7 Cryptographic Message", mime: "application/pkcs7-mime", traits: wrapper, editions: only("", "fmt/670")},
	{key: "cms-signed", name: "PKCS #7 Cryptographic Message", mime: "application/pkcs7-signature", detectedAs: "application/pkcs7-signature", editions: only("", "fmt/670")},
	// Fasoo, SoftCamp and MarkAny.
	{key: drm, name: "Document under DRM", mime: "application/octet-stream", traits: proprietary | wrapper,
		signatures: []string{"\x9b DRMONE", "<!-- FasooSecureContainer", "SCDSA00", "<DOCUMENT SAFER"}},
	{key: "exe", name: "Windows Portable Executable", mime: "application/vnd.microsoft.portable-executable", traits: proprietary, extensions: "exe dll",
		detectedAs: "application/vnd.microsoft.portable-executable", editions: only("", "x-fmt/411")},
	{key: ole, name: "OLE2 Compound Document", mime: "application/x-ole-storage", traits: proprietary | inOLE, editions: only("", "fmt/111")},
	{key: content.Unknown, name: "Unknown format", mime: "application/octet-stream"},
}
