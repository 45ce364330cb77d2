package mount

import (
	"bytes"
	"io"
	"log"
)

// lateRead ends what go-fuse says of a reply that the kernel no longer waits for, as when an unmount overtakes its reading ahead.
const lateRead = "err: 2=no such file or directory. opcode: READ\n"

// libraryLog returns the log for go-fuse's own messages, without that harmless one.
func libraryLog(w io.Writer) *log.Logger { return log.New(withoutLateReads{w}, "", log.LstdFlags) }

type withoutLateReads struct{ io.Writer }

func (w withoutLateReads) Write(message []byte) (int, error) {
	if bytes.HasSuffix(message, []byte(lateRead)) {
		return len(message), nil
	}
	return w.Writer.Write(message)
}
