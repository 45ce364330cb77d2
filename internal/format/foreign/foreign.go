// Package foreign says what a file or a folder is, when it is of no format that we read.
package foreign

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/record"
)

// Kind is what something is. Its zero value stands for nothing that is known.
type Kind struct {
	// Name has its article, as in "an HWPX document".
	Name string
	// IsPackage is set for what holds records, and is not itself a document.
	IsPackage bool
	Remedy    advice.Remedy
}

func document(name string) Kind { return Kind{Name: name, Remedy: advice.PackDocuments} }

func container(name string) Kind {
	return Kind{Name: name, IsPackage: true, Remedy: advice.AskForKnownFormat}
}

// OfZIP returns the kind of a ZIP, or false if the file is none whose directory can be read.
// It loads the directory, so the caller must know that to be of a bounded size.
func OfZIP(file record.File) (Kind, bool) {
	head := make([]byte, 4)
	_, _ = file.Data.ReadAt(head, 0) // a short file leaves zeros
	if string(head) != "PK\x03\x04" && string(head) != "PK\x05\x06" {
		return Kind{}, false
	}
	archive, err := zip.NewReader(file.Data, file.Size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return Kind{}, false
	}
	var names []string
	for _, f := range archive.File {
		names = append(names, strings.ReplaceAll(f.Name, `\`, "/"))
	}
	kind := ofMediaType(mediaType(archive))
	if kind.Name == "" {
		kind = OfNames(names)
	}
	switch {
	case kind.Name != "":
		return kind, true
	case len(names) == 0:
		return Kind{Name: "an empty ZIP", Remedy: advice.AskForSoundCopy}, true
	case slices.ContainsFunc(names, IsPackageName):
		return Kind{Name: "a ZIP with packages in it", IsPackage: true, Remedy: advice.UnzipFirst}, true
	}
	return document("a ZIP of other files"), true
}

// mediaType returns what a ZIP's mimetype member says.
func mediaType(archive *zip.Reader) string {
	const maxBytes = 200
	i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return f.Name == "mimetype" })
	if i < 0 {
		return ""
	}
	content, err := archive.File[i].Open()
	if err != nil {
		return ""
	}
	defer func() { _ = content.Close() }()
	text, _ := io.ReadAll(io.LimitReader(content, maxBytes))
	return strings.TrimSpace(string(text))
}

func ofMediaType(mediaType string) Kind {
	switch {
	case strings.HasPrefix(mediaType, "application/vnd.etsi.asic-"):
		return container("an ASiC signature container")
	case mediaType == "application/hwp+zip":
		return document("an HWPX document")
	case strings.HasPrefix(mediaType, "application/vnd.oasis.opendocument."):
		return document("an OpenDocument (ODF) file")
	case mediaType == "application/epub+zip":
		return document("an EPUB book")
	}
	return Kind{}
}

// OfNames returns the kind of a ZIP or a folder that has files at these paths.
func OfNames(names []string) Kind {
	has := func(patterns ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			return slices.ContainsFunc(patterns, func(pattern string) bool {
				matched, _ := path.Match(pattern, name) // the patterns are well formed
				return matched
			})
		})
	}
	switch {
	case has("VEOContent.xml", "*/VEOContent.xml"):
		return container("a VERS V3 object")
	case has("METS.xml", "*/METS.xml"):
		return container("an E-ARK or other METS package")
	case has("META-INF/ASiCManifest*.xml", "META-INF/signature*.p7s", "META-INF/signatures*.xml"):
		return container("an ASiC signature container")
	case has("Contents/content.hpf"):
		return document("an HWPX document")
	case has("word/document*.xml"):
		return document("a Word (DOCX) document")
	case has("xl/workbook.*"):
		return document("an Excel (XLSX) workbook")
	case has("ppt/presentation.xml"):
		return document("a PowerPoint (PPTX) presentation")
	}
	return Kind{}
}

// IsPackageName reports whether a file is named as a package is, or as the signature of one.
func IsPackageName(name string) bool {
	name = strings.ToLower(path.Base(name))
	return name == "signature.xml" || slices.Contains([]string{".neo", ".neo3", ".veo", ".aip", ".dip"}, path.Ext(name))
}
