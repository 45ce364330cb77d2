package s3_test

import (
	"encoding/pem"
	"errors"
	"io"
	"io/fs"
	"log"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAFolderWithOnlyMarkersIsAbsent(t *testing.T) {
	e, config := newEngine(t)
	for _, name := range []string{"d/", "d/empty/", "d/empty/inner/", "d/full/", "d/full/a/", "d/full/b"} {
		e.put(name, "")
	}
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		// As SeaweedFS does for a folder in a bucket with versions.
		w.Header().Set("ETag", `"folder"`)
		if r.Method == http.MethodHead {
			w.Header().Set("Content-Length", "0")
		}
		return r.Method == http.MethodHead
	})
	f := s3.New(config)
	entries, err := f.ReadDir("d")
	if err != nil || len(entries) != 1 || entries[0].Name() != "full" {
		t.Errorf("got %v, %v", entries, err)
	}
	_, err = f.Stat("d/empty")
	wantError(t, err, fs.ErrNotExist)
}

func cutOff(w http.ResponseWriter) {
	w.Header().Set("ETag", `"a"`)
	w.Header().Set("Content-Range", "bytes 0-3/4")
	w.Header().Set("Content-Length", "4")
	reply(w, "01")
}

func TestOnlyAKeyThatFailsAloneIsABadSector(t *testing.T) {
	unreadable := func(w http.ResponseWriter) { refuse(w, http.StatusServiceUnavailable, "SlowDownRead") }
	throttled := func(w http.ResponseWriter) { refuse(w, http.StatusServiceUnavailable, "SlowDown") }
	const always = 1000
	for name, c := range map[string]struct {
		answer func(http.ResponseWriter)
		// The first requests whose paths begin with path get the answer.
		path     string
		requests int
		want     error
	}{
		"cut off":             {cutOff, "/records/store/a", always, syscall.EIO},
		"called unreadable":   {unreadable, "/records/store/a", always, syscall.EIO},
		"throttled":           {throttled, "/records/store/a", always, disk.ErrUnavailable},
		"only listings work":  {cutOff, "/records/store/", always, disk.ErrUnavailable},
		"nothing works":       {unreadable, "/", always, disk.ErrUnavailable},
		"an outage that ends": {cutOff, "/", 5, nil},
	} {
		e, config := newEngine(t)
		e.put("a", "0123")
		e.put("store.json", "4567")
		e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
			if c.requests == 0 || !strings.HasPrefix(r.URL.Path, c.path) {
				return false
			}
			c.requests--
			c.answer(w)
			return true
		})
		_, err := s3.New(config).ReadAt("a", make([]byte, 4), 0)
		both := errors.Is(err, syscall.EIO) && errors.Is(err, disk.ErrUnavailable)
		if !errors.Is(err, c.want) || both || errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestALockWithABadSectorIsTakenOver(t *testing.T) {
	e, config := newEngine(t)
	config.Lease = time.Second
	e.put("store.json", "{}")
	e.put(lockName, "rotten")
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		rotten := r.Method == http.MethodGet && strings.HasSuffix(r.URL.Path, lockName) && string(e.objects["store/"+lockName].data) == "rotten"
		if rotten {
			cutOff(w)
		}
		return rotten
	})
	testenv.Check(t, create(locked(t, config), "a", "mine"))
}

func TestOneUnansweredRenewalIsOutlasted(t *testing.T) {
	for _, applied := range []bool{false, true} {
		e, config := newEngine(t)
		var armed atomic.Bool
		abandoned := make(chan struct{})
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !armed.CompareAndSwap(true, false) {
				e.ServeHTTP(w, r)
				return
			}
			if applied {
				e.ServeHTTP(httptest.NewRecorder(), r)
			}
			_, _ = io.Copy(io.Discard, r.Body) // only then does the server see the client go
			select {
			case <-r.Context().Done():
			case <-time.After(config.Lease):
				e.put(lockName, "held by one who has waited\n")
			}
			close(abandoned)
		}))
		t.Cleanup(server.Close)
		config.Endpoint, config.Lease = server.URL, 2*time.Second
		f := s3.New(config)
		unlock, err := f.Lock(lockName)
		testenv.Check(t, err)
		armed.Store(true)
		<-abandoned
		time.Sleep(config.Lease / 4) // the renewal before it no longer counts
		testenv.Check(t, create(f, "a", "mine"))
		unlock()
		if !strings.HasPrefix(string(e.get(lockName).data), "free ") {
			t.Errorf("the released lock has %q", e.get(lockName).data)
		}
	}
}

func TestAWriterGoesOnAfterAnOutageOnlyIfNobodyTookItsLock(t *testing.T) {
	for _, want := range []error{nil, s3.ErrLapsed} {
		e, config := newEngine(t)
		config.Lease = time.Second
		f := locked(t, config)
		e.setFault(func(w http.ResponseWriter, _ *http.Request) bool {
			refuse(w, http.StatusServiceUnavailable, "ServiceUnavailable")
			return true
		})
		time.Sleep(config.Lease / 2)
		wantError(t, create(f, "a", "in the outage"), s3.ErrLapsed)
		if want != nil {
			e.put(lockName, "held by another\n")
		}
		e.setFault(nil)
		wantError(t, create(f, "a", "after it"), want)
	}
}

func TestAnUploadInPartsIsBegunAgainAfterAConflict(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	begun := 0
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		if r.URL.Query().Has("uploads") {
			begun++
			return false
		}
		if r.Method != http.MethodPost || begun > 1 {
			return false
		}
		if e.parts == nil {
			refuse(w, http.StatusNotFound, "NoSuchUpload")
			return true
		}
		e.parts = nil
		refuse(w, http.StatusConflict, "ConditionalRequestConflict")
		return true
	})
	data := string(fixture.Random(1, 16<<20+1))
	testenv.Check(t, create(f, "large", data))
	wantStored(t, e, "large", data)
}

func TestAWrongRegionIsNamed(t *testing.T) {
	redirect := func(w http.ResponseWriter, _ *http.Request) bool {
		w.Header().Set("X-Amz-Bucket-Region", "ap-northeast-2")
		w.WriteHeader(http.StatusMovedPermanently)
		return true
	}
	malformed := func(w http.ResponseWriter, _ *http.Request) bool {
		w.WriteHeader(http.StatusBadRequest)
		reply(w, "<Error><Code>AuthorizationHeaderMalformed</Code><Message>the region 'test' is wrong; expecting 'ap-northeast-2'</Message></Error>")
		return true
	}
	for _, answer := range []fault{redirect, malformed} {
		e, config := newEngine(t)
		e.setFault(answer)
		_, err := s3.New(config).ReadDir(".")
		if !errors.Is(err, disk.ErrUnavailable) || !strings.Contains(err.Error(), `in the region "ap-northeast-2", not "test"`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestACABundleIsHeeded(t *testing.T) {
	e, plain := newEngine(t)
	server := httptest.NewUnstartedServer(e)
	server.EnableHTTP2 = true
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	dir := t.TempDir()
	list := func(bundle string) error {
		config, err := s3.Parse("s3://records?endpoint="+server.URL, func(name string) string {
			if name == "AWS_CA_BUNDLE" {
				return bundle
			}
			return getenv(name)
		})
		if err != nil {
			return err
		}
		config.Credentials, config.Backoff = plain.Credentials, plain.Backoff
		_, err = s3.New(config).ReadDir(".")
		return err
	}
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	testenv.Check(t, list(testenv.WriteFile(t, filepath.Join(dir, "ca.pem"), certificate)))
	for want, bundle := range map[string]string{
		"set AWS_CA_BUNDLE":            "",
		"AWS_CA_BUNDLE cannot be read": filepath.Join(dir, "absent"),
		"no certificate in PEM":        testenv.WriteFile(t, filepath.Join(dir, "text"), []byte("text")),
	} {
		err := list(bundle)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
