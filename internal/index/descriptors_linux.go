package index

import "golang.org/x/sys/unix"

// reserveDescriptors makes room for n more open files in one step. badger keeps every table open, and
// in a process with threads Linux stalls for about 10 ms each time that it doubles its table of descriptors.
func reserveDescriptors(n int) {
	const others = 32
	if fd, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, n+others); err == nil {
		_ = unix.Close(fd)
	}
}
