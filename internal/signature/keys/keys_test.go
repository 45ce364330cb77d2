package keys_test

import (
	"crypto/sha1"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/keys"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const password = "비밀 pass!"

func gives(text string) keys.Password { return func() (string, error) { return text, nil } }

func office(t *testing.T, id *fixture.Identity) (dir string) {
	t.Helper()
	dir = t.TempDir()
	testenv.WriteFile(t, filepath.Join(dir, "key.pem"), id.KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "cert.pem"), id.PEM())
	return dir
}

func wantLoads(t *testing.T, id *fixture.Identity, key, cert string, guarded bool) {
	t.Helper()
	if signer, err := keys.Load(key, cert, gives(password)); err != nil || !signer.Certificate.Equal(id.Certificate) {
		t.Fatalf("%v", err)
	}
	if _, err := keys.Load(key, cert, gives("other")); guarded != (err != nil) || guarded && !strings.Contains(err.Error(), "password is wrong") {
		t.Errorf("with another password: %v", err)
	}
}

func TestKeysAsOpenSSLWritesThem(t *testing.T) {
	const legacy = " -provider legacy -provider default"
	for _, id := range []*fixture.Identity{fixture.Signer(), fixture.Root()} {
		dir := office(t, id)
		for command, guarded := range map[string]bool{
			"pkey -traditional -in key.pem": false, "pkey -outform DER -in key.pem": false, "pkey -traditional -aes128 -in key.pem": true,
			"pkcs8 -topk8 -in key.pem": true, "pkcs8 -topk8 -v2 des3 -outform DER -in key.pem": true,
			"pkcs8 -topk8 -v2 seed-cbc -v2prf hmacWithSHA1 -outform DER -in key.pem" + legacy: true,
			"pkcs12 -export -inkey key.pem -in cert.pem":                                      true, "pkcs12 -export -legacy -inkey key.pem -in cert.pem": true,
		} {
			t.Run(command, func(t *testing.T) {
				testenv.Run(t, dir, "openssl", append(strings.Fields(command), "-passout", "pass:"+password, "-out", "made")...)
				cert := filepath.Join(dir, "cert.pem")
				if strings.HasPrefix(command, "pkcs12") {
					cert = ""
				}
				wantLoads(t, id, filepath.Join(dir, "made"), cert, guarded)
			})
		}
	}
}

func TestKoreanPair(t *testing.T) {
	id, salt := fixture.Signer(), []byte("saltsalt")
	dir := office(t, id)
	plain, err := x509.MarshalPKCS8PrivateKey(id.Key)
	testenv.Check(t, err)
	// Real keys have an attribute with the random number behind the holder's identity check.
	inner, _ := ber.Parse(plain)
	testenv.WriteFile(t, filepath.Join(dir, "plain"), ber.Encode(ber.Sequence, inner.Content,
		ber.Encode(ber.Context, ber.EncodeAlgorithm("1.2.410.200004.10.1.1.3", ber.Encode(ber.Set, ber.Encode(ber.BitString, make([]byte, 21)))))))
	legacy := []string{"-provider", "legacy", "-provider", "default"}
	derived := testenv.Run(t, dir, "openssl", append(append([]string{"kdf", "-binary", "-keylen", "20"}, legacy...),
		"-kdfopt", "digest:SHA1", "-kdfopt", "pass:"+password, "-kdfopt", "salt:"+string(salt), "-kdfopt", "iter:2048", "PBKDF1")...)
	hashed := sha1.Sum(derived[16:])
	for oid, iv := range map[string][]byte{"1.2.410.200004.1.15": hashed[:16], "1.2.410.200004.1.4": []byte("0123456789012345")} {
		encrypted := testenv.Run(t, dir, "openssl", append([]string{"enc", "-seed-cbc", "-in", "plain", "-K", hex.EncodeToString(derived[:16]), "-iv", hex.EncodeToString(iv)}, legacy...)...)
		key := testenv.WriteFile(t, filepath.Join(dir, "GPKI", "SignPri.key"), ber.Encode(ber.Sequence,
			ber.EncodeAlgorithm(oid, ber.Encode(ber.Sequence, ber.Encode(ber.OctetString, salt), ber.EncodeInt(2048))), ber.Encode(ber.OctetString, encrypted)))
		testenv.WriteFile(t, filepath.Join(dir, "GPKI", "SIGNCERT.DER"), id.Certificate.Raw)
		wantLoads(t, id, key, "", true)
		wantLoads(t, id, filepath.Dir(key), "", true)
	}
}

func TestOneFileWithAChain(t *testing.T) {
	ca := fixture.Root().Issue("CA", fixture.ECKey(), fixture.AsCA)
	id := ca.Issue("signer", fixture.ECKey(), nil)
	text := strings.ReplaceAll("\ufeff"+string(fixture.Root().PEM())+string(ca.PEM())+string(id.KeyPEM())+string(id.PEM()), "\n", " \r\n")
	file := testenv.WriteFile(t, filepath.Join(t.TempDir(), "all.pem"), []byte(text))
	signer, err := keys.Load(file, file, func() (string, error) { return "", errors.New("it has no password") })
	if err != nil || !signer.Certificate.Equal(id.Certificate) || len(signer.Chain) != 1 || !signer.Chain[0].Equal(ca.Certificate) {
		t.Errorf("%+v, %v", signer, err)
	}
}

func TestMistakes(t *testing.T) {
	dir, other := office(t, fixture.Signer()), office(t, fixture.Root())
	testenv.Run(t, dir, "openssl", "genpkey", "-algorithm", "ed25519", "-out", "ed.pem")
	for want, files := range map[string][2]string{
		"is not that of the certificate": {dir + "/key.pem", other + "/cert.pem"}, "not a private key": {dir + "/cert.pem", dir + "/key.pem"},
		"only certificates": {dir + "/key.pem", dir + "/key.pem"}, "signing needs RSA": {dir + "/ed.pem", ""}, "limit of 1 MiB": {"/dev/zero", ""},
	} {
		if _, err := keys.Load(files[0], files[1], gives("")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
