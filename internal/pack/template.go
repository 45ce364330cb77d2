package pack

import (
	"fmt"
	"io"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// Template returns a metadata file with every name that can be set, each with a comment and no value.
func Template(writer format.Writer, level record.Level, l lang.Language) string {
	var out strings.Builder
	use := advice.UseTemplate.With(string(writer.Info().Name))
	fmt.Fprintf(&out, "# %s\nlevel: %s\n\n", l.Sprintf("%s Fill in what you know; what is empty is ignored.", use), level)
	for _, f := range draft.Fields {
		if f.IsAt(level) {
			fmt.Fprintf(&out, "%s:  # %s\n", f.Field, f.Help.In(l))
		}
	}
	elements := writer.Template(level)
	if len(elements.Document) > 0 {
		out.WriteString("\n" + l.Text(`# Documents may be named here or on the command line. Repeat the item for each.
documents:
  - path:  # from this file's folder
    name:  # if not the file's own
    copy:  # the path of a ready-made preservation copy
    working-copy:  # the path of a working copy (업무활용본), in an AIP
    external-id:  # its UniqueID in a logical NEO3`) + "\n    " + strings.Join(elements.Document, "\n    ") + "\n")
	}
	out.WriteString("\n" + l.Text(`# The standard's elements. One may also stand at the top by its name or Korean label alone.
# "@Name" sets an attribute, and "@" the text beside it.`) + "\n" + strings.Join(elements.Package, "\n") + "\n")
	return out.String()
}

// WriteListTemplate writes an xlsx with the headings of a list, to fill in.
func WriteListTemplate(w io.Writer, writer format.Writer, level record.Level, l lang.Language) error {
	var columns []sheet.FormColumn
	for _, f := range draft.Fields {
		if f.Field != draft.Year && f.IsAt(level) {
			columns = append(columns, sheet.FormColumn{Heading: f.Labels[0], Help: f.Help.In(l), Choices: choicesFor(f.Field)})
		}
	}
	if len(writer.Template(level).Document) > 0 {
		columns = append(columns,
			sheet.FormColumn{Heading: "문서", Help: l.Text("the documents' paths from this list's folder, separated by ;")},
			sheet.FormColumn{Heading: "보존포맷", Help: l.Text("the paths of ready-made preservation copies")})
		if writer.Features().WorkingCopy {
			columns = append(columns, sheet.FormColumn{Heading: "업무활용본", Help: l.Text("the paths of working copies")})
		}
		if writer.Features().Redaction {
			columns = append(columns, sheet.FormColumn{Heading: "공개용사본", Help: l.Text("the paths of redacted copies for the public")})
		}
	}
	return sheet.WriteForm(w, "목록", columns)
}

func choicesFor(field draft.Field) []string {
	switch field {
	case draft.Retention:
		return record.RetentionPeriods
	case draft.Disclosure:
		return record.Disclosures
	case draft.Security:
		return draft.SecurityLevels
	}
	return nil
}
