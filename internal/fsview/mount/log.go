package mount

import (
	"context"
	"errors"
	"path"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fuse"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
)

// record adds an attempt by the caller to the access log, if there is one.
func (t *tree) record(ctx context.Context, attempt access.Attempt) error {
	if t.AccessLog == nil {
		return nil
	}
	caller, known := fuse.FromContext(ctx)
	if !known {
		return errors.New("the access log: the kernel did not name the caller")
	}
	attempt.UID = caller.Uid
	attempt.PID = caller.Pid
	return t.AccessLog.Record(attempt)
}

// fail is errno for an operation that may have been refused, on the node or on its child with the given name.
// The answer is the same if the log cannot be written: EIO would tell the caller that a hidden record exists.
func (n *node) fail(ctx context.Context, operation access.Operation, child string, err error) syscall.Errno {
	refusal, refused := errors.AsType[*fsview.Refusal](err)
	if !refused {
		return n.errno(err)
	}
	attempt := access.Attempt{ID: refusal.ID, Path: path.Join(n.Path(nil), child), Operation: operation, Outcome: access.Refused}
	stored, isStored := n.node.(fsview.Stored)
	if isStored {
		// The node may have lost its name when its record was closed.
		_, attempt.Path = stored.Origin()
	}
	if err := n.record(ctx, attempt); err != nil {
		n.Warn(err)
	}
	return n.errno(refusal.Err)
}
