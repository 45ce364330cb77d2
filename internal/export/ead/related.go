package ead

import (
	"cmp"
	"strings"

	"archivefs/internal/index"
	"archivefs/internal/record"
)

// related returns a package's relations, as relatedmaterial has them.
//
// A relation may name a record that is not open, and describe it. So an audience that cannot read such records gets only
// those whose target is found and is open, and gets them in the target's own words.
func (w *writer) related(m member) (texts []string, err error) {
	for _, r := range m.details.Relations {
		if !w.Audience.ReadsClosed() {
			target, err := w.readableTarget(&m.Card, r)
			if err != nil {
				return nil, err
			}
			if target == nil {
				continue
			}
			r.ID, r.Description = target.ID, target.Card.Title
		}
		text := relationText(r)
		if text != "" {
			texts = append(texts, text)
		}
	}
	return distinct(texts), nil
}

func relationText(r record.Relation) string {
	text := cmp.Or(r.ID, r.Description)
	if r.ID != "" && r.Description != "" {
		text += " (" + r.Description + ")"
	}
	if r.Kind == "" {
		return text
	}
	return labelled(r.Kind, text)
}

// readableTarget returns the package that a relation names, or nil if there is none that the audience may read.
// The identifier is a package's id, or is that of a record in the same file or of a file in the same series.
func (w *writer) readableTarget(from *record.Card, r record.Relation) (*index.Package, error) {
	if r.ID == "" {
		return nil, nil
	}
	near := from.Summary
	ids := []string{r.ID}
	switch {
	case record.IsOneOf(r.Kind, "관련건"):
		near.Level, near.RecordID = record.LevelRecord, r.ID
		ids = append(ids, near.ID())
	case strings.HasPrefix(r.Kind, "관련철"):
		near.Level, near.FileID = record.LevelFile, r.ID
		ids = append(ids, near.ID())
	}
	for p, err := range w.archive.Load(ids) {
		if err != nil {
			return nil, err
		}
		if w.Audience.Reads(p) && p.Latest().Format != record.Evidence {
			return p, nil
		}
	}
	return nil, nil
}
