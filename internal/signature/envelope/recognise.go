package envelope

import (
	"io"

	"archivefs/internal/signature/ber"
)

// Recognise reports whether r begins as CMS EnvelopedData does, in a ContentInfo or bare. It needs no key.
func Recognise(r io.Reader) bool {
	const enough = 32
	head := make([]byte, enough)
	n, _ := io.ReadFull(r, head) // what cannot be read is no envelope
	tag, _, size := ber.Header(head[:n])
	if tag != ber.Sequence {
		return false
	}
	rest := head[size:n]
	first, err := ber.Parse(rest)
	if err != nil {
		return false
	}
	next, _, _ := ber.Header(rest[len(first.Raw):])
	isBare := first.Tag == ber.Integer && (next == ber.Set || next == ber.Context)
	return isBare || first.OID() == oidEnvelopedData
}
