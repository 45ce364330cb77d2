package main

import (
	"fmt"
	"strings"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

func (o *output) printSignatures(signatures []record.Signature) {
	for _, s := range signatures {
		if s.Lock {
			o.printf("    locked by %s", s.Describe())
		} else {
			o.printf("    signed by %s", s.Describe())
		}
	}
}

// printFindings gives each finding a line. In Korean that says what is wrong and what to do, and the English detail has a second.
func (o *output) printFindings(findings []record.Finding) {
	for _, f := range findings {
		if o.reader().language == lang.English {
			o.printf("    %s [%s] %s", labelOf(f), f.Code, f.Text())
			continue
		}
		explanation := f.Explain()
		o.printf("    %s [%s] %s", labelOf(f), f.Code, explanation)
		o.printf("        %s", explanation.Detail)
	}
}

func labelOf(f record.Finding) lang.Word {
	if f.Waived {
		return lang.Word("waived")
	}
	return lang.Word(f.Severity)
}

func joinCodes(codes []record.Code) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(codes), "[]"), " ", ",")
}
