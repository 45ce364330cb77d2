package fsview

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"time"

	"archivefs/internal/access"
	"archivefs/internal/index"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// latest stands for a package's newest revision, whichever that is.
const latest = 0

// revision is one revision of a package, as it stands now.
type revision struct {
	view   *View
	pkg    *index.Package
	object *index.Object
	number int
	at     string
	layout *layout
}

func revisionPath(id string, n int) string {
	if n == latest {
		return path.Join(packagesDir, id)
	}
	return path.Join(packagesDir, id, "revisions", strconv.Itoa(n))
}

// revision returns fs.ErrNotExist for one that the store lacks, and a Refusal that wraps it for one that the view does not show.
func (v *View) revision(id string, n int) (*revision, error) {
	p, err := v.lookUp(id)
	if err != nil {
		return nil, absent(err)
	}
	r := &revision{view: v, pkg: p, object: p.Latest(), number: p.Latest().Revision(), at: revisionPath(id, n)}
	if n != latest {
		if r.object, r.number = p.Holder(n), n; r.object == nil {
			return nil, fs.ErrNotExist
		}
	}
	r.layout = v.layout(r, n)
	if !v.audience.ListsRevision(r.layout.access) {
		return nil, &Refusal{ID: p.ID, Err: fs.ErrNotExist}
	}
	return r, nil
}

func (r *revision) verdict() store.Outcome {
	if r.layout.err != nil && !r.object.Fixity.Outcome.Bad() {
		return store.Unchecked
	}
	return r.object.Fixity.Outcome
}

// findings returns some of the revision's, as the view's audience may see them.
func (r *revision) findings(all []record.Finding) []record.Finding {
	return r.view.audience.Findings(r.layout.access, all)
}

// listings returns the rows of transfers' lists that name the package, if the view's audience may see them.
func (r *revision) listings() []store.Listing {
	if !r.view.audience.SeesTransfers() {
		return nil
	}
	return r.pkg.Listings()
}

// attr makes the attributes of a file in the revision's folder that the view writes.
func (r *revision) attr(name string, text []byte) Attr {
	at, checked := path.Join(r.at, name), r.object.Fixity.Checked
	attr := newAttr(fileMode, at, "", checked)
	attr.Gen, attr.Size = newAttr(fileMode, at, string(text)+checked.String(), time.Time{}).Gen, int64(len(text))
	return attr.closedIf(r.layout.access.Closed)
}

// revisionDir is packages/<id>, or one of its revisions/<n>.
type revisionDir struct {
	liveFolder
	view *View
	id   string
	n    int
}

func (v *View) revisionDir(id string, n int) Dir {
	return &revisionDir{view: v, id: id, n: n, liveFolder: liveFolder{attr: newAttr(dirMode, revisionPath(id, n), "", time.Time{}), current: func() (Dir, error) {
		r, err := v.revision(id, n)
		if err != nil {
			return nil, err
		}
		f := &folder{attr: Attr{ModTime: r.object.Admitted, Closed: r.layout.access.Closed}, children: slices.Clone(r.layout.children)}
		f.addLazily("fixity.txt", path.Join(r.at, "fixity.txt"), fileMode, r.fixityFile)
		f.addLazily("summary.html", path.Join(r.at, "summary.html"), fileMode, r.summaryFile)
		if n == latest {
			f.addLazily("revisions", path.Join(r.at, "revisions"), dirMode, func() Node { return revisionList{v, id} })
		}
		if !v.audience.ListsReceived(r.layout.access) {
			return partlyHidden{Dir: f, id: id, hidden: []string{store.PackageDir}}, nil
		}
		return f, nil
	}}}
}

// Attr takes the index's word for the latest revision, so that a listing of packages/ opens no object.
func (d *revisionDir) Attr() Attr {
	if d.n != latest {
		return d.liveFolder.Attr()
	}
	attr := d.attr
	p, err := d.view.lookUp(d.id)
	attr.Closed = err != nil || !access.IsOpen(p)
	if err == nil {
		attr.ModTime = p.Latest().Admitted
	}
	return attr
}

func (d *revisionDir) Xattrs() ([]Xattr, error) { return d.view.xattrs(d.id, d.n, "") }
