package mount

import (
	"context"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
)

func (n *node) OpendirHandle(ctx context.Context, _ uint32) (fs.FileHandle, uint32, syscall.Errno) {
	dir, ok := n.dirFor(ctx)
	if !ok {
		return nil, 0, syscall.ENOTDIR
	}
	return &openDir{node: n, dir: dir}, 0, 0
}

// openDir lists a folder. An offset is a child's position plus two, for "." and "..", so any can be sought.
type openDir struct {
	node   *node
	dir    fsview.Dir
	offset uint64
	page   []fsview.Child
	// last is the child that was listed last.
	last fsview.Child
}

var _ interface {
	fs.FileLookuper
	fs.FileReaddirenter
	fs.FileSeekdirer
} = (*openDir)(nil)

const dots = 2

func (d *openDir) Readdirent(ctx context.Context) (*fuse.DirEntry, syscall.Errno) {
	if d.offset < dots {
		inode := d.node.EmbeddedInode()
		if _, parent := inode.Parent(); d.offset == 1 && parent != nil {
			inode = parent
		}
		d.offset++
		return &fuse.DirEntry{Name: ".."[:d.offset], Mode: syscall.S_IFDIR, Ino: inode.StableAttr().Ino, Off: d.offset}, 0
	}
	if len(d.page) == 0 {
		after := d.offset - dots
		page, err := ask(ctx, d.dir, func() ([]fsview.Child, error) { return d.dir.List(after) })
		if err != nil {
			return nil, d.node.fail(ctx, access.OpList, "", err)
		}
		if len(page) == 0 {
			return nil, 0
		}
		d.page = page
	}
	child := d.page[0]
	d.last, d.page, d.offset = child, d.page[1:], child.Position+dots
	return &fuse.DirEntry{Name: child.Name, Mode: unixType(child.Type), Ino: child.Ino, Off: d.offset}, 0
}

// Lookup adds a child's attributes to the listing, if they are at hand. Any other child is listed by its name alone,
// so that a mere listing opens no package and writes no summary.html.
func (d *openDir) Lookup(ctx context.Context, name string, out *fuse.EntryOut) (*fs.Inode, syscall.Errno) {
	child := d.last.Node
	if name != d.last.Name || child == nil || fsview.MayWait(child) {
		return nil, syscall.EAGAIN
	}
	return d.node.adopt(ctx, foundNode{child, child.Attr()}, out), 0
}

func (d *openDir) Seekdir(_ context.Context, offset uint64) syscall.Errno {
	d.offset, d.page = offset, nil
	return 0
}
