package pack

import (
	"fmt"
	"strings"

	"archivefs/internal/aip"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
)

var templates = map[record.Format]func(record.Level) (pkg, document []string){
	record.NEO2: neo.Template, record.NEO3: neo3.Template, record.AIP: aip.Template,
}

const templateHead = `# Metadata for 'archivectl pack --format %s --meta FILE'. Fill in what you know; what is empty is ignored.
level: %s

`

// Template returns a metadata file with every name that can be set, each with a comment and no value.
func Template(format record.Format, level record.Level) string {
	var out strings.Builder
	fmt.Fprintf(&out, templateHead, format, level)
	for _, f := range draft.Fields {
		if level != record.LevelFile || f.Field != draft.FileID && f.Field != draft.FileTitle {
			fmt.Fprintf(&out, "%s:  # %s\n", f.Field, f.Help)
		}
	}
	pkg, document := templates[format](level)
	if format != record.NEO2 || level != record.LevelFile {
		out.WriteString(`
# Documents may be named here or on the command line. Repeat the item for each.
documents:
  - path:  # from this file's folder
    name:  # if not the file's own
    copy:  # the path of a ready-made preservation copy
    external-id:  # its UniqueID in a logical NEO3
    ` + strings.Join(document, "\n    ") + "\n")
	}
	out.WriteString(`
# The standard's elements. One may also stand at the top by its name or Korean label alone.
# "@Name" sets an attribute, and "@" the text beside it.
` + strings.Join(pkg, "\n") + "\n")
	return out.String()
}
