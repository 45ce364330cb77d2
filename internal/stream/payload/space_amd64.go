//go:build !purego

package payload

import (
	"slices"

	"golang.org/x/sys/cpu"

	"archivefs/internal/stream/xmlscan"
)

const vectorBytes = 64

// squeeze copies what is not white space, and returns how much that is. The length
// of text is a multiple of vectorBytes and not zero, and dst is at least as long.
//
//go:noescape
func squeeze(dst, text []byte) int

// appendUnspaced drops white space: all of it, or at least what most text has.
func appendUnspaced(dst, text []byte) []byte {
	whole := len(text) / vectorBytes * vectorBytes
	if whole == 0 || !cpu.X86.HasAVX512VBMI2 || !cpu.X86.HasAVX512BW {
		return appendTrimmedLines(dst, text)
	}
	dst = slices.Grow(dst, len(text))
	dst = dst[:len(dst)+squeeze(dst[len(dst):cap(dst)], text[:whole])]
	for _, c := range text[whole:] {
		if !xmlscan.IsSpace(c) {
			dst = append(dst, c)
		}
	}
	return dst
}
