// Package tsatest is a time-stamp authority on loopback, for tests. openssl ts makes its tokens.
package tsatest

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const config = `[tsa]
default_tsa = own
[own]
serial = serial
signer_cert = tsa.pem
signer_key = tsa.key
signer_digest = sha256
default_policy = 1.2.3.4
digests = sha1, sha256
ess_cert_id_alg = sha256
clock_precision_digits = 3
`

// Start returns the URL of an authority whose certificate root has issued.
func Start(t testing.TB, root *fixture.Identity) string {
	t.Helper()
	dir := t.TempDir()
	purpose, err := asn1.Marshal([]asn1.ObjectIdentifier{{1, 3, 6, 1, 5, 5, 7, 3, 8}})
	testenv.Check(t, err)
	authority := root.Issue("Sample Time Authority", fixture.ECKey(), func(c *x509.Certificate) {
		c.NotAfter = time.Now().AddDate(1, 0, 0)
		c.ExtraExtensions = []pkix.Extension{{Id: asn1.ObjectIdentifier{2, 5, 29, 37}, Critical: true, Value: purpose}}
	})
	testenv.WriteFile(t, filepath.Join(dir, "tsa.pem"), authority.PEM())
	testenv.WriteFile(t, filepath.Join(dir, "tsa.key"), authority.KeyPEM())
	testenv.WriteFile(t, filepath.Join(dir, "tsa.cnf"), []byte(config))
	testenv.Command(t, "openssl")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		query, _ := io.ReadAll(r.Body)
		cmd := testenv.Command(t, "openssl", "ts", "-reply", "-config", "tsa.cnf", "-queryfile", "/dev/stdin")
		cmd.Dir, cmd.Stdin, cmd.Stdout = dir, bytes.NewReader(query), w
		if err := cmd.Run(); err != nil {
			t.Errorf("openssl ts: %v", err)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL
}
