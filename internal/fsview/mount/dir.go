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
}

var _ interface {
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
		page, err := await(ctx, func() ([]fsview.Child, error) { return d.dir.List(after) }, nil)
		if err != nil {
			return nil, d.node.fail(ctx, access.OpList, "", err)
		}
		if len(page) == 0 {
			return nil, 0
		}
		d.page = page
	}
	child := d.page[0]
	d.page, d.offset = d.page[1:], child.Position+dots
	return &fuse.DirEntry{Name: child.Name, Mode: unixType(child.Type), Ino: child.Ino, Off: d.offset}, 0
}

func (d *openDir) Seekdir(_ context.Context, offset uint64) syscall.Errno {
	d.offset, d.page = offset, nil
	return 0
}
