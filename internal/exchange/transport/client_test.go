package transport

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"sync/atomic"
	"testing"

	tus "github.com/tus/tusd/v2/pkg/handler"

	"archivefs/internal/test/testenv"
)

func TestAnInterruptedUploadIsTriedAgain(t *testing.T) {
	for _, c := range []struct {
		first tus.Error
		want  error
	}{{tus.ErrUploadInterrupted, nil}, {tus.ErrUnexpectedEOF, nil}, {tus.ErrInvalidOffset, ErrRefused}} {
		var patches atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			switch {
			case r.Method == http.MethodHead:
				w.Header().Set("Upload-Offset", "0")
			case patches.Add(1) == 1:
				http.Error(w, c.first.HTTPResponse.Body, c.first.HTTPResponse.StatusCode)
			default:
				w.Header().Set("Upload-Offset", "4")
			}
		}))
		t.Cleanup(server.Close)
		client := &Client{url: server.URL, http: server.Client(), Retries: 1, Progress: func(int64) {}, Warn: func(error) {}}
		path := testenv.WriteFile(t, filepath.Join(t.TempDir(), "a"), []byte("text"))
		_, err := client.sendFile(t.Context(), File{Batch: batch, Name: "neo/a"}, path)
		if !errors.Is(err, c.want) {
			t.Errorf("after %s: got %v, want %v", c.first.ErrorCode, err, c.want)
		}
	}
}
