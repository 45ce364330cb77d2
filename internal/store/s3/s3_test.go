package s3_test

import (
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const lockName = "staging/lock"

// locked opens a store and holds its lock until the test ends.
func locked(t *testing.T, config s3.Config) *s3.FS {
	t.Helper()
	f := s3.New(config)
	unlock, err := f.Lock(lockName)
	testenv.Check(t, err)
	t.Cleanup(unlock)
	return f
}

func create(f *s3.FS, name, data string) error {
	w, err := f.Create(name)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, data)
	return errors.Join(err, w.Close())
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func wantStored(t *testing.T, e *engine, name, want string) {
	t.Helper()
	got := string(e.get(name).data)
	if got != want {
		t.Errorf("%s has %.40q (%d bytes), want %.40q (%d bytes)", name, got, len(got), want, len(want))
	}
}

func TestAFileIsWrittenOnce(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	testenv.Check(t, create(f, "a", "first"))
	wantError(t, create(f, "a", "second"), disk.ErrChanged)
	testenv.Check(t, create(f, "b", "third"))
	wantError(t, f.Link("b", "a"), disk.ErrChanged)
	wantStored(t, e, "a", "first")
}

func TestALargeFileGoesInPartsAndIsWrittenOnce(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	data := string(fixture.Random(1, 16<<20+1))
	testenv.Check(t, create(f, "large", data))
	wantStored(t, e, "large", data)
	e.put("taken", "first")
	wantError(t, create(f, "taken", data), disk.ErrChanged)
	wantStored(t, e, "taken", "first")
	if e.uploading() {
		t.Error("the refused upload was not aborted")
	}
}

func TestAWriteWhoseAnswerIsLostSucceeds(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		e.fault = nil
		e.answer(httptest.NewRecorder(), r)
		refuse(w, http.StatusServiceUnavailable, "ServiceUnavailable")
		return true
	})
	testenv.Check(t, create(f, "a", "once"))
	wantStored(t, e, "a", "once")
}

func TestALogLosesNoWholeLine(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	testenv.Check(t, f.Append("log/1", 0, []byte("a\n")))
	testenv.Check(t, f.Append("log/1", 2, []byte("b\nc")))
	wantError(t, f.Append("log/1", 2, []byte("stale\n")), disk.ErrChanged)
	wantError(t, f.Truncate("log/1", 2), disk.ErrChanged)
	testenv.Check(t, f.Truncate("log/1", 4))
	wantStored(t, e, "log/1", "a\nb\n")
}

func TestChangesNeedTheLock(t *testing.T) {
	e, config := newEngine(t)
	e.put("a", "kept")
	f := s3.New(config)
	wantError(t, create(f, "b", "early"), s3.ErrLapsed)
	unlock, err := f.Lock(lockName)
	testenv.Check(t, err)
	unlock()
	wantError(t, f.RemoveAll("a"), s3.ErrLapsed)
	wantStored(t, e, "a", "kept")
	wantStored(t, e, "b", "")
	if !strings.HasPrefix(string(e.get(lockName).data), "free ") {
		t.Errorf("the released lock has %q", e.get(lockName).data)
	}
}

func TestAWriterWaitsWhileTheLockIsHeld(t *testing.T) {
	e, config := newEngine(t)
	e.put(lockName, "held by another\n")
	looks := 0
	e.setFault(func(_ http.ResponseWriter, r *http.Request) bool {
		if r.Method != http.MethodGet {
			t.Errorf("%s while another has the lock", r.Method)
		}
		looks++
		if looks == 3 {
			e.objects["store/"+lockName] = object{data: []byte("free\n")}
			e.fault = nil
		}
		return false
	})
	testenv.Check(t, create(locked(t, config), "a", "mine"))
}

func TestAnEngineThatIgnoresConditionsIsNotWrittenTo(t *testing.T) {
	for _, header := range []string{"If-Match", "If-None-Match"} {
		e, config := newEngine(t)
		e.setFault(func(_ http.ResponseWriter, r *http.Request) bool {
			r.Header.Del(header)
			return false
		})
		_, err := s3.New(config).Lock(lockName)
		if err == nil || !strings.Contains(err.Error(), "cannot be kept write-once") {
			t.Errorf("without %s: got %v", header, err)
		}
	}
}

func TestRetentionSparesWhatIsRewritten(t *testing.T) {
	e, config := newEngine(t)
	config.Retain, config.RetainMode = time.Hour, "COMPLIANCE"
	f := locked(t, config)
	testenv.Check(t, create(f, "objects/a", "a"))
	testenv.Check(t, f.Append("log/1", 0, []byte("a\n")))
	got := []string{e.get("objects/a").lockMode, e.get("log/1").lockMode, e.get(lockName).lockMode}
	if !slices.Equal(got, []string{"COMPLIANCE", "", ""}) {
		t.Errorf("an object, the log and the lock have the modes %q", got)
	}
}

func TestAStagedFolderIsUploadedByRename(t *testing.T) {
	e, config := newEngine(t)
	f := locked(t, config)
	testenv.Check(t, f.MkdirAll("staging/w/v1"))
	testenv.Check(t, create(f, "staging/w/v1/본문", "text"))
	wantStored(t, e, "staging/w/v1/본문", "")
	err := f.Rename("staging/w", strings.Repeat("x", 1024))
	if err == nil || !strings.Contains(err.Error(), "limit of 1024 bytes") {
		t.Errorf("a name that is too long: got %v", err)
	}
	testenv.Check(t, f.Rename("staging/w", "objects/a"))
	wantStored(t, e, "objects/a/v1/본문", "text")
	_, err = f.Stat("staging/w")
	wantError(t, err, fs.ErrNotExist)
	testenv.Check(t, f.RemoveAll("objects/a"))
	_, err = f.Stat("objects/a")
	wantError(t, err, fs.ErrNotExist)
}

func TestReadDirFollowsPagesAndDecodesNames(t *testing.T) {
	e, config := newEngine(t)
	for _, name := range []string{"d/", "d/a +%&", "d/sub/1", "d/sub/2", "d/sub.txt", "d/한글", "d2/other"} {
		e.put(name, "")
	}
	f := s3.New(config)
	entries, err := f.ReadDir("d")
	testenv.Check(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, fs.FormatDirEntry(entry))
	}
	if !slices.Equal(got, []string{"- a +%&", "d sub/", "- sub.txt", "- 한글"}) {
		t.Errorf("got %q", got)
	}
	_, err = f.ReadDir("absent")
	wantError(t, err, fs.ErrNotExist)
}

func TestReadAt(t *testing.T) {
	e, config := newEngine(t)
	e.put("a", "012345")
	for _, c := range []struct {
		name   string
		offset int64
		want   string
		err    error
	}{{"a", 1, "1234", nil}, {"a", 2, "2345", nil}, {"a", 4, "45", io.EOF}, {"a", 6, "", io.EOF}, {"b", 0, "", fs.ErrNotExist}} {
		p := make([]byte, 4)
		n, err := s3.New(config).ReadAt(c.name, p, c.offset)
		if string(p[:n]) != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s at %d: got %q, %v; want %q, %v", c.name, c.offset, p[:n], err, c.want, c.err)
		}
	}
}

// An audit takes an absent or short file for damage, so an outage must look like neither.
func TestAnOutageIsNotALoss(t *testing.T) {
	for _, c := range []struct {
		cause  string
		answer http.HandlerFunc
	}{
		{"permission denied", func(w http.ResponseWriter, _ *http.Request) { refuse(w, http.StatusForbidden, "AccessDenied") }},
		{`no bucket "records"`, func(w http.ResponseWriter, _ *http.Request) { refuse(w, http.StatusNotFound, "NoSuchBucket") }},
		{"404", http.NotFound},
		{"not that of an S3 engine", func(w http.ResponseWriter, _ *http.Request) { reply(w, "<html>Sign in</html>") }},
		{"not the range", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("ETag", `"a"`)
			w.Header().Set("Content-Range", "bytes 0-3/6")
			reply(w, "0123")
		}},
		{"unexpected EOF", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("ETag", `"a"`)
			w.Header().Set("Content-Range", "bytes 1-4/6")
			w.Header().Set("Content-Length", "4")
			reply(w, "12")
		}},
	} {
		e, config := newEngine(t)
		e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
			c.answer(w, r)
			return true
		})
		_, err := s3.New(config).ReadAt("a", make([]byte, 4), 1)
		looksLost := disk.IsAbsent(err) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		if !errors.Is(err, disk.ErrUnavailable) || looksLost || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want ErrUnavailable with %q", err, c.cause)
		}
	}
}
