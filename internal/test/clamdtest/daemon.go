package clamdtest

import (
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/test/testenv"
)

// Alerts are the settings with which clamd reports what it cannot scan.
const Alerts = "AlertExceedsMax yes\nAlertEncrypted yes"

// Start runs the real clamd until the test ends, and returns its socket. Its database has only the signature of Marked.
func Start(t testing.TB, settings ...string) string {
	t.Helper()
	socket := socketPath(t)
	dir := filepath.Dir(socket)
	database := filepath.Join(dir, "database")
	testenv.WriteFile(t, filepath.Join(database, "test.ndb"), fmt.Appendf(nil, "%s:0:*:%x\n", Signature, Marked))
	settings = append(settings, "Foreground yes", "LocalSocket "+socket, "DatabaseDirectory "+database, "TemporaryDirectory "+dir)
	config := testenv.WriteFile(t, filepath.Join(dir, "clamd.conf"), []byte(strings.Join(settings, "\n")+"\n"))
	cmd := testenv.Command(t, testenv.Root(".tools/clamav/usr/sbin/clamd"), "--config-file", config)
	var output strings.Builder
	cmd.Stdout, cmd.Stderr = &output, &output
	testenv.Check(t, cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		<-ended
	})
	giveUp := time.After(time.Minute)
	for {
		conn, err := net.Dial("unix", socket)
		if err == nil {
			_ = conn.Close()
			return socket
		}
		select {
		case <-ended:
			t.Fatalf("clamd has ended: %s", &output)
		case <-giveUp:
			t.Fatalf("clamd does not answer: %v", err)
		case <-time.After(20 * time.Millisecond):
		}
	}
}
