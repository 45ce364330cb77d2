// Package lanes computes the SHA-256 of many messages at once, one in each lane of the processor's vectors.
// One message cannot be hashed faster than its rounds follow each other, but sixteen can share each instruction.
package lanes

import "crypto/sha256"

// Width is how many messages are hashed together.
const Width = 16

// Sum returns the digest of each message. It is fastest for runs of Width messages that have the same length.
func Sum(messages ...[]byte) [][sha256.Size]byte {
	sums := make([][sha256.Size]byte, len(messages))
	for done := 0; done < len(messages); {
		end := done + 1
		for end < min(len(messages), done+Width) && len(messages[end]) == len(messages[done]) {
			end++
		}
		if !sumTogether(sums[done:end], messages[done:end]) {
			for i := done; i < end; i++ {
				sums[i] = sha256.Sum256(messages[i])
			}
		}
		done = end
	}
	return sums
}
