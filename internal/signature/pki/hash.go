package pki

import (
	"crypto"
	_ "crypto/md5"    // for crypto.MD5
	_ "crypto/sha1"   // for crypto.SHA1
	_ "crypto/sha256" // for crypto.SHA224 and SHA256
	_ "crypto/sha512" // for crypto.SHA384 and SHA512
	"hash"
	"io"

	"archivefs/internal/signature/kcdsa"
)

// OIDSHA256 names the hash of all that is signed here.
const OIDSHA256 = "2.16.840.1.101.3.4.2.1"

// has160 is unknown to package crypto, whose methods would panic. It stands only in an Algorithm with KCDSA.
const has160 crypto.Hash = 160

var hashOIDs = map[string]crypto.Hash{
	"1.2.840.113549.2.5": crypto.MD5, "1.3.14.3.2.26": crypto.SHA1, "2.16.840.1.101.3.4.2.4": crypto.SHA224,
	OIDSHA256: crypto.SHA256, "2.16.840.1.101.3.4.2.2": crypto.SHA384, "2.16.840.1.101.3.4.2.3": crypto.SHA512,
	"1.2.410.200004.1.2": has160,
}

var hashNames = map[string]crypto.Hash{
	"md5": crypto.MD5, "sha1": crypto.SHA1, "sha224": crypto.SHA224, "sha256": crypto.SHA256,
	"sha384": crypto.SHA384, "sha512": crypto.SHA512, "has160": has160,
	// NEO3 spells them SHA2-256 and so on.
	"sha2224": crypto.SHA224, "sha2256": crypto.SHA256, "sha2384": crypto.SHA384, "sha2512": crypto.SHA512,
}

// ParseHash reads the OID, name or XML Signature URI of a hash that package crypto has.
func ParseHash(id string) (crypto.Hash, error) {
	for _, h := range []crypto.Hash{hashOIDs[dotted(id)], hashNames[squeezed(id)]} {
		if h.Available() {
			return h, nil
		}
	}
	return 0, unsupported(id)
}

func isWeak(h crypto.Hash) bool { return h == crypto.SHA1 || h == crypto.MD5 || h == has160 }

func newHash(h crypto.Hash) hash.Hash {
	if h == has160 {
		return kcdsa.NewHAS160()
	}
	return h.New()
}

func hashName(h crypto.Hash) string {
	if h == has160 {
		return "HAS-160"
	}
	return h.String()
}

// Digest hashes data.
func Digest(h crypto.Hash, data []byte) []byte { return MessageOf(data).digest(h, nil) }

// Message is something signed. It may be large, so it is read at most once for each way of hashing it.
type Message struct {
	write   func(io.Writer) error
	digests map[digestKey][]byte
}

type digestKey struct {
	hash   crypto.Hash
	prefix string
}

// NewMessage returns the message that write writes. If that fails, no signature matches; see record.Source.
func NewMessage(write func(io.Writer) error) *Message { return &Message{write, map[digestKey][]byte{}} }

// MessageOf returns data as a message.
func MessageOf(data []byte) *Message {
	return NewMessage(func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (m *Message) digest(h crypto.Hash, prefix []byte) []byte {
	key := digestKey{h, string(prefix)}
	if _, done := m.digests[key]; !done {
		sum := newHash(h)
		sum.Write(prefix)
		if m.digests[key] = nil; m.write(sum) == nil {
			m.digests[key] = sum.Sum(nil)
		}
	}
	return m.digests[key]
}
