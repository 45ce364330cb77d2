package pack

import (
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/format/settings"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// ReadMeta adds what a YAML or JSON file says to a request. A relative path in it starts at its own folder.
func (r *Request) ReadMeta(name string) error {
	given, warnings, err := settings.Read(name)
	r.Warnings = append(r.Warnings, warnings...)
	if err == nil {
		given, err = draft.Gather(given)
	}
	if err != nil {
		return err
	}
	r.Undated = true
	for _, s := range given {
		switch {
		case record.IsOneOf(s.Name, "level") && len(s.Items) == 1:
			err = r.SetLevel(s.Items[0].Text, s.Where)
		case record.IsOneOf(s.Name, "documents"):
			for i := 0; err == nil && i < len(s.Items); i++ {
				err = r.addDescribed(s.Items[i], name, s.Where)
			}
		default:
			r.Settings = append(r.Settings, s)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// SetLevel reads the word for a record or a file.
func (r *Request) SetLevel(word string, where lang.Phrase) error {
	switch {
	case record.IsOneOf(word, "record", "건", "기록물건"):
		r.Level = record.LevelRecord
	case record.IsOneOf(word, "file", "철", "기록물철"):
		r.Level = record.LevelFile
	default:
		return draft.Faultf("%s: %q is neither record (건) nor file (철)", where, word)
	}
	return nil
}

func (r *Request) addDescribed(item schema.Item, metaFile string, where lang.Phrase) error {
	doc := Document{Path: item.Text, Where: where}
	for _, s := range item.Children {
		field := doc.field(s.Name)
		if field != nil && len(s.Items) == 1 {
			*field, doc.Where = s.Items[0].Text, s.Where
		} else {
			doc.Settings = append(doc.Settings, s)
		}
	}
	if doc.Path == "" {
		return draft.Faultf("%s: a document has no path", where)
	}
	for _, path := range []*string{&doc.Path, &doc.Copy, &doc.Working, &doc.Redacted} {
		if *path != "" {
			*path = disk.Beside(metaFile, *path)
		}
	}
	r.Documents = append(r.Documents, doc)
	return nil
}

// field returns the field that a metadata file sets by a name, or nil.
func (d *Document) field(name string) *string {
	switch record.Squeeze(name) {
	case "path":
		return &d.Path
	case "copy":
		return &d.Copy
	case "workingcopy":
		return &d.Working
	case "redacted":
		return &d.Redacted
	case "name":
		return &d.Name
	case "externalid":
		return &d.ExternalID
	}
	return nil
}

// Document returns the request's document at a path, which is added if it is not there.
func (r *Request) Document(path string) *Document {
	for i := range r.Documents {
		if r.Documents[i].Path == path || !r.Documents[i].Where.IsZero() && disk.Resolve(r.Documents[i].Path) == disk.Resolve(path) {
			return &r.Documents[i]
		}
	}
	r.Documents = append(r.Documents, Document{Path: path})
	return &r.Documents[len(r.Documents)-1]
}
