package transport

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tus/tusd/v2/pkg/filestore"
	tus "github.com/tus/tusd/v2/pkg/handler"
	"github.com/tus/tusd/v2/pkg/memorylocker"
	"golang.org/x/exp/slog"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// Server takes batches into an inbox, each in a folder of its own.
type Server struct {
	Inbox    string
	Identity *pki.Signer
	// Trust judges senders' certificates, as of now and with its CRLs.
	Trust *pki.Trust
	// Pinned gives the agency code of a certificate, by its fingerprint, in place of any in its name.
	Pinned map[Fingerprint]string
	// Sessions bounds the requests in progress. MaxFile and MaxBatch are in bytes.
	Sessions          int
	MaxFile, MaxBatch int64
	// Report is told of each line of the history, and ErrorLog of failed connections.
	Report   func(Entry)
	ErrorLog *log.Logger

	inbox inbox
}

// Fingerprint is the SHA-256 of a certificate, in hex.
type Fingerprint string

var agencyCode = regexp.MustCompile(`^[0-9A-Z][0-9]{6}$`)

// agencyOf returns the code that a certificate may send for, or "".
func (s *Server) agencyOf(c *x509.Certificate) string {
	if code, pinned := s.Pinned[Fingerprint(record.Sum(c.Raw))]; pinned {
		return code
	}
	parts := slices.Concat([]string{c.Subject.SerialNumber}, c.Subject.OrganizationalUnit, c.Subject.Organization, []string{c.Subject.CommonName})
	if i := slices.IndexFunc(parts, agencyCode.MatchString); i >= 0 {
		return parts[i]
	}
	return ""
}

func (s *Server) verify(state tls.ConnectionState) error {
	return s.Trust.CheckPeer("the sender", state.PeerCertificates, time.Now())
}

// Serve serves until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	s.inbox = inbox{dir: s.Inbox, maxBatch: s.MaxBatch, report: s.Report}
	if err := os.MkdirAll(s.inbox.uploads(), 0o777); err != nil {
		return err
	}
	composer := tus.NewStoreComposer()
	composer.UseCore(filestore.New(s.inbox.uploads()))
	memorylocker.New().UseIn(composer)
	uploads, err := tus.NewHandler(tus.Config{
		StoreComposer: composer, BasePath: filesPath, MaxSize: s.MaxFile, NetworkTimeout: stallTime, Logger: slog.New(slog.NewTextHandler(io.Discard, nil)),
		DisableDownload: true, DisableTermination: true, DisableConcatenation: true, Cors: &tus.CorsConfig{Disable: true},
		PreUploadCreateCallback: func(e tus.HookEvent) (tus.HTTPResponse, tus.FileInfoChanges, error) {
			info, err := s.inbox.admit(e.Upload, e.Context.Value(senderKey{}).(sender))
			return tus.HTTPResponse{}, info, err
		},
		PreFinishResponseCallback: func(e tus.HookEvent) (tus.HTTPResponse, error) {
			return tus.HTTPResponse{}, s.inbox.finish(e.Upload.ID)
		},
	})
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler: s.guard(http.StripPrefix(filesPath, uploads)), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: stallTime, ErrorLog: s.ErrorLog,
		TLSConfig: &tls.Config{
			MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{certificateOf(s.Identity)}, ClientAuth: tls.RequireAnyClientCert, VerifyConnection: s.verify,
		},
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.ServeTLS(listener, "", ""); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// sender is who a request comes from.
type sender struct{ agency, name string }

type senderKey struct{}

// guard keeps each sender to its own agency's uploads, and all to the limit of sessions.
func (s *Server) guard(uploads http.Handler) http.Handler {
	sessions := make(chan struct{}, s.Sessions)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c := r.TLS.PeerCertificates[0]
		from := sender{s.agencyOf(c), pki.Name(c.RawSubject)}
		select {
		case sessions <- struct{}{}:
			defer func() { <-sessions }()
		default:
			w.Header().Set("Retry-After", "1")
			http.Error(w, "all sessions are in use", http.StatusServiceUnavailable)
			return
		}
		id, isUpload := strings.CutPrefix(r.URL.Path, filesPath)
		switch m := idPattern.FindStringSubmatch(id); {
		case from.agency == "":
			http.Error(w, advice.AllowSender.After("the certificate names no agency code."), http.StatusForbidden)
		case r.URL.Path == statusPath:
			encoder := json.NewEncoder(w)
			if err := Status(s.Inbox, func(e Entry) {
				if strings.HasPrefix(e.Batch, from.agency+"_") {
					_ = encoder.Encode(e)
				}
			}); err != nil {
				http.Error(w, "the status cannot be read", http.StatusInternalServerError)
			}
		case !isUpload || id != "" && (m == nil || m[1] != from.agency):
			http.NotFound(w, r)
		case r.Method == http.MethodHead && s.arrived(w, id):
		default:
			uploads.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), senderKey{}, from)))
		}
	})
}

// arrived answers for an upload that is in the inbox. It first finishes one that a crash left whole but not yet moved.
func (s *Server) arrived(w http.ResponseWriter, id string) bool {
	if id == "" {
		return false
	} else if err := s.inbox.finish(id); err != nil && !errors.As(err, new(tus.Error)) {
		http.Error(w, "", http.StatusInternalServerError)
		return true
	}
	f, ok := s.inbox.arrived(id)
	if ok {
		w.Header().Set("Upload-Offset", strconv.FormatInt(f.Size, 10))
		w.Header().Set("Upload-Length", strconv.FormatInt(f.Size, 10))
		w.Header().Set("Tus-Resumable", tusVersion)
		w.Header().Set("Cache-Control", "no-store")
	}
	return ok
}
