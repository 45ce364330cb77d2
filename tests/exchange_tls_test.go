package tests

import (
	"bufio"
	"crypto/x509"
	"net"
	"strings"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAKeyForTLSConnectsAndDoesNotSign(t *testing.T) {
	s, dir := newSite(t), t.TempDir()
	validNow := func(c *x509.Certificate) { c.NotAfter = time.Now().Add(time.Hour) }
	ca := fixture.Root().Issue("TLS CA", fixture.ECKey(), func(c *x509.Certificate) {
		fixture.AsCA(c)
		validNow(c)
	})
	peer := ca.Issue("9990001", fixture.ECKey(), func(c *x509.Certificate) {
		validNow(c)
		c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth}
		c.IPAddresses = []net.IP{net.IPv4(127, 0, 0, 1)}
	})
	key := []string{"--key", s.file("peer.key", peer.KeyPEM()), "--cert", s.file("peer.pem", peer.PEM())}
	trust := s.file("ca.pem", ca.PEM())

	server := s.command("archivectl", append(key, "exchange", "serve", dir+"/inbox", "--listen", ":0", "--trust", trust)...)
	stderr, err := server.StderrPipe()
	testenv.Check(t, err)
	testenv.Check(t, server.Start())
	defer func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	}()
	said, _ := bufio.NewReader(stderr).ReadString('\n')
	_, port, listening := strings.Cut(strings.TrimSpace(said), "https://127.0.0.1:")
	if !listening {
		t.Fatalf("the server said %q", said)
	}
	s.run(0, s.command("archivectl", append(key, "exchange", "status", "https://127.0.0.1:"+port, "--trust", trust)...))

	_, refusal := s.run(2, s.command("archivectl", append(key, "pack", "--format", "neo2", "--title", "a", "--out", dir+"/a.neo", s.file("a.txt", []byte("a")))...))
	if !strings.Contains(refusal, "only for TLS") {
		t.Errorf("pack said %s", refusal)
	}
}
