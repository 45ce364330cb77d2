package tsa_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/tsa"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
	"archivefs/internal/test/tsatest"
)

func TestStamp(t *testing.T) {
	dir, data := t.TempDir(), []byte("signature")
	token, err := tsa.Stamp(t.Context(), tsatest.Start(t, fixture.Root()), data)
	testenv.Check(t, err)
	for name, content := range map[string][]byte{"token": token, "data": data, "root": fixture.Root().PEM()} {
		testenv.WriteFile(t, filepath.Join(dir, name), content)
	}
	testenv.Run(t, dir, "openssl", "ts", "-verify", "-token_in", "-in", "token", "-data", "data", "-CAfile", "root")

	status := func(n int64) []byte { return ber.Encode(ber.Sequence, ber.EncodeInt(n)) }
	for want, reply := range map[string][]byte{
		"another request": ber.Encode(ber.Sequence, status(0), token), "refused": ber.Encode(ber.Sequence, status(2)),
		"not an RFC 3161 token": ber.Encode(ber.Sequence, status(0)), "not a time-stamp response": []byte("<html>"), "302": nil,
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if reply == nil {
				http.Redirect(w, r, "/elsewhere", http.StatusFound)
			}
			_, _ = w.Write(reply)
		}))
		if _, err := tsa.Stamp(t.Context(), server.URL, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		server.Close()
	}
	token[len(token)-1] ^= 1
	if altered, err := pki.ParseToken(token); err != nil || altered.IsSigned() {
		t.Errorf("an altered token is taken as signed (%v)", err)
	}
}
