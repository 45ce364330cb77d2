package tests

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"regexp"
	"strings"

	"archivefs/internal/test/testenv"
)

// session runs commands one after another, and keeps what a script would see of each.
type session struct {
	*site
	// stage tells apart the runs of one command before and after the store has changed.
	stage string
	seen  []observation
}

type exitStatus struct {
	Exit int `json:"exit"`
}

type csvColumn struct {
	Column  int    `json:"column"`
	Heading string `json:"heading"`
}

type metricType struct {
	Metric string `json:"metric"`
	Type   string `json:"type"`
}

type metricLabel struct {
	Metric string `json:"metric"`
	Label  string `json:"label"`
}

var (
	metricDeclaration = regexp.MustCompile(`(?m)^# TYPE (\w+) (\w+)$`)
	metricSample      = regexp.MustCompile(`(?m)^(\w+)\{(.*)\} `)
	labelInSample     = regexp.MustCompile(`(\w+)="`)
)

func (s *session) keep(o observation) {
	o.name = s.stage + ": " + o.name
	s.seen = append(s.seen, o)
}

// exit runs a command line, keeps its exit status, and returns its output.
// The line's words are split at spaces. A variable stands for a word that differs from run to run.
func (s *session) exit(commandLine string) []byte {
	s.t.Helper()
	words := strings.Fields(os.ExpandEnv(commandLine))
	cmd := s.command(words[0], words[1:]...)
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		s.t.Fatal(err)
	}
	status := asLine(s.t, exitStatus{cmd.ProcessState.ExitCode()})
	s.keep(observation{name: commandLine + "; echo $?", lines: []json.RawMessage{status}})
	return out
}

// json keeps the exit status and the lines of a verb that is run with --json.
func (s *session) json(verb string, allowed latitude, varying ...string) {
	s.t.Helper()
	commandLine := "archivectl --json " + verb
	out := s.exit(commandLine)
	s.keep(observation{name: commandLine, lines: jsonLines(s.t, out), latitude: allowed, varying: varying})
}

// headings keeps the first row of a CSV file, with its byte order mark if it has one.
func (s *session) headings(name string, data []byte) {
	s.t.Helper()
	reader := csv.NewReader(bytes.NewReader(data))
	reader.LazyQuotes = true
	row, err := reader.Read()
	testenv.Check(s.t, err)
	o := observation{name: "the headings of " + name, latitude: mayGrow}
	for i, heading := range row {
		o.lines = append(o.lines, asLine(s.t, csvColumn{i + 1, heading}))
	}
	s.keep(o)
}

// csv keeps the exit status and the headings of a verb that is run with --csv.
func (s *session) csv(verb string) {
	s.t.Helper()
	commandLine := "archivectl " + verb + " --csv"
	s.headings(commandLine, s.exit(commandLine))
}

// metrics keeps the names, types and labels in a file of Prometheus metrics.
func (s *session) metrics(file string) {
	s.t.Helper()
	text := string(testenv.ReadFile(s.t, file))
	o := observation{name: "the metrics in " + file, latitude: mayGrow}
	for _, m := range metricDeclaration.FindAllStringSubmatch(text, -1) {
		o.lines = append(o.lines, asLine(s.t, metricType{m[1], m[2]}))
	}
	labelled := map[metricLabel]bool{}
	for _, sample := range metricSample.FindAllStringSubmatch(text, -1) {
		for _, label := range labelInSample.FindAllStringSubmatch(sample[2], -1) {
			pair := metricLabel{sample[1], label[1]}
			if !labelled[pair] {
				o.lines = append(o.lines, asLine(s.t, pair))
			}
			labelled[pair] = true
		}
	}
	s.keep(o)
}

// jsonFile keeps the JSON lines that a program has written to a file.
func (s *session) jsonFile(file string, allowed latitude, varying ...string) {
	s.t.Helper()
	lines := jsonLines(s.t, testenv.ReadFile(s.t, file))
	s.keep(observation{name: "the lines of " + file, lines: lines, latitude: allowed, varying: varying})
}
