package mount

import (
	"cmp"
	"context"
	"fmt"
	"io"
	iofs "io/fs"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
)

const blockSize = 4096

// node presents an fsview.Node to the kernel.
type node struct {
	fs.Inode
	*tree
	node fsview.Node
}

// tree is what all nodes share.
type tree struct {
	view *fsview.View
	Options
	shedder
	owner fuse.Owner
}

var _ interface {
	fs.NodeGetattrer
	fs.NodeGetxattrer
	fs.NodeListxattrer
	fs.NodeLookuper
	fs.NodeOpener
	fs.NodeOpendirHandler
	fs.NodeReadlinker
	fs.NodeStatfser
} = (*node)(nil)

// errno reports any failure but a missing name, since EIO alone tells the user nothing.
func (n *node) errno(err error) syscall.Errno {
	//nolint:errorlint // a file of the store that is missing or cannot be read is EIO
	switch err {
	case iofs.ErrNotExist:
		return syscall.ENOENT
	case iofs.ErrPermission:
		return syscall.EACCES
	case errInterrupted:
		return syscall.EINTR
	}
	n.Warn(fmt.Errorf("%s: %w", n.Path(nil), err))
	return syscall.EIO
}

func unixType(mode iofs.FileMode) uint32 {
	switch mode.Type() {
	case iofs.ModeDir:
		return syscall.S_IFDIR
	case iofs.ModeSymlink:
		return syscall.S_IFLNK
	}
	return syscall.S_IFREG
}

func (t *tree) fill(out *fuse.Attr, attr fsview.Attr) {
	permissions := access.Permissions{Mode: attr.Mode.Perm(), GID: t.owner.Gid}
	if attr.Closed {
		permissions = t.Restrict(permissions)
	}
	// A folder's link count is 1, which tells find and others that it does not count subfolders.
	out.Ino, out.Mode, out.Nlink = attr.Ino, unixType(attr.Mode)|uint32(permissions.Mode), 1
	out.Size, out.Blocks, out.Blksize = uint64(attr.Size), uint64(attr.Size+511)/512, readSize
	if attr.Mode.IsDir() {
		out.Blksize = blockSize // the kernel clears a buffer of this size for each part of a listing
	}
	out.SetTimes(&attr.ModTime, &attr.ModTime, &attr.ModTime)
	out.Uid, out.Gid = t.owner.Uid, permissions.GID
}

// ask is await for work on a node. What is in memory is answered at once, since a goroutine costs as much as the request.
func ask[T any](ctx context.Context, node fsview.Node, work func() (T, error)) (T, error) {
	if !fsview.MayWait(node) {
		return work()
	}
	return await(ctx, work, nil)
}

func attrOf(ctx context.Context, node fsview.Node) (fsview.Attr, error) {
	return ask(ctx, node, func() (fsview.Attr, error) { return node.Attr(), nil })
}

func (n *node) Getattr(ctx context.Context, _ fs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	attr, err := attrOf(ctx, n.node)
	if err != nil {
		return n.errno(err)
	}
	n.fill(&out.Attr, attr)
	return 0
}

// dirFor returns the node as a folder, as the caller may see it.
func (n *node) dirFor(ctx context.Context) (fsview.Dir, bool) {
	personal, isPersonal := n.node.(fsview.Personal)
	caller, known := fuse.FromContext(ctx)
	if isPersonal && known {
		return personal.For(n.AudienceOf(access.Caller{UID: caller.Uid, GID: caller.Gid, PID: caller.Pid})), true
	}
	dir, ok := n.node.(fsview.Dir)
	return dir, ok
}

func (n *node) Lookup(ctx context.Context, name string, out *fuse.EntryOut) (*fs.Inode, syscall.Errno) {
	dir, ok := n.dirFor(ctx)
	if !ok {
		return nil, syscall.ENOTDIR
	}
	_, personal := n.node.(fsview.Personal)
	if personal {
		out.SetEntryTimeout(time.Nanosecond) // the kernel would give the name to the next user; zero means the default
	}
	child, err := ask(ctx, dir, func() (foundNode, error) {
		child, err := dir.Lookup(name)
		if err != nil {
			return foundNode{}, err
		}
		return foundNode{child, child.Attr()}, nil
	})
	if err != nil {
		return nil, n.fail(ctx, access.OpLookup, name, err)
	}
	return n.adopt(ctx, child, out), 0
}

type foundNode struct {
	node fsview.Node
	attr fsview.Attr
}

// adopt gives the kernel a child.
func (n *node) adopt(ctx context.Context, child foundNode, out *fuse.EntryOut) *fs.Inode {
	n.count()
	n.fill(&out.Attr, child.attr)
	identity := fs.StableAttr{Mode: unixType(child.attr.Mode), Ino: child.attr.Ino, Gen: child.attr.Gen}
	return n.NewInode(ctx, &node{tree: n.tree, node: child.node}, identity)
}

func (n *node) Readlink(context.Context) ([]byte, syscall.Errno) {
	link, ok := n.node.(fsview.Link)
	if !ok {
		return nil, syscall.EINVAL
	}
	return []byte(link.Target), 0
}

func (n *node) Statfs(ctx context.Context, out *fuse.StatfsOut) syscall.Errno {
	totals, err := await(ctx, n.view.Totals, nil)
	if err != nil {
		return n.errno(err)
	}
	// df hides a filesystem of no blocks.
	*out = fuse.StatfsOut{Bsize: blockSize, Frsize: blockSize, Blocks: uint64(totals.Bytes)/blockSize + 1, Files: totals.Objects + 1, NameLen: 255}
	return 0
}

// Open does not keep the kernel's cache from an earlier open, so each open verifies the store afresh.
func (n *node) Open(ctx context.Context, _ uint32) (fs.FileHandle, uint32, syscall.Errno) {
	file, ok := n.node.(fsview.File)
	if !ok {
		return nil, 0, syscall.EISDIR
	}
	handle, err := await(ctx, file.Open, fsview.Handle.Close)
	if err != nil {
		return nil, 0, n.fail(ctx, access.OpOpen, "", err)
	}
	stored, isStored := file.(fsview.Stored)
	if isStored {
		opening := access.Attempt{Operation: access.OpOpen, Outcome: access.Opened}
		opening.ID, opening.Path = stored.Origin()
		if err := n.record(ctx, opening); err != nil {
			handle.Close()
			return nil, 0, n.errno(err)
		}
	}
	return &openFile{node: n, handle: handle}, fuse.FOPEN_NOFLUSH, 0
}

type openFile struct {
	node   *node
	handle fsview.Handle
	// reads counts those in progress, which may outlast their requests.
	reads sync.WaitGroup
}

// readBuffers are read into in place of a request's own buffer, which go-fuse uses again after the reply.
var readBuffers = sync.Pool{New: func() any { return new([]byte) }}

var _ interface {
	fs.FileReader
	fs.FileReleaser
} = (*openFile)(nil)

// Read fails whole on damage: the kernel would take a short read for the end of the file, and fill in zeros.
func (f *openFile) Read(ctx context.Context, dest []byte, offset int64) (fuse.ReadResult, syscall.Errno) {
	want := int(max(0, min(int64(len(dest)), f.node.node.Attr().Size-offset)))
	f.reads.Add(1)
	buffer, err := await(ctx, func() (*[]byte, error) {
		defer f.reads.Done()
		return f.read(want, offset)
	}, nil)
	if err != nil {
		return nil, f.node.errno(err)
	}
	defer readBuffers.Put(buffer)
	return fuse.ReadResultData(dest[:copy(dest, *buffer)]), 0
}

// read returns one of readBuffers, with size bytes of the file.
func (f *openFile) read(size int, offset int64) (*[]byte, error) {
	buffer := readBuffers.Get().(*[]byte)
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	n, err := f.handle.ReadAt(*buffer, offset)
	if n < size {
		return nil, cmp.Or(err, io.ErrUnexpectedEOF)
	}
	return buffer, nil
}

// Release does not wait for the store: the kernel lets only a few releases and reads ahead be unanswered at once.
func (f *openFile) Release(context.Context) syscall.Errno {
	go func() {
		f.reads.Wait()
		f.handle.Close()
	}()
	return 0
}
