package pdfa

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/testenv"
)

// listen returns the address of a server on loopback, and the count of connections to it.
func listen(t *testing.T) (string, *atomic.Int32) {
	t.Helper()
	var connections atomic.Int32
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	t.Cleanup(server.Close)
	return server.URL, &connections
}

// asIfNamespacesWereForbidden leaves the programs' own switches as the only guard.
func asIfNamespacesWereForbidden(t *testing.T) {
	t.Helper()
	usual := withoutNetwork
	withoutNetwork = func() syscall.SysProcAttr { return syscall.SysProcAttr{} }
	t.Cleanup(func() { withoutNetwork = usual })
}

func newJob(t *testing.T) *job {
	t.Helper()
	return &job{dir: t.TempDir(), timeLimit: time.Minute}
}

func TestHeavyAProgramHasNoNetwork(t *testing.T) {
	realConverter(t)
	if !HasNetworkNamespace() {
		testenv.Lacks(t, "a network namespace")
	}
	address, connections := listen(t)
	fetch := func() int32 {
		_, err := newJob(t).run(t.Context(), node, "done", "-e", `fetch(process.argv[1]).catch(() => {}).then(() => fs.writeFileSync("done", ""))`, address)
		testenv.Check(t, err)
		return connections.Load()
	}
	if fetch() != 0 {
		t.Error("it has connected from its namespace")
	}
	asIfNamespacesWereForbidden(t)
	if fetch() == 0 {
		t.Error("it does not connect without one either, so this shows nothing")
	}
}

// packaged returns an OpenDocument file with a flat one's content.
func packaged(t *testing.T, kind, body string) Document {
	t.Helper()
	mime := "application/vnd.oasis.opendocument." + kind
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, member := range [][2]string{
		{"mimetype", mime},
		{"content.xml", strings.ReplaceAll(string(flat(kind, "", body)), "office:document", "office:document-content")},
		{"META-INF/manifest.xml", `<m:manifest xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"><m:file-entry m:full-path="/" m:media-type="` +
			mime + `"/><m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>`},
	} {
		out, err := w.CreateHeader(&zip.FileHeader{Name: member[0]})
		testenv.Check(t, err)
		_, err = out.Write([]byte(member[1]))
		testenv.Check(t, err)
	}
	testenv.Check(t, w.Close())
	return document(kind, file.Bytes())
}

func TestHeavyLibreOfficeFollowsNoLink(t *testing.T) {
	c := realConverter(t)
	asIfNamespacesWereForbidden(t)
	address, connections := listen(t)
	other := testenv.WriteFile(t, filepath.Join(t.TempDir(), "other.txt"), []byte("another record"))
	picture := `<draw:frame svg:width="2cm" svg:height="2cm"><draw:image xlink:href="` + address + `/a.png" xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/></draw:frame>`
	section := func(name, link string) string {
		return fmt.Sprintf(`<text:section text:name="%s"><text:section-source xlink:href="%s" text:filter-name="Text"/><text:p>own</text:p></text:section>`, name, link)
	}
	for _, doc := range []Document{
		packaged(t, "text", "<text:p>"+picture+"</text:p>"+section("A", address+"/a.txt")+section("B", fileURL(other))),
		packaged(t, "presentation", "<draw:page>"+picture+"</draw:page>"),
		packaged(t, "spreadsheet", `<table:table><table:table-source xlink:href="`+address+`/a.ods" table:mode="copy-all"/><table:shapes>`+picture+
			`</table:shapes><table:table-row><table:table-cell><text:p>own</text:p></table:table-cell></table:table-row></table:table>`),
	} {
		made, err := c.Convert(t.Context(), doc)
		testenv.Check(t, err)
		text := testenv.Run(t, "", "pdftotext", made.Path, "-")
		count := connections.Swap(0)
		if count > 0 || bytes.Contains(text, []byte("another")) {
			t.Errorf("%s: %d connections, and the text %q", doc.Name, count, text)
		}
	}
}

func TestHeavyChromiumFollowsNoLink(t *testing.T) {
	realConverter(t)
	asIfNamespacesWereForbidden(t)
	address, connections := listen(t)
	j := newJob(t)
	// This is more than a document could have the renderer write: a link in the page itself, with no policy.
	testenv.Check(t, j.write("pages.html", []byte(`<img src="`+address+`/a.png">`)))
	_, err := printPages(t.Context(), j, j.path("pages.html"))
	if err != nil || connections.Load() > 0 {
		t.Errorf("%d connections, %v", connections.Load(), err)
	}
}
