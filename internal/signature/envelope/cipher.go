// Package envelope writes and reads CMS EnvelopedData (RFC 5652), for a certificate or a
// password, as a stream. It also decrypts private keys, which use the same ciphers.
package envelope

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"errors"
	"fmt"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/seed"
)

const (
	oidAES256 = "2.16.840.1.101.3.4.1.42"
	oidSEED   = "1.2.410.200004.1.4"
)

// ErrWrongSecret is wrapped by errors for a password or key that does not decrypt.
var ErrWrongSecret = lang.Errorf("the password or key is wrong")

// cbcCiphers are the block ciphers, by the OID of their CBC mode.
var cbcCiphers = map[string]cbc{
	"2.16.840.1.101.3.4.1.2":  {keySize: 16, newBlock: aes.NewCipher},
	"2.16.840.1.101.3.4.1.22": {keySize: 24, newBlock: aes.NewCipher},
	oidAES256:                 {keySize: 32, newBlock: aes.NewCipher},
	"1.2.840.113549.3.7":      {keySize: 24, newBlock: des.NewTripleDESCipher},
	oidSEED:                   {keySize: seed.Size, newBlock: seed.NewCipher},
}

// cbc is a cipher with its IV.
type cbc struct {
	keySize  int
	newBlock func([]byte) (cipher.Block, error)
	iv       []byte
}

func parseCBC(identifier ber.Value) (cbc, error) {
	c, ok := cbcCiphers[identifier.At(0).OID()]
	if !ok {
		return c, lang.Errorf("the cipher %q is %w", identifier.At(0).OID(), pki.ErrUnsupported)
	}
	c.iv = identifier.At(1).Bytes()
	return c, nil
}

func (c cbc) block(key []byte) (cipher.Block, error) {
	if len(key) != c.keySize {
		return nil, ErrWrongSecret
	}
	block, err := c.newBlock(key)
	if err == nil && len(c.iv) != block.BlockSize() {
		err = fmt.Errorf("the cipher's IV: %w", ber.ErrSyntax)
	}
	return block, err
}

// decrypt returns the whole of a small plain text.
func (c cbc) decrypt(key, data []byte) ([]byte, error) {
	block, err := c.block(key)
	if err != nil {
		return nil, err
	} else if len(data) == 0 || len(data)%block.BlockSize() != 0 {
		return nil, ber.ErrSyntax
	}
	plain := make([]byte, len(data))
	cipher.NewCBCDecrypter(block, c.iv).CryptBlocks(plain, data)
	return unpad(plain, block.BlockSize())
}

func pad(data []byte) []byte {
	n := aes.BlockSize - len(data)%aes.BlockSize
	return append(data, bytes.Repeat([]byte{byte(n)}, n)...)
}

func unpad(data []byte, blockSize int) ([]byte, error) {
	n := int(data[len(data)-1])
	if n == 0 || n > blockSize || !bytes.HasSuffix(data, bytes.Repeat([]byte{byte(n)}, n)) {
		return nil, lang.Errorf("%w, or the encrypted bytes were altered", ErrWrongSecret)
	}
	return data[:len(data)-n], nil
}

// IsFault reports whether an error is of the envelope or the secret, as against the reading or writing.
func IsFault(err error) bool { return errors.Is(err, ErrWrongSecret) || errors.Is(err, ber.ErrSyntax) }
