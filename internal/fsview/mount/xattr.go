package mount

import (
	"cmp"
	"context"
	"strings"
	"syscall"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
)

func (n *node) xattrs(ctx context.Context) ([]fsview.Xattr, syscall.Errno) {
	described, ok := n.node.(fsview.Described)
	if !ok {
		return nil, 0
	}
	all, err := await(ctx, described.Xattrs, nil)
	if err != nil {
		return nil, n.fail(ctx, access.OpXattr, "", err)
	}
	return all, 0
}

// answer gives a value, or with ERANGE the room that it needs.
func answer(dest []byte, value string) (uint32, syscall.Errno) {
	if copy(dest, value) < len(value) {
		return uint32(len(value)), syscall.ERANGE
	}
	return uint32(len(value)), 0
}

func (n *node) Getxattr(ctx context.Context, name string, dest []byte) (uint32, syscall.Errno) {
	if !strings.HasPrefix(name, "user.") {
		return 0, syscall.ENOTSUP // after ENODATA, ls would ask every other file for its ACL and its label too
	}
	all, errno := n.xattrs(ctx)
	for _, x := range all {
		if x.Name == name {
			return answer(dest, x.Value)
		}
	}
	return 0, cmp.Or(errno, syscall.ENODATA)
}

func (n *node) Listxattr(ctx context.Context, dest []byte) (uint32, syscall.Errno) {
	all, errno := n.xattrs(ctx)
	if errno != 0 {
		return 0, errno
	}
	var names strings.Builder
	for _, x := range all {
		names.WriteString(x.Name + "\x00")
	}
	return answer(dest, names.String())
}
