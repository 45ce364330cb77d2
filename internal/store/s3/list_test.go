package s3_test

import (
	"errors"
	"io/fs"
	"net/http"
	"slices"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
)

func TestWalkFilesFollowsEveryPageOrFails(t *testing.T) {
	e, config := newEngine(t)
	for _, name := range []string{"a", "d/", "d/a", "d/b/", "d/b/c d", "d/z/", "dd/a"} {
		e.put(name, "x")
	}
	f := s3.New(config)
	var names []string
	collect := func(name string, _ fs.FileInfo) error {
		names = append(names, name)
		return nil
	}
	err := f.WalkFiles("d", collect)
	if err != nil || !slices.Equal(names, []string{"d/a", "d/b/c d"}) {
		t.Errorf("%q, %v", names, err)
	}
	e.setFault(func(w http.ResponseWriter, r *http.Request) bool {
		later := r.URL.Query().Has("continuation-token")
		if later {
			refuse(w, http.StatusNotFound, "NoSuchKey")
		}
		return later
	})
	if err := f.WalkFiles("d", collect); !errors.Is(err, disk.ErrUnavailable) {
		t.Errorf("a listing that lost a page gave %v", err)
	}
}
