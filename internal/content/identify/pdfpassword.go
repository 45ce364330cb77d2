package identify

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/md5"
	"crypto/rc4" // The format prescribes it.
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
)

// passwordPadding is what an empty password is padded to: ISO 32000-1, 7.6.3.3.
const passwordPadding = "\x28\xbf\x4e\x5e\x4e\x75\x8a\x41\x64\x00\x4e\x56\xff\xfa\x01\x08\x2e\x2e\x00\xb6\xd0\x68\x3e\x80\x2f\x0c\xa9\xfe\x64\x53\x69\x7a"

// opensWithoutPassword reports whether the user's password is empty, as it is in a PDF that only forbids printing or copying.
func opensWithoutPassword(encrypt pdfValue, fileID string) bool {
	if encrypt.dict["Filter"].text != "Standard" {
		return false
	}
	user := []byte(encrypt.dict["U"].text)
	salt := field(user, 32, 8)
	switch encrypt.dict["R"].number {
	case 2:
		return bytes.HasPrefix(user, applyRC4(keyOfEmptyPassword(encrypt, fileID), []byte(passwordPadding)))
	case 3, 4:
		return bytes.HasPrefix(user, userCheck(keyOfEmptyPassword(encrypt, fileID), fileID))
	case 5:
		sum := sha256.Sum256(salt)
		return bytes.HasPrefix(user, sum[:])
	case 6:
		return bytes.HasPrefix(user, hashOfEmptyPassword(salt))
	}
	return false
}

// keyOfEmptyPassword is algorithm 2 of ISO 32000-1.
func keyOfEmptyPassword(encrypt pdfValue, fileID string) []byte {
	revision := encrypt.dict["R"].number
	input := append([]byte(passwordPadding), field([]byte(encrypt.dict["O"].text), 0, 32)...)
	input = binary.LittleEndian.AppendUint32(input, uint32(encrypt.dict["P"].number))
	input = append(input, fileID...)
	if revision == 4 && encrypt.dict["EncryptMetadata"].text == "false" {
		input = append(input, 0xff, 0xff, 0xff, 0xff)
	}
	sum := md5.Sum(input)
	const shortest = 5
	if revision == 2 {
		return sum[:shortest]
	}
	size := min(md5.Size, max(shortest, encrypt.dict["Length"].number/8))
	if revision == 4 {
		size = md5.Size
	}
	for range 50 {
		sum = md5.Sum(sum[:size])
	}
	return sum[:size]
}

// userCheck is algorithm 5 of ISO 32000-1.
func userCheck(key []byte, fileID string) []byte {
	sum := md5.Sum([]byte(passwordPadding + fileID))
	check := sum[:]
	for round := range byte(20) {
		roundKey := bytes.Clone(key)
		for i := range roundKey {
			roundKey[i] ^= round
		}
		check = applyRC4(roundKey, check)
	}
	return check
}

func applyRC4(key, data []byte) []byte {
	stream, _ := rc4.NewCipher(key) // the key has 5 to 16 bytes
	stream.XORKeyStream(data, data)
	return data
}

// hashOfEmptyPassword is algorithm 2.B of ISO 32000-2.
func hashOfEmptyPassword(salt []byte) []byte {
	first := sha256.Sum256(salt)
	key := first[:]
	for round := 1; ; round++ {
		block, _ := aes.NewCipher(key[:16]) // the size is right
		data := bytes.Repeat(key, 64)
		cipher.NewCBCEncrypter(block, key[16:32]).CryptBlocks(data, data)
		key = nextHash(data)
		if round >= 64 && int(data[len(data)-1]) <= round-32 {
			return key[:32]
		}
	}
}

// nextHash hashes data with the function that its first 16 bytes choose.
func nextHash(data []byte) []byte {
	choice := 0
	for _, b := range data[:16] {
		choice += int(b)
	}
	hash := sha256.New()
	switch choice % 3 {
	case 1:
		hash = sha512.New384()
	case 2:
		hash = sha512.New()
	}
	hash.Write(data)
	return hash.Sum(nil)
}
