package tests

import (
	"bytes"
	"encoding/json"
	"strings"
)

// The frozen files are never made again. Where a release gave a wrong result, and the changelog says so, it is corrected here.

// unprovenID was open in release 0.1.0, though it was admitted under a waiver of untrusted-signer.
const unprovenID = "9990001_S9_F-2015-7_R-1+954251ae"

// correctedPublicIDs returns the lines that a frozen store should show to the public.
func correctedPublicIDs(frozen []byte) []byte {
	return bytes.Replace(frozen, []byte(unprovenID+"\n"), nil, 1)
}

// corrected returns what a release should have shown.
func corrected(release string, frozen observation) observation {
	if release != "0.1.0" {
		return frozen
	}
	public := strings.Contains(frozen.name, "public")
	renumber := strings.NewReplacer("계획 (3)", "계획 (2)", "보수/청사 보수 계획 (2)", "보수/청사 보수 계획")
	var lines []json.RawMessage
	for _, line := range frozen.lines {
		unproven := bytes.Contains(line, []byte(unprovenID))
		switch {
		case unproven && public:
		case strings.Contains(frozen.name, "ead --check") && bytes.Contains(line, []byte(`"element":"custodhist"`)):
			// The frozen store's lists give it.
		case unproven:
			lines = append(lines, bytes.Replace(line, []byte(`"open":true`), []byte(`"open":false`), 1))
		case public && bytes.Contains(line, []byte(`_long"}`)):
			// It has the same title, and was numbered after that one.
			lines = append(lines, json.RawMessage(renumber.Replace(string(line))))
		default:
			lines = append(lines, line)
		}
	}
	frozen.lines = lines
	return frozen
}
