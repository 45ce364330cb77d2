// Package browser drives headless Chromium for tests of pages, and checks them with axe-core.
// It speaks the DevTools protocol over a pipe, so it needs no driver and opens no port.
package browser

import (
	"bufio"
	"encoding/json"
	"os"
	"testing"
	"time"

	"archivefs/internal/test/testenv"
)

// patience is how long anything may take on a busy machine.
const patience = 2 * time.Minute

// Tab is the one tab of a Chromium that ends with the test. Its methods fail the test on any error.
type Tab struct {
	t        testing.TB
	commands *os.File
	replies  *os.File
	reader   *bufio.Reader
	session  string
	lastID   int
	loads    int
	problems []string
}

// params are the arguments of a command of the protocol.
type params map[string]any

// message is a reply or an event.
type message struct {
	ID             int
	Method         string
	Params, Result json.RawMessage
	Error          *struct{ Message string }
}

// New starts Chromium, with a window as wide as a desktop's.
func New(t testing.TB) *Tab {
	t.Helper()
	tab := start(t)
	var target struct{ TargetID string }
	tab.call("Target.createTarget", params{"url": "about:blank"}, &target)
	var attached struct{ SessionID string }
	tab.call("Target.attachToTarget", params{"targetId": target.TargetID, "flatten": true}, &attached)
	tab.session = attached.SessionID
	for _, domain := range []string{"Page", "Log", "Runtime"} {
		tab.call(domain+".enable", params{}, nil)
	}
	tab.SetWidth(Desktop)
	return tab
}

func start(t testing.TB) *Tab {
	t.Helper()
	// Chromium's helpers may outlive it by a moment, which would fail the removal of a t.TempDir.
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // see above
	testenv.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(profile) })
	cmd := testenv.Command(t, "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it does not start as root otherwise
	}
	itsInput, commands, err := os.Pipe()
	testenv.Check(t, err)
	defer itsInput.Close()
	replies, itsOutput, err := os.Pipe()
	testenv.Check(t, err)
	defer itsOutput.Close()
	cmd.ExtraFiles = []*os.File{itsInput, itsOutput}
	testenv.Check(t, cmd.Start())
	t.Cleanup(func() {
		commands.Close() // which ends it
		kill := time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		kill.Stop()
		replies.Close()
	})
	return &Tab{t: t, commands: commands, replies: replies, reader: bufio.NewReader(replies)}
}

// call sends a command, and decodes its reply into result unless that is nil.
func (b *Tab) call(method string, args params, result any) {
	b.t.Helper()
	b.lastID++
	command, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  params `json:"params"`
	}{b.lastID, b.session, method, args})
	testenv.Check(b.t, err)
	_, err = b.commands.Write(append(command, 0))
	testenv.Check(b.t, err)
	reply := b.receive()
	for reply.ID != b.lastID {
		reply = b.receive()
	}
	if reply.Error != nil {
		b.t.Fatalf("%s: %s", method, reply.Error.Message)
	}
	if result != nil {
		testenv.Check(b.t, json.Unmarshal(reply.Result, result))
	}
}

// receive returns the next message, and takes note of it if it is an event.
func (b *Tab) receive() message {
	b.t.Helper()
	testenv.Check(b.t, b.replies.SetReadDeadline(time.Now().Add(patience)))
	data, err := b.reader.ReadBytes(0)
	if err != nil {
		b.t.Fatalf("waiting for Chromium: %v", err)
	}
	var m message
	testenv.Check(b.t, json.Unmarshal(data[:len(data)-1], &m))
	switch m.Method {
	case "Page.loadEventFired", "Page.navigatedWithinDocument":
		b.loads++
	case "Runtime.exceptionThrown":
		b.problems = append(b.problems, string(m.Params))
	case "Log.entryAdded":
		var logged struct {
			Entry struct{ Level, Text, URL string }
		}
		testenv.Check(b.t, json.Unmarshal(m.Params, &logged))
		if logged.Entry.Level == "error" {
			b.problems = append(b.problems, logged.Entry.Text+" "+logged.Entry.URL)
		}
	}
	return m
}

// Problems returns and forgets the errors of pages so far: exceptions, failed loads, and what a policy refused.
func (b *Tab) Problems() []string {
	problems := b.problems
	b.problems = nil
	return problems
}
