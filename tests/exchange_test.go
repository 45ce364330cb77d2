package tests

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestSampleTransfer(t *testing.T) {
	s, batch, replies := newSite(t), testenv.Shared(t, "samples/transfer"), t.TempDir()
	s.ctl(1, "exchange", "receive", batch, "--reply", replies)
	if held := s.ctl(0, "ls"); held != nil {
		t.Errorf("with its signer unknown, it left %v", held)
	}
	s.ctl(0, "trust", "add", testenv.Shared(t, "samples/root.pem"))
	s.ctl(0, "exchange", "check", batch)
	s.ctl(0, "exchange", "receive", batch, "--reply", replies)
	s.ctl(0, "exchange", "check", replies)
	s.ctl(0, "audit")
	got := testenv.Run(t, replies, "sh", "-c", `ls; cat *.txt | iconv -f cp949 -t utf-8 | tr '\0' '|'`)
	if want := "1234567_TRANS_ACCEPT_20130201093000.txt\n1234567_TRANS_ACCEPT_END_20130201093000.inf\n1234567_TRANS_RESULT_20130201093000.txt\n" +
		"1234567_TRANS_RESULT_END_20130201093000.inf\n02|1234567|AA000120|2012|000001|001|2012년도 예산|40|1|1|\r\n"; string(got) != want {
		t.Errorf("the reply is %q", got)
	}
	s.mount()
	folder := filepath.Join(s.mnt, "by-agency/예시기관/2012년도 예산/2012년도 예산편성 지침")
	kept, _ := filepath.Glob(s.mnt + "/transfers/1234567_TRANS_2013*/package/*/*DTL*")
	if len(kept) != 1 || !says(kept[0], "DET123456720120000000001.neo") {
		t.Errorf("the lists are at %v", kept)
	}
	if !says(folder+"/summary.html", "TRANS_DTL_20130201093000.txt, line 1") {
		t.Error("the summary does not name the list")
	}
	if originals := testenv.ReadTree(t, folder+"/originals"); len(originals) != 2 {
		t.Errorf("the originals are %v", slices.Collect(maps.Keys(originals)))
	}
	for _, token := range []string{"MST", "DTL", "DFILE"} {
		name := "1234567_TRANS_" + token + "_20130201093000"
		for _, form := range []string{"--csv", "--json"} {
			shown, _ := s.run(0, s.command("archivectl", "exchange", "show", form, filepath.Join(batch, name+".txt")))
			written := s.ctl(0, "exchange", "write", s.file(name+".in", shown), "--out", t.TempDir())[0].Path
			testenv.Run(t, "", "cmp", written, filepath.Join(batch, name+".txt"))
		}
	}
}

// cutOnce passes connections on to an address, and cuts the first after a number of bytes.
func cutOnce(t *testing.T, address string, after int64) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for limit := after; ; limit = 1 << 60 {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			if server, err := net.Dial("tcp", address); err == nil {
				go func() { _, _ = io.Copy(client, server) }()
				go func() {
					_, _ = io.CopyN(server, client, limit)
					_, _ = client.Close(), server.Close()
				}()
			}
		}
	}()
	return "https://" + listener.Addr().String()
}

func TestPrepareSendAndReceive(t *testing.T) {
	from, to, dir := newSite(t), newSite(t), t.TempDir()
	from.ingest((&fixture.NEO2{File: true}).Bytes())
	from.ingest((&fixture.NEO2{Documents: large}).Bytes())
	from.ctl(0, "ingest", fixture.NEO3{Documents: saying("회의록")}.Members().WriteFolder(t.TempDir()))
	from.ctl(0, "keygen", dir+"/keys", "--agency-code", "9990001")
	from.ctl(0, "exchange", "prepare", "--out", dir+"/batch")
	as := func(role string, args ...string) []string {
		return append(args, "--key", dir+"/keys/"+role+".key", "--cert", dir+"/keys/"+role+".pem", "--trust", dir+"/keys/root.pem")
	}
	server := to.command("archivectl", as("server", "exchange", "serve", dir+"/inbox", "--listen", ":0")...)
	stderr, err := server.StderrPipe()
	testenv.Check(t, err)
	testenv.Check(t, server.Start())
	defer func() {
		if _ = server.Process.Signal(syscall.SIGTERM); server.Wait() != nil {
			t.Errorf("the server ended with %v", server.ProcessState)
		}
	}()
	said, _ := bufio.NewReader(stderr).ReadString('\n')
	_, port, _ := strings.Cut(strings.TrimSpace(said), "https://127.0.0.1:")
	url := cutOnce(t, "127.0.0.1:"+port, 2<<20)

	from.ctl(3, as("signer", "exchange", "send", dir+"/batch", url, "--retries", "0")...)
	if lines := to.ctl(0, "exchange", "receive", dir+"/inbox", "--reply", dir+"/replies"); lines != nil {
		t.Errorf("half a batch was taken: %v", lines)
	}
	if status, _ := from.run(0, from.command("archivectl", as("signer", "exchange", "status", url)...)); !strings.Contains(string(status), "receiving") {
		t.Errorf("the status is %s", status)
	}
	sent, _ := from.run(0, from.command("archivectl", as("signer", "exchange", "send", dir+"/batch", url)...))
	if !regexp.MustCompile(`4\.\d MiB, of which [12]\.\d MiB was there`).Match(sent) {
		t.Errorf("it did not resume: %s", sent)
	}
	to.ctl(0, "exchange", "receive", dir+"/inbox", "--reply", dir+"/replies")
	from.mount()
	to.mount()
	want, got := from.packageFiles(), to.packageFiles()
	if !slices.Equal(slices.Sorted(maps.Values(want)), slices.Sorted(maps.Values(got))) || len(to.ctl(0, "ls")) != 3 {
		t.Errorf("sent %v\ngot %v", want, got)
	}
}

// A transfer with a million records and a million documents in 10,000 files. The records are on paper, so there are no packages to read.
func BenchmarkMillionRows(b *testing.B) {
	s, dir := newSite(b), b.TempDir()
	write := func(token string, rows int, row func(int) string) {
		f, err := os.Create(filepath.Join(dir, "9990001_TRANS_"+token+"_20160201093000."+map[bool]string{false: "txt", true: "inf"}[rows == 0]))
		testenv.Check(b, err)
		w := bufio.NewWriter(f)
		for i := range rows {
			_, _ = w.WriteString(strings.ReplaceAll(row(i), "|", "\x00") + "\r\n")
		}
		testenv.Check(b, errors.Join(w.Flush(), f.Close()))
	}
	const title = "\xbf\xb9\xbb\xea \xc1\xf6\xc4\xa7"
	write("MST", 10_000, func(i int) string {
		return fmt.Sprintf("02|9990001|A|2015|%06d|001|%s%sDOC%d.neo", i, title, strings.Repeat("|", 15), i)
	})
	write("DTL", 1_000_000, func(i int) string {
		return fmt.Sprintf("02|9990001|201506010930|%013d|00|02-9990001-A-2015%06d-001|%s||||||||||2%s", i, i/100, title, strings.Repeat("|", 22))
	})
	write("DFILE", 1_000_000, func(i int) string { return fmt.Sprintf("02|9990001|201506010930|%013d|00|01|1|||%s||1|1|", i, title) })
	write("END", 0, nil)
	cmd, start := s.command("archivectl", "exchange", "check", dir), time.Now()
	if out, _ := s.run(1, cmd); !bytes.Contains(out, []byte(" 10000 problems")) {
		b.Errorf("only the files' own packages are missing, but it says %s", out[len(out)-200:])
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(time.Since(start).Seconds(), "check-s")
	atMost(b, peakMiB(cmd), 256, "check-MiB")
}
