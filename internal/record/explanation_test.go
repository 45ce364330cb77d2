package record_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"archivefs/internal/advice"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestEveryCodeSaysInKoreanWhatIsWrongAndWhatToDo(t *testing.T) {
	declared := regexp.MustCompile(`(?m)^\t\w+ +Code = "(.*)"$`).FindAllSubmatch(testenv.ReadFile(t, "finding.go"), -1)
	if len(declared) < len(record.Waivable) {
		t.Fatalf("only %d codes were found", len(declared))
	}
	problems := map[string]record.Code{record.UnknownProblem.In(lang.Korean): "an unknown code"}
	for _, match := range declared {
		code := record.Code(match[1])
		problem := code.Problem().In(lang.Korean)
		if !testenv.HasKorean(problem) || problems[problem] != "" {
			t.Errorf("%s is %q, as is %s", code, problem, problems[problem])
		}
		problems[problem] = code
		for _, severity := range []record.Severity{record.Error, record.Warning, record.Info} {
			action := record.Newf(severity, code, "here", "it is so").Explain().Advice.In(lang.Korean)
			if !testenv.HasKorean(action) {
				t.Errorf("for the %s %s, the advice is %q", severity, code, action)
			}
		}
	}
}

func TestAFindingFromTheLogKeepsItsOwnAdvice(t *testing.T) {
	for _, remedy := range []advice.Remedy{advice.CopyOrRepair, advice.RepairObject, advice.ReplaceLink} {
		made := record.Finding{Code: record.Missing, Severity: record.Error, Message: "it is gone.", Remedy: remedy}
		data, err := json.Marshal(made)
		testenv.Check(t, err)
		var read record.Finding
		testenv.Check(t, json.Unmarshal(data, &read))
		if read.Explain() != made.Explain() || read.Explain().Detail != "it is gone." {
			t.Errorf("%+v", read.Explain())
		}
	}
}

func TestRotIsNotBlamedOnTheSender(t *testing.T) {
	rot := record.Finding{Code: record.DigestMismatch, Severity: record.Error, File: "objects/a"}
	tampering := record.Finding{Code: record.DigestMismatch, Severity: record.Error}
	if rot.Explain().Advice != advice.RepairObject || tampering.Explain().Advice != advice.AskForSoundCopy || rot.Explain().Problem == tampering.Explain().Problem {
		t.Errorf("%+v and %+v", rot.Explain(), tampering.Explain())
	}
}

// Giving up part of the log cannot be undone, so it is never the advice for a wrong hash or after a restore.
func TestNoUsualAdviceGivesUpTheLog(t *testing.T) {
	for _, severity := range []record.Severity{record.Error, record.Warning} {
		said := record.Finding{Code: record.LogBroken, Severity: severity}.Explain().In(lang.Korean)
		if strings.Contains(said, "--accept") || severity == record.Warning && strings.Contains(said, "훼손") {
			t.Errorf("the %s is: %s", severity, said)
		}
	}
}
