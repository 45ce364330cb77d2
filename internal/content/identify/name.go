package identify

import (
	"path"
	"slices"
	"strings"

	"archivefs/internal/content"
)

const (
	// Any text may go under these, since a fragment of their formats cannot be told from other text, or other programs use them for text.
	textExtensions = "txt log csv xml html htm xhtml json eml msg mbox mht mhtml svg dxf ps eps"
	// The formats of these always show their signature, so unknown content is none of them.
	certainExtensions = "hwp hwpx pdf doc docx xls xlsx ppt pptx odt ods odp jpg jpeg png gif tif tiff"
)

func isListed(word, list string) bool { return slices.Contains(strings.Fields(list), word) }

// isMisnamed reports whether a name's extension belongs to other formats than the one found.
// partial is set if the document could not be read in full.
func isMisnamed(name string, found format, partial bool) bool {
	extension := strings.ToLower(strings.TrimPrefix(path.Ext(strings.TrimSpace(name)), "."))
	switch {
	case isListed(extension, found.extensions), found.traits&wrapper != 0:
		return false
	case found.traits&textual != 0 && isListed(extension, textExtensions):
		return false
	case found.traits&inZIP != 0 && extension == "zip":
		return false
	case found.key == content.Unknown:
		return isListed(extension, certainExtensions)
	}
	// What is left of a container may not show which kind of document it held.
	var container traits
	if partial && (found.key == ole || found.key == zipArchive) {
		container = found.traits & (inOLE | inZIP)
	}
	claimed := false
	for _, f := range table {
		if !isListed(extension, f.extensions) {
			continue
		}
		if f.traits&container != 0 {
			return false
		}
		claimed = true
	}
	return claimed
}
