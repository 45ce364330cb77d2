package pipeline

import "golang.org/x/sys/unix"

// makeLarge asks for huge pages, since each byte of a buffer is touched only a few times before the next page is.
func makeLarge(size int) []byte {
	buffer := make([]byte, size)
	_ = unix.Madvise(buffer, unix.MADV_HUGEPAGE) // advice only
	return buffer
}
