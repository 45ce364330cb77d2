package fsview

import (
	"io/fs"
	"path"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

type layoutKey struct {
	admission, at string
	revision      int
	// access is what the standing alone says.
	access access.Revision
}

// layout is the part of a revision's folder that changes only if the package is opened or closed.
type layout struct {
	children []named
	// object and revision are nil, and err is set, when the admission cannot be read.
	object   *archive.Opened
	revision *record.Revision
	err      error
	access   access.Revision
}

func (v *View) layout(r *revision, n int) *layout {
	o := r.object
	key := layoutKey{o.Admission, r.at, r.number, access.OfRevision(r.pkg, o, &record.Package{}, r.number)}
	if l, ok := v.layouts.Get(key); ok {
		return l
	}
	b := &builder{view: v, held: *o, n: n, at: r.at, folders: map[string]*folder{".": {}}}
	var err error
	b.object, err = v.open(o)
	if err != nil {
		// An empty folder would let a copy of the mount succeed without the package.
		judged := access.OfRevision(r.pkg, o, nil, r.number)
		b.closed = judged.Closed
		return &layout{err: err, access: judged, children: []named{{name: "metadata.xml", node: lostFile{b.attr(fileMode, "metadata.xml"), err}}}}
	}
	l := &layout{object: b.object, revision: b.object.Revision(r.number)}
	l.access = access.OfRevision(r.pkg, o, b.object.Package, r.number)
	b.closed = l.access.Closed
	for _, entry := range l.revision.Entries {
		b.addFile(entry.Path(), entry.Content).encrypted = entry.Encrypted
	}
	// The package as received has its other revisions in it.
	b.closed = l.access.ReceivedClosed
	for i, part := range b.object.Parts {
		if strings.HasPrefix(part.Path, store.PackageDir+"/") && v.audience.ListsReceived(l.access) {
			b.addFile(part.ReceivedPath(), b.object.Part(i))
		}
	}
	if v.PortableNames {
		for _, f := range b.folders {
			f.listPortably()
		}
	}
	l.children = b.folders["."].children
	v.layouts.Add(key, l)
	return l
}

type objectKey struct{ id, key, admission string }

// open returns an object, which its revisions share so that its admission is decoded once.
func (v *View) open(o *index.Object) (*archive.Opened, error) {
	key := objectKey{o.ID, o.Key, o.Admission}
	opened, ok := v.objects.Get(key)
	if ok {
		return opened, nil
	}
	err := v.guarded(*o, func() (err error) {
		opened, err = v.source.OpenStored(o)
		return err
	})
	if err != nil {
		return nil, err
	}
	v.objects.Add(key, opened)
	return opened, nil
}

// builder makes the folders of a layout from its files' paths.
type builder struct {
	view   *View
	held   index.Object
	object *archive.Opened
	// n is the revision as the path has it, which may be latest.
	n       int
	at      string
	closed  bool
	folders map[string]*folder
}

func (b *builder) attr(mode fs.FileMode, name string) Attr {
	return newAttr(mode, path.Join(b.at, name), b.held.Admission, b.held.Admitted).closedIf(b.closed)
}

func (b *builder) addFile(name string, content record.Content) *entryFile {
	attr := b.attr(fileMode, name)
	attr.Size = content.Size
	file := &entryFile{attr: attr, builder: b, name: name, content: content}
	b.folder(path.Dir(name)).add(path.Base(name), file)
	return file
}

func (b *builder) folder(name string) *folder {
	if b.folders[name] == nil {
		b.folders[name] = &folder{attr: b.attr(dirMode, name), settled: true}
		b.folder(path.Dir(name)).add(path.Base(name), b.folders[name])
	}
	return b.folders[name]
}
