package pack_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"archivefs/internal/format/draft"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestInputIsNeverOverwritten(t *testing.T) {
	for name, arrange := range map[string]func(*office, *pack.Request){
		"a document": func(_ *office, r *pack.Request) { r.Out = r.Documents[0].Path },
		"a copy": func(o *office, r *pack.Request) {
			r.Out = o.file("copy.pdf", []byte("%PDF"))
			r.Documents[0].Copy = r.Out
		},
		"a key": func(o *office, r *pack.Request) {
			r.Out = o.file("signer.key", []byte("stands for a key"))
			o.Inputs = []string{"", r.Out}
		},
		"a document by way of a link": func(o *office, r *pack.Request) {
			link := filepath.Join(o.t.TempDir(), "link")
			testenv.Check(o.t, os.Symlink(o.dir, link))
			r.Out = filepath.Join(link, filepath.Base(r.Documents[0].Path))
		},
		"the map":               func(o *office, r *pack.Request) { o.ResolveMap = r.Out },
		"a document by the map": func(o *office, r *pack.Request) { o.ResolveMap = r.Documents[0].Path },
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			from := o.open(o.pack(record.NEO3, o.request("title", "a")))
			o.Replace = true
			r := o.request("title", "b")
			arrange(o, &r)
			before := testenv.ReadTree(t, o.dir)
			_, packErr := o.Pack(t.Context(), record.NEO3, r)
			_, reviseErr := o.Revise(t.Context(), from, r)
			for _, err := range []error{packErr, reviseErr} {
				if !errors.Is(err, pack.ErrOutputIsInput) || !draft.IsFault(err) {
					t.Errorf("got %v", err)
				}
			}
			if !maps.Equal(before, testenv.ReadTree(t, o.dir)) {
				t.Error("a file was written")
			}
		})
	}
}

func TestOutputIsNotAnotherRequestsDocument(t *testing.T) {
	o := newOffice(t)
	first, second := o.request(), o.request()
	testenv.Check(t, o.CheckOutputs(first, second))
	first.Out = second.Documents[0].Path
	if err := o.CheckOutputs(first, second); !errors.Is(err, pack.ErrOutputIsInput) {
		t.Errorf("got %v", err)
	}
}
