package fsview

import (
	"io/fs"
	"path"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/content"
	"archivefs/internal/index/fulltext"
)

const textDir = analysis.TextFolder

// textList is text/. It has a folder for each package of packages/, so that it tells nothing of a closed record's documents.
type textList struct{ packages packageList }

func (l textList) Attr() Attr {
	return newAttr(dirMode, textDir, "", l.packages.Attr().ModTime)
}

func (l textList) List(after uint64) ([]Child, error) {
	children, err := l.packages.List(after)
	for i, child := range children {
		children[i].Ino = newAttr(dirMode, path.Join(textDir, child.Name), "", l.packages.archive.Created()).Ino
	}
	return children, err
}

func (l textList) Lookup(name string) (Node, error) {
	p, err := l.packages.lookUp(name)
	if err != nil {
		return nil, absent(err)
	}
	return textFolder{l.packages.View, p.ID}, nil
}

// textFolder is text/<id>, with a file for each document whose text has been taken.
type textFolder struct {
	view *View
	id   string
}

func (f textFolder) Attr() Attr {
	attr := newAttr(dirMode, path.Join(textDir, f.id), "", f.view.archive.Created())
	p, err := f.view.lookUp(f.id)
	attr.Closed = err != nil || !access.IsOpen(p)
	if err == nil {
		attr.ModTime = p.Latest().Admitted
	}
	return attr
}

func (f textFolder) current() (*folder, error) {
	p, err := f.view.lookUp(f.id)
	if err != nil {
		return nil, absent(err)
	}
	documents, _, err := f.view.analysis.Results(p)
	var paths []string
	for _, d := range documents {
		paths = append(paths, d.Path)
	}
	dir := &folder{}
	for i, name := range analysis.TextNames(paths) {
		if documents[i].Text == content.Extracted {
			at := path.Join(textDir, p.ID, name)
			attr := newAttr(fileMode, at, documents[i].SHA256, p.Latest().Admitted).closedIf(!access.IsOpen(p))
			attr.Size = documents[i].TextSize
			dir.add(name, &documentText{attr: attr, view: f.view, id: p.ID, at: at, document: documents[i]})
		}
	}
	return dir, err
}

func (f textFolder) Lookup(name string) (Node, error) {
	dir, err := f.current()
	if err != nil {
		return nil, err
	}
	return dir.Lookup(name)
}

func (f textFolder) List(after uint64) ([]Child, error) {
	dir, err := f.current()
	if err != nil {
		return nil, err
	}
	return dir.List(after)
}

// documentText is a file of text/<id>.
type documentText struct {
	attr     Attr
	view     *View
	id, at   string
	document fulltext.Document
}

func (f *documentText) Attr() Attr { return f.attr }

// Origin implements Stored, so that the access log has these openings too.
func (f *documentText) Origin() (id, path string) { return f.id, f.at }

func (f *documentText) Open() (Handle, error) {
	// The record may have been closed, or disposed of, since the file was looked up.
	p, err := f.view.lookUp(f.id)
	if err != nil {
		return nil, absent(err)
	}
	if !f.attr.Closed && !f.view.audience.ReadsText(p) {
		return nil, &Refusal{ID: p.ID, Err: fs.ErrPermission}
	}
	body, err := f.view.analysis.Text(f.id, &f.document)
	if err != nil {
		return nil, err
	}
	return bodyHandle{strings.NewReader(body)}, nil
}

type bodyHandle struct{ *strings.Reader }

func (bodyHandle) Close() {}
