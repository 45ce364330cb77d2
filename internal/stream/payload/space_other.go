//go:build !amd64 || purego

package payload

func appendUnspaced(dst, text []byte) []byte { return appendTrimmedLines(dst, text) }
