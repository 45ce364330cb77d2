// Package fsview is the tree that the mount shows and that extract writes. It knows nothing of FUSE.
package fsview

import (
	"crypto/sha256"
	"encoding/binary"
	"io"
	"io/fs"
	"strings"
	"time"

	"archivefs/internal/access"
)

// Attr describes a node.
type Attr struct {
	// Ino and Gen identify the node. They derive from its path and its object, so they survive a remount.
	// A node's bytes never change: where a path's do, it has a new Gen.
	Ino, Gen uint64
	Mode     fs.FileMode
	Size     int64
	ModTime  time.Time
	// Closed is set for what is not for everyone to read.
	Closed bool
}

// closedIf gives a node that never changes another identity for the time that it is closed.
func (a Attr) closedIf(closed bool) Attr {
	if a.Closed = closed; closed {
		a.Gen = ^a.Gen
	}
	return a
}

// Node is a Dir, a File or a Link.
type Node interface {
	Attr() Attr
}

// Dir is a folder.
type Dir interface {
	Node
	// Lookup finds a child by name, in any normal form. It returns fs.ErrNotExist if there is none.
	Lookup(name string) (Node, error)
	// List returns some of the children after a position, which is 0 at first. It returns none at the end.
	List(after uint64) ([]Child, error)
}

// Child is an entry of a listing.
type Child struct {
	Name string
	// Position stays the same while the folder grows.
	Position uint64
	Ino      uint64
	Type     fs.FileMode
	// Node is what Lookup would give. It is set only where that costs nothing, and is the same for every user.
	Node Node
}

// File is a regular file.
type File interface {
	Node
	Open() (Handle, error)
}

// Link is a symbolic link.
type Link struct {
	attr Attr
	// Target is relative, so it holds wherever the tree is mounted or shared.
	Target string
}

// Attr implements Node.
func (l Link) Attr() Attr { return l.attr }

// newLink returns the link at a path to a package's folder.
func newLink(at, id string, modTime time.Time) Link {
	target := strings.Repeat("../", strings.Count(at, "/")) + packagesDir + "/" + id
	attr := newAttr(fs.ModeSymlink|0o777, at, id, modTime)
	attr.Size = int64(len(target))
	return Link{attr, target}
}

// Handle is an open file. A read gives the admitted bytes or an error.
type Handle interface {
	io.ReaderAt
	Close()
}

const (
	dirMode  = fs.ModeDir | 0o555
	fileMode = 0o444
)

// newAttr makes the attributes of the node at a path. version tells apart the nodes that the path has over time.
func newAttr(mode fs.FileMode, path, version string, modTime time.Time) Attr {
	sum := sha256.Sum256([]byte(path + "\x00" + version))
	// The top bits are clear for programs that keep inode numbers signed, and one is set to stay clear of the root's.
	return Attr{Ino: binary.BigEndian.Uint64(sum[:])>>2 | 1<<61, Gen: binary.BigEndian.Uint64(sum[8:]), Mode: mode, ModTime: modTime}
}

// Personal is a folder whose children depend on who asks. As a Dir it has those for the view's own audience.
type Personal interface {
	Dir
	For(access.Audience) Dir
}
