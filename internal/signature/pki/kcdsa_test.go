package pki_test

import (
	"crypto"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/hex"
	"encoding/json"
	"math/big"
	"slices"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
	"archivefs/internal/test/testenv"
)

type vector struct {
	Sizes, P, Q, G, Y, R, S, M string
	Valid                      bool
}

func vectors(t *testing.T, name string) (all []vector) {
	t.Helper()
	testenv.Check(t, json.Unmarshal(testenv.ReadFile(t, testenv.Shared(t, "public/kcdsa/"+name)), &all))
	return all
}

func number(digits string) *big.Int {
	n, _ := new(big.Int).SetString(digits, 16)
	return n
}

func integer(n *big.Int) []byte {
	der, _ := asn1.Marshal(n)
	return der
}

func bitString(data []byte) []byte { return ber.Encode(ber.BitString, []byte{0}, data) }

// reissue returns a certificate with a KCDSA key in place of its own, signed as given.
func reissue(t *testing.T, c *x509.Certificate, v vector, oid string, sign func([]byte) []byte) *x509.Certificate {
	t.Helper()
	body, _ := ber.Parse(c.RawTBSCertificate)
	var fields [][]byte
	for _, field := range body.Children {
		fields = append(fields, field.Raw)
	}
	fields[2], fields[6] = ber.EncodeAlgorithm(oid), ber.Encode(ber.Sequence,
		ber.EncodeAlgorithm("1.2.410.200004.1.21", ber.Encode(ber.Sequence, integer(number(v.P)), integer(number(v.Q)), integer(number(v.G)))), bitString(integer(number(v.Y))))
	signed := ber.Encode(ber.Sequence, fields...)
	c, err := pki.ParseCertificate(ber.Encode(ber.Sequence, signed, fields[2], bitString(sign(signed))))
	testenv.Check(t, err)
	return c
}

func TestKCDSAVectors(t *testing.T) {
	counts := map[bool]int{}
	for i, v := range slices.Concat(vectors(t, "ttak.json"), vectors(t, "2048_256_SHA256.json")) {
		algorithm, err := pki.ParseAlgorithm(v.Sizes[len("A2048B256"):] + "withKCDSA")
		testenv.Check(t, err)
		key := reissue(t, fixture.Signer().Certificate, v, "1.2.410.200004.1.22", slices.Clone).PublicKey
		message, _ := hex.DecodeString(v.M)
		r, s := number(v.R).FillBytes(make([]byte, len(v.Q)/2)), number(v.S).FillBytes(make([]byte, len(v.Q)/2))
		for _, value := range [][]byte{
			slices.Concat(r, s), ber.Encode(ber.Sequence, bitString(r), integer(number(v.S))), ber.Encode(ber.Sequence, integer(number(v.R)), integer(number(v.S))),
		} {
			if algorithm.Verify(key, pki.MessageOf(message), value) != v.Valid || algorithm.Verify(key, pki.MessageOf(append(message, 0)), value) {
				t.Errorf("vector %d (%s) is judged wrongly", i, v.Sizes)
			}
		}
		counts[v.Valid]++
	}
	if counts[true] != 25 || counts[false] != 5 {
		t.Errorf("the vectors are %v", counts)
	}
}

// kcdsaKey makes a key in a vector's domain, and returns what signs with it and SHA-256.
func kcdsaKey(v vector) (vector, func([]byte) []byte) {
	p, q, g := number(v.P), number(v.Q), number(v.G)
	x, _ := rand.Int(rand.Reader, q)
	y := new(big.Int).Exp(g, new(big.Int).ModInverse(x, q), p)
	v.Y = y.Text(16)
	return v, func(message []byte) []byte {
		k, _ := rand.Int(rand.Reader, q)
		r := sha256.Sum256(new(big.Int).Exp(g, k, p).FillBytes(make([]byte, 256)))
		h := sha256.Sum256(append(y.FillBytes(make([]byte, 256))[256-sha256.BlockSize:], message...))
		e := new(big.Int).Xor(new(big.Int).SetBytes(r[:]), new(big.Int).SetBytes(h[:]))
		return ber.Encode(ber.Sequence, bitString(r[:]), integer(k.Mod(k.Mul(x, k.Sub(k, e)), q)))
	}
}

func TestKCDSAChain(t *testing.T) {
	const unpublished = "1.2.410.200004.1.999"
	domain := vectors(t, "ttak.json")[2]
	rootKey, byRoot := kcdsaKey(domain)
	signerKey, bySigner := kcdsaKey(domain)
	root := reissue(t, fixture.Root().Certificate, rootKey, unpublished, byRoot)
	judge := func(root, signer *x509.Certificate) []record.Finding {
		var report record.Report
		trust := pki.NewTrust(pki.Item{Certificate: root})
		signature := pki.NewSignature(pki.Algorithm{Scheme: pki.KCDSA, Hash: crypto.SHA256}, bySigner([]byte("기록")), pki.Certificates{Usable: []*x509.Certificate{signer}})
		trust.Judge(&report, "here", signature.Signers(pki.MessageOf([]byte("기록")), trust), nil, pki.When{Time: fixture.SigningTime})
		return report.Findings()
	}
	leaf := fixture.Signer().Certificate
	formattest.WantFindings(t, judge(root, reissue(t, leaf, signerKey, unpublished, byRoot)))
	formattest.WantFindings(t, judge(root, reissue(t, leaf, signerKey, "1.2.410.200004.1.22", bySigner)), "error untrusted-signer")
	formattest.WantFindings(t, judge(fixture.Root().Certificate, reissue(t, leaf, signerKey, unpublished, byRoot)),
		"error untrusted-signer", "warning unsupported-algorithm: "+unpublished)
}
