package access

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"hash"
	"os"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// LogFault is a place where the chain is broken.
type LogFault struct {
	File    string      `json:"file"`
	Line    int         `json:"line"`
	Message lang.Phrase `json:"message"`
}

// LogReport is what VerifyLog has found.
type LogReport struct {
	Intact bool `json:"intact"`
	// Chained counts the lines with a hash, Legacy those from release 0.1.0, and Torn those whose write was interrupted.
	Chained int `json:"chained"`
	Legacy  int `json:"legacy"`
	Torn    int `json:"torn"`
	// Uncovered counts the legacy and torn lines that no later line in their file vouches for.
	Uncovered int `json:"uncovered"`
	// Follows is the head of the earlier file that the first one continues, if it does.
	Follows string `json:"follows,omitempty"`
	// Head is the hash of the last chained line.
	Head   string     `json:"head"`
	Faults []LogFault `json:"faults"`
}

// VerifyLog checks the chain through a log's files, oldest first. knownHead, unless it is empty, is a head
// that was noted earlier, which must be in the chain.
func VerifyLog(files []string, knownHead string) (LogReport, error) {
	v := &logVerifier{report: LogReport{Faults: []LogFault{}}, missingHead: knownHead}
	for _, name := range files {
		if err := v.checkFile(name); err != nil {
			return LogReport{}, err
		}
	}
	if v.missingHead != "" {
		v.fault(v.line+1, lang.Phrasef("no line has the given head: the end was cut off, the chain was rewritten, or the head is of another file"))
	}
	v.report.Intact = len(v.report.Faults) == 0
	return v.report, nil
}

type logVerifier struct {
	report      LogReport
	missingHead string

	file string
	line int
	// unchained is the lines without a hash since the last one with a hash in this file.
	unchained unchainedRun
}

type unchainedRun struct {
	lines int
	sum   hash.Hash
	// faulted is set once a fault is reported in the run, so that one change is not reported twice.
	faulted bool
	// torn is set if its last line is, and ended if that line has a newline.
	torn, ended bool
}

func (r *unchainedRun) digest() string {
	if r.lines == 0 {
		return ""
	}
	return hex.EncodeToString(r.sum.Sum(nil))
}

func (v *logVerifier) fault(line int, message lang.Phrase) {
	v.report.Faults = append(v.report.Faults, LogFault{File: v.file, Line: line, Message: message})
}

func (v *logVerifier) checkFile(name string) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	v.file = name
	v.line = 0
	v.unchained = unchainedRun{sum: sha256.New()}
	if err := eachLine(f, v.checkLine); err != nil {
		return err
	}
	// A torn line gets its newline only together with the next line.
	if v.unchained.torn && v.unchained.ended && v.report.Chained > 0 {
		v.faultUnchained(lang.Phrasef("the line has no hash: it was edited or inserted"))
	}
	v.report.Uncovered += v.unchained.lines
	return nil
}

func (v *logVerifier) checkLine(line []byte) {
	v.line++
	covered, claimed, chained := cutHash(line)
	if !chained {
		v.checkUnchained(line)
		return
	}
	var l link
	if record.Sum(covered) != claimed || json.Unmarshal(line, &l) != nil {
		v.fault(v.line, lang.Phrasef("the line does not match its hash: it was edited"))
	} else {
		v.checkLink(l)
	}
	if v.missingHead == claimed || v.missingHead == v.report.Follows {
		v.missingHead = ""
	}
	v.report.Chained++
	v.report.Head = claimed
	v.unchained = unchainedRun{sum: sha256.New()}
}

func (v *logVerifier) checkLink(l link) {
	begins := v.report.Chained == 0
	if begins && l.First && l.Prev != noHash {
		v.report.Follows = l.Prev
	}
	switch {
	case v.unchained.faulted:
	case l.Unchained != v.unchained.digest() && v.unchained.lines > 0:
		v.fault(v.line-v.unchained.lines, lang.Phrasef("line %d does not vouch for the lines from here to it: one was edited, removed, inserted or moved", v.line))
	case l.Unchained != v.unchained.digest(), begins && !l.First:
		v.fault(v.line, lang.Phrasef("the lines before this one were removed or moved"))
	case begins || l.Prev == v.report.Head:
	case l.First:
		v.fault(v.line, lang.Phrasef("the file does not continue the one before it: lines or a file are missing, the files are out of order, or the chain started anew"))
	default:
		v.fault(v.line, lang.Phrasef("the line does not follow the one before it: a line was removed, inserted or moved"))
	}
}

func (v *logVerifier) checkUnchained(line []byte) {
	run := &v.unchained
	run.lines++
	run.sum.Write(line)
	run.torn = isTorn(line)
	run.ended = endsInNewline(line)
	switch {
	case run.torn:
		v.report.Torn++
	case v.report.Chained == 0 && isLegacy(line):
		v.report.Legacy++
	default:
		v.faultUnchained(lang.Phrasef("the line has no hash: it was edited or inserted"))
	}
}

func (v *logVerifier) faultUnchained(message lang.Phrase) {
	if !v.unchained.faulted {
		v.fault(v.line, message)
	}
	v.unchained.faulted = true
}

// lineOpening begins every line, also those of release 0.1.0.
var lineOpening = []byte(`{"time":"`)

// isTorn reports whether a line could be the beginning of one. A power cut may leave zeros in place of the rest.
func isTorn(line []byte) bool {
	line = bytes.TrimSuffix(line, []byte("\n"))
	written, _, _ := bytes.Cut(line, []byte{0})
	beginsRight := bytes.HasPrefix(written, lineOpening) || bytes.HasPrefix(lineOpening, written)
	return len(line) > 0 && beginsRight && !json.Valid(line)
}

func isLegacy(line []byte) bool {
	var l logLine
	err := json.Unmarshal(line, &l)
	return err == nil && bytes.HasPrefix(line, lineOpening) && l.Outcome == "" && l.Prev == ""
}
