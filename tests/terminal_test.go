package tests

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const (
	// steeringInXML has what XML can hold of the characters that steer a terminal, and steering has the others too.
	steeringInXML = "a\x7f\u0085\u009b2J\u061c\u200e\u200f\u202a\u202e\u2066\u2069\u2028\u2029\tz"
	steering      = steeringInXML + "\x1b[2J\a\b\rz"
)

// steers matches those characters.
var steers = regexp.MustCompile(`[\x00-\x09\x0b-\x1f\x7f-\x{9f}\x{61c}\x{200e}\x{200f}\x{2028}-\x{202e}\x{2066}-\x{2069}]`)

func wantHarmless(t *testing.T, source string, output []byte) {
	t.Helper()
	for line := range bytes.Lines(bytes.ReplaceAll(output, []byte("\r\n"), []byte("\n"))) {
		if steers.Match(line) || !bytes.Equal(bytes.ToValidUTF8(line, nil), line) {
			t.Errorf("%s gives %.400q", source, line)
			return
		}
	}
}

// steeringSite has a package, a signer, files and lists whose texts and names are full of those characters.
func steeringSite(t *testing.T) (s *site, dir, id string) {
	t.Helper()
	s, dir = newSite(t), t.TempDir()
	write := func(name, text string) { testenv.WriteFile(t, filepath.Join(dir, name), []byte(text)) }
	signer := fixture.Root().Issue(steering, fixture.RSAKey(), func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(1, 0, 0) })
	write("key", string(signer.KeyPEM())+string(signer.PEM()))
	write(steering+".pem", string(signer.PEM()))
	write(steering+".neo", string((&fixture.NEO2{
		Title: steeringInXML, Signer: fixture.Root().Issue(steeringInXML, fixture.RSAKey(), nil), Edit: fixture.Replace(">30년<", ">1년<"),
		Documents: []fixture.Document{{Name: steeringInXML + ".txt", Data: []byte("a")}},
	}).Bytes()))
	write(steering+"\x9b.txt", steering)
	write("a.txt", "a")
	write(steering+".csv", "title,id,documents\n\""+steeringInXML+"\",B-1,a.txt\n\""+steering+"\",B-2,\""+steering+"\"\n")
	write(steering+".yaml", "title: a #a\u202e\u2066z\n")
	write("1234567_TRANS_RESULT_20130201093000.txt", "02\x001234567\x00A\x002012\x001\x001\x00가"+steering+"\x0040\x001\x001\x00"+steering+"\r\n")
	write("1234567_TRANS_RESULT_END_20130201093000.inf", "")
	return s, dir, s.ctl(0, "ingest", filepath.Join(dir, steering+".neo"))[0].ID
}

// steeringRuns are commands in which @ stands for those characters. Those marked with ! must succeed.
var steeringRuns = []string{
	"!init @.store", "!keygen @.keys", "!trust add @.pem", "!trust bind --agency 1 @.pem", "!trust list", "!trust unbind --agency 1 @.pem", "!trust remove @.pem",
	"!verify @.neo", "verify .", "!ingest @.neo", "ingest . @", "!unpack @.neo @.unpacked", "!hold ID --reason @ --by @", "!ls", "!ls --csv", "!search a", "search @",
	"!show ID", "show @", "!hold --release ID --reason @ --by @", "!log", "!log ID", "!due", "!due --csv", "!terms", "!status", "doctor", "!audit", "!reindex",
	"!extract ID @.extracted --requester @", "!export ID --bag @.bag", "!ead --out @.xml", "!ead", "!ead --html", "ead --check @.xml", "ead --describe @.yaml --out @.ead",
	"!dip issue ID --key key --out @.dip", "dip open @.dip @.opened", "!replicate @.replica", "!repair --from @.replica",
	"!seal --key key", "!seal prove ID", "!seal prove ID --out @.proof", "seal verify @.proof @.neo", "access-log verify @.csv", "schema", "schema @",
	"pack --format neo3 --key key --title @ --out @.neo3 @\x9b.txt", "pack --format neo3 --key key --meta @.yaml --out @.meta a.txt",
	"pack --format neo3 --key key --batch @.csv --out @.batch", "revise ID --key key --title b --reason @ --out @.revised", "convert ID --key key --out @.converted",
	"exchange show 1234567_TRANS_RESULT_20130201093000.txt", "exchange show --csv 1234567_TRANS_RESULT_20130201093000.txt", "exchange check .",
	"exchange write @.csv --table TRANS_DTL --agency 1234567 --out @.lists", "exchange prepare ID --agency 1234567 --out @.transfer",
	"exchange receive . --reply @.reply", "exchange status @", "decide --batch @.csv --reason @ --by @", "!decide ID --disclosure 비공개 --reason @ --by @", "dispose",
	"!withdraw ID --reason @ --by @ --yes", "!ls --disposed", "!ls --disposed --csv", "show ID", "@", "ls --@", "help @",
}

func TestControlCharactersReachNoTerminal(t *testing.T) {
	for _, form := range [][]string{nil, {"--json"}} {
		s, dir, id := steeringSite(t)
		for _, run := range steeringRuns {
			run, mustSucceed := strings.CutPrefix(run, "!")
			args := strings.Split(strings.NewReplacer("@", steering, "ID", id).Replace(run), " ")
			cmd := s.command("archivectl", slices.Concat(args, form)...)
			cmd.Dir = dir
			output, err := cmd.CombinedOutput()
			hasOwnForm := slices.Contains(args, "--csv") || run == "ead" || run == "ead --html"
			if err != nil && mustSucceed && (form == nil || !hasOwnForm) {
				t.Errorf("%s %s: %v: %q", run, form, err, output)
			}
			wantHarmless(t, run+" "+strings.Join(form, ""), output)
		}
	}
}

func TestJSONKeepsControlCharactersExact(t *testing.T) {
	s, _, id := steeringSite(t)
	output, _ := s.run(0, s.command("archivectl", "show", id, "--json"))
	var shown struct{ Title string }
	testenv.Check(t, json.Unmarshal(output, &shown))
	if shown.Title != steeringInXML {
		t.Errorf("the title is %q", shown.Title)
	}
}

func TestControlCharactersReachNoTerminalFromTheMount(t *testing.T) {
	s, _, id := steeringSite(t)
	s.mnt = filepath.Join(s.mnt, steeringInXML)
	testenv.Check(t, os.Mkdir(s.mnt, 0o755))
	d := s.mount()
	wantHarmless(t, "fixity.txt", testenv.ReadFile(t, filepath.Join(s.folder(id), "fixity.txt")))
	wantHarmless(t, "archivefs", []byte(d.warnings()))
}
