package pack

import (
	"fmt"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/record"
)

const templateHead = `# %s Fill in what you know; what is empty is ignored.
level: %s

`

// Template returns a metadata file with every name that can be set, each with a comment and no value.
func Template(writer format.Writer, level record.Level) string {
	var out strings.Builder
	fmt.Fprintf(&out, templateHead, advice.UseTemplate.With(string(writer.Info().Name)), level)
	for _, f := range draft.Fields {
		if level != record.LevelFile || f.Field != draft.FileID && f.Field != draft.FileTitle {
			fmt.Fprintf(&out, "%s:  # %s\n", f.Field, f.Help)
		}
	}
	elements := writer.Template(level)
	if len(elements.Document) > 0 {
		out.WriteString(`
# Documents may be named here or on the command line. Repeat the item for each.
documents:
  - path:  # from this file's folder
    name:  # if not the file's own
    copy:  # the path of a ready-made preservation copy
    external-id:  # its UniqueID in a logical NEO3
    ` + strings.Join(elements.Document, "\n    ") + "\n")
	}
	out.WriteString(`
# The standard's elements. One may also stand at the top by its name or Korean label alone.
# "@Name" sets an attribute, and "@" the text beside it.
` + strings.Join(elements.Package, "\n") + "\n")
	return out.String()
}
