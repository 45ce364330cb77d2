package pdfa

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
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
	return document(kind, zipped(t, [][2]string{
		{"mimetype", mime},
		{"content.xml", strings.ReplaceAll(string(flat(kind, "", body)), "office:document", "office:document-content")},
		{"META-INF/manifest.xml", `<m:manifest xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"><m:file-entry m:full-path="/" m:media-type="` +
			mime + `"/><m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>`},
	}))
}

func TestHeavyLibreOfficeFollowsNoLink(t *testing.T) {
	c := realConverter(t)
	asIfNamespacesWereForbidden(t)
	address, connections := listen(t)
	other := testenv.WriteFile(t, filepath.Join(t.TempDir(), "other.txt"), []byte("another record"))
	section := func(name, link string) string {
		return fmt.Sprintf(`<text:section text:name="%s"><text:section-source xlink:href="%s" text:filter-name="Text"/><text:p>own</text:p></text:section>`, name, link)
	}
	made, err := c.Convert(t.Context(), packaged(t, "text", section("A", address+"/a.txt")+section("B", fileURL(other))))
	testenv.Check(t, err)
	text := testenv.Run(t, "", "pdftotext", made.Path, "-")
	if bytes.Contains(text, []byte("another")) {
		t.Errorf("the copy says %q", text)
	}
	frame := func(image string) string {
		return `<draw:frame svg:width="2cm" svg:height="2cm">` + image + `</draw:frame>`
	}
	picture := func(link string) string {
		return frame(`<draw:image xlink:href="` + link + `" xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/>`)
	}
	for _, doc := range []Document{
		packaged(t, "presentation", "<draw:page>"+picture(address+"/a.png")+"</draw:page>"),
		packaged(t, "spreadsheet", "<table:table><table:shapes>"+picture(address+"/a.png")+"</table:shapes></table:table>"),
	} {
		_, err := c.Convert(t.Context(), doc)
		wantNoCopy(t, err, Refused, "links to a picture")
	}
	if connections.Load() > 0 {
		t.Errorf("it has made %d connections", connections.Load())
	}
	var scan bytes.Buffer
	testenv.Check(t, png.Encode(&scan, image.NewGray(image.Rect(0, 0, 8, 8))))
	link := fileURL(testenv.WriteFile(t, other+".png", scan.Bytes()))
	own := frame("<draw:image><office:binary-data>" + base64.StdEncoding.EncodeToString(scan.Bytes()) + "</office:binary-data></draw:image>")
	slides := savedAs(t, "a.fodp", flat("presentation", "", "<draw:page>"+own+"</draw:page>"), "pptx")[0]
	_, err = c.Convert(t.Context(), slides)
	testenv.Check(t, err)
	_, err = c.Convert(t.Context(), withLinkedPicture(t, slides, link))
	wantNoCopy(t, err, Refused, "links to a picture")
}

// withLinkedPicture has the picture of a PPTX's first slide link to a file.
func withLinkedPicture(t *testing.T, pptx Document, link string) Document {
	t.Helper()
	from, err := zip.NewReader(pptx.Data, pptx.Size)
	testenv.Check(t, err)
	var members [][2]string
	for _, member := range from.File {
		data, err := fs.ReadFile(from, member.Name)
		testenv.Check(t, err)
		text := regexp.MustCompile(`Target="../media/[^"]*"`).ReplaceAllString(string(data), `TargetMode="External" Target="`+link+`"`)
		members = append(members, [2]string{member.Name, strings.ReplaceAll(text, "r:embed=", "r:link=")})
	}
	return document("linked.pptx", zipped(t, members))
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
