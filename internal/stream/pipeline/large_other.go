//go:build !linux

package pipeline

func makeLarge(size int) []byte { return make([]byte, size) }
