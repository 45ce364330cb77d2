package browser

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"archivefs/internal/test/testenv"
)

// Widths of windows, in CSS pixels.
const (
	Desktop = 1200
	Phone   = 360
)

// SetWidth resizes the window.
func (b *Tab) SetWidth(width int) {
	b.t.Helper()
	b.call("Emulation.setDeviceMetricsOverride", params{"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false}, nil)
}

// SetColorScheme makes the reader prefer "light" or "dark".
func (b *Tab) SetColorScheme(scheme string) {
	b.t.Helper()
	b.call("Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": scheme}}}, nil)
}

// DisableScripts keeps pages from running their own. Eval still works.
func (b *Tab) DisableScripts() {
	b.t.Helper()
	b.call("Emulation.setScriptExecutionDisabled", params{"value": true}, nil)
}

// Open loads a file from its absolute path.
func (b *Tab) Open(path string) {
	b.t.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path)}
	before := b.loads
	b.call("Page.navigate", params{"url": address.String()}, nil)
	b.awaitLoad(before)
}

func (b *Tab) awaitLoad(before int) {
	b.t.Helper()
	for b.loads == before {
		b.receive()
	}
}

// Eval evaluates JavaScript, awaits it, and decodes its value into result unless that is nil.
func (b *Tab) Eval(expression string, result any) {
	b.t.Helper()
	var reply struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", params{"expression": expression, "awaitPromise": true, "returnByValue": result != nil}, &reply)
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%.200s: %s", expression, reply.ExceptionDetails)
	}
	if result != nil {
		testenv.Check(b.t, json.Unmarshal(reply.Result.Value, result))
	}
}

// Is evaluates a condition in JavaScript.
func (b *Tab) Is(condition string) (holds bool) {
	b.t.Helper()
	b.Eval("Boolean("+condition+")", &holds)
	return holds
}

// Await waits until a condition in JavaScript holds.
func (b *Tab) Await(condition string) {
	b.t.Helper()
	deadline := time.Now().Add(patience)
	for !b.Is(condition) {
		if time.Now().After(deadline) {
			b.t.Fatalf("it never held that %s", condition)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// Texts returns the text of each visible element that a CSS selector matches.
func (b *Tab) Texts(selector string) (texts []string) {
	b.t.Helper()
	b.Eval(fmt.Sprintf("[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent)", selector), &texts)
	return texts
}

// Click clicks with the mouse on the first element that a CSS selector matches.
func (b *Tab) Click(selector string) {
	b.t.Helper()
	var box struct{ X, Y float64 }
	b.Eval(fmt.Sprintf(`{
		const e = document.querySelector(%q);
		e.scrollIntoView({block: "center"});
		const box = e.getClientRects()[0];
		({x: box.x + box.width / 2, y: box.y + box.height / 2})
	}`, selector), &box)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", params{"type": kind, "x": box.X, "y": box.Y, "button": "left", "clickCount": 1}, nil)
	}
}

// Follow clicks on a link, and waits for where it leads.
func (b *Tab) Follow(selector string) {
	b.t.Helper()
	before := b.loads
	b.Click(selector)
	b.awaitLoad(before)
}

// Submit types over the text of a field, and presses Enter.
func (b *Tab) Submit(selector, text string) {
	b.t.Helper()
	b.Click(selector)
	b.Eval("document.activeElement.select()", nil)
	b.call("Input.insertText", params{"text": text}, nil)
	b.call("Input.dispatchKeyEvent", params{"type": "keyDown", "key": "Enter", "text": "\r", "windowsVirtualKeyCode": 13}, nil)
	b.call("Input.dispatchKeyEvent", params{"type": "keyUp", "key": "Enter", "windowsVirtualKeyCode": 13}, nil)
}

// PDF prints the page on the paper that it asks for.
func (b *Tab) PDF() []byte {
	b.t.Helper()
	var printed struct{ Data []byte }
	b.call("Page.printToPDF", params{"preferCSSPageSize": true}, &printed)
	return printed.Data
}

// Screenshot saves the top of the page as name.png in the folder that SCREENSHOTS names, if that is set.
func (b *Tab) Screenshot(name string) {
	b.t.Helper()
	dir := os.Getenv("SCREENSHOTS")
	if dir == "" {
		return
	}
	var shot struct{ Data []byte }
	var clip struct{ Width, Height int }
	b.Eval("({width: innerWidth, height: Math.min(document.documentElement.scrollHeight, 1800)})", &clip)
	area := params{"x": 0, "y": 0, "width": clip.Width, "height": clip.Height, "scale": 1}
	b.call("Page.captureScreenshot", params{"clip": area, "captureBeyondViewport": true}, &shot)
	testenv.WriteFile(b.t, filepath.Join(dir, name+".png"), shot.Data)
}
