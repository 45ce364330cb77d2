package envelope

import (
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/pbkdf2"
	"crypto/rand"
	"slices"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
)

const (
	oidPBKDF2      = "1.2.840.113549.1.5.12"
	oidPBES2       = "1.2.840.113549.1.5.13"
	oidHMACSHA256  = "1.2.840.113549.2.9"
	oidPasswordKEK = "1.2.840.113549.1.9.16.3.9"
	// oidSEEDWithSHA1 is the usual guard of signPri.key.
	oidSEEDWithSHA1 = "1.2.410.200004.1.15"

	iterations = 600_000
	// maxIterations keeps a damaged count from costing hours.
	maxIterations = 10_000_000
	// passwordTag marks a PasswordRecipientInfo.
	passwordTag = ber.Context + 3
)

// prfs has SHA-1 for a function that is not named.
var prfs = map[string]crypto.Hash{
	"": crypto.SHA1, "1.2.840.113549.2.7": crypto.SHA1, "1.3.6.1.5.5.8.1.2": crypto.SHA1, "1.2.840.113549.2.8": crypto.SHA224,
	oidHMACSHA256: crypto.SHA256, "1.2.840.113549.2.10": crypto.SHA384, "1.2.840.113549.2.11": crypto.SHA512,
}

func saltAndCount(parameters ber.Value) ([]byte, int, error) {
	count := parameters.At(1).Int()
	if !count.IsInt64() || count.Int64() < 1 || count.Int64() > maxIterations {
		return nil, 0, lang.Errorf("its count of iterations is not from 1 to %d", maxIterations)
	}
	return parameters.At(0).Bytes(), int(count.Int64()), nil
}

// derive runs the PBKDF2 that an algorithm identifier describes.
func derive(function ber.Value, password string, size int) ([]byte, error) {
	h, ok := prfs[function.At(1).Find(ber.Sequence).At(0).OID()]
	if !ok || function.At(0).OID() != oidPBKDF2 {
		return nil, lang.Errorf("its way of making a key from a password is %w", pki.ErrUnsupported)
	}
	salt, count, err := saltAndCount(function.At(1))
	if err != nil {
		return nil, err
	}
	return pbkdf2.Key(h.New, password, salt, count, size)
}

func random(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.Read(data) // it never fails
	return data
}

// ForPassword returns the recipient who knows a password (RFC 3211).
func ForPassword(password string) (Recipient, error) {
	const keySize = 32
	encoded := ber.Encode(ber.Context, ber.EncodeOID(oidPBKDF2), ber.Encode(ber.Sequence,
		ber.Encode(ber.OctetString, random(16)), ber.EncodeInt(iterations), ber.EncodeAlgorithm(oidHMACSHA256, ber.Encode(ber.Null))))
	function, _ := ber.Parse(encoded)
	kek, err := derive(function, password, keySize)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(kek)
	return func(key []byte) ([]byte, error) {
		wrapped := slices.Concat([]byte{byte(len(key)), ^key[0], ^key[1], ^key[2]}, key)
		wrapped = append(wrapped, random(-len(wrapped)&(aes.BlockSize-1))...)
		iv := random(aes.BlockSize)
		twice := cipher.NewCBCEncrypter(block, iv)
		twice.CryptBlocks(wrapped, wrapped)
		twice.CryptBlocks(wrapped, wrapped)
		return ber.Encode(passwordTag, ber.EncodeInt(0), encoded,
			ber.EncodeAlgorithm(oidPasswordKEK, ber.EncodeAlgorithm(oidAES256, ber.Encode(ber.OctetString, iv))), ber.Encode(ber.OctetString, wrapped)), nil
	}, err
}

// WithPassword opens envelopes that are for a password.
func WithPassword(password string) Opener {
	// The files of one DIP share a salt, and making a key is slow on purpose.
	keks := map[string][]byte{}
	return func(recipient ber.Value) (key []byte, err error) {
		if recipient.Tag != passwordTag {
			return nil, nil
		}
		c, err := parseCBC(recipient.Find(ber.Sequence).At(1))
		function := recipient.Find(ber.Context)
		kek := keks[string(function.Raw)]
		if err == nil && len(kek) != c.keySize {
			kek, err = derive(function, password, c.keySize)
			keks[string(function.Raw)] = kek
		}
		if err != nil {
			return nil, err
		}
		return c.unwrap(kek, slices.Clone(recipient.Last(ber.OctetString).Bytes()))
	}
}

// unwrap undoes the two passes of RFC 3211, 2.3.2, in place.
func (c cbc) unwrap(kek, data []byte) ([]byte, error) {
	block, err := c.block(kek)
	if err != nil {
		return nil, err
	}
	size, end := block.BlockSize(), len(data)
	if end < 2*size || end%size != 0 {
		return nil, ber.ErrSyntax
	}
	cipher.NewCBCDecrypter(block, data[end-2*size:end-size]).CryptBlocks(data[end-size:], data[end-size:])
	cipher.NewCBCDecrypter(block, data[end-size:]).CryptBlocks(data[:end-size], data[:end-size])
	cipher.NewCBCDecrypter(block, c.iv).CryptBlocks(data, data)
	if 4+int(data[0]) > end || data[1] != ^data[4] || data[2] != ^data[5] || data[3] != ^data[6] {
		return nil, ErrWrongSecret
	}
	return data[4 : 4+int(data[0])], nil
}

// DecryptKey returns the PKCS #8 within an EncryptedPrivateKeyInfo.
func DecryptKey(info ber.Value, password string) ([]byte, error) {
	scheme, parameters, data := info.At(0, 0).OID(), info.At(0, 1), info.At(1).Bytes()
	switch scheme {
	case oidPBES2:
		c, err := parseCBC(parameters.At(1))
		if err != nil {
			return nil, err
		}
		key, err := derive(parameters.At(0), password, c.keySize)
		if err != nil {
			return nil, err
		}
		return c.decrypt(key, data)
	case oidSEEDWithSHA1, oidSEED:
		salt, count, err := saltAndCount(parameters)
		if err != nil {
			return nil, err
		}
		derived := append([]byte(password), salt...) // PBKDF1
		for range count {
			derived = pki.Digest(crypto.SHA1, derived)
		}
		c := cbcCiphers[oidSEED]
		if c.iv = []byte("0123456789012345"); scheme == oidSEEDWithSHA1 {
			c.iv = pki.Digest(crypto.SHA1, derived[c.keySize:])[:c.keySize]
		}
		return c.decrypt(derived[:c.keySize], data)
	}
	return nil, lang.Errorf("its encryption, %q, is %w", scheme, pki.ErrUnsupported)
}
