package standing

import (
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// Findings returns what speaks against adding an object to a history, which may have none yet.
func Findings(h History, arriving store.ObjectSummary) []record.Finding {
	var before lineage
	if len(h.Objects) > 0 {
		h.Objects = byRevision(h.Objects)
		before = judge(h)
	}
	h.Objects = byRevision(append(h.Objects, arriving))
	after := judge(h)
	var report record.Report
	if after.disputed && !before.disputed {
		report.Warnf(record.UnauthorizedSigner, "revision 1", "its signer is not the one that a stored package names, so the record is not open")
	}
	for i, r := range after.revisions {
		stored := i < len(before.revisions)
		if r.objection == None || stored && before.revisions[i].objection == r.objection {
			continue
		}
		finding := Revision{Signers: subjects(r.Signers), Objection: r.objection}.finding(i+1, after.revisions[0].Agency)
		if stored {
			// What is stored keeps its verdict, and must not keep out the package that shows it up.
			finding.Severity = record.Warning
		}
		report.Add(finding)
	}
	return report.Findings()
}

// Objections returns a warning for each stored revision that has no authority.
func (s *Standing) Objections() []record.Finding {
	var report record.Report
	for i, r := range s.Revisions {
		if r.Objection != None {
			finding := r.finding(i+1, s.Agency)
			finding.Severity = record.Warning
			report.Add(finding)
		}
	}
	return report.Findings()
}

// finding states the objection to revision n of an agency's record.
func (r Revision) finding(n int, agency string) record.Finding {
	where := fmt.Sprint("revision ", n)
	if r.Objection == Backdated {
		return record.Newf(record.Error, record.CertificateInvalid, where, "it says that it was signed before the revision that it revises")
	}
	who := "its signer is not proven"
	if len(r.Signers) > 0 {
		who = "its signer, " + strings.Join(r.Signers, " and ") + ", is not authorised for this record"
	}
	severity, effect := record.Error, ""
	switch r.Objection {
	case Unbound:
		effect = "it is in the name of the agency " + agency + ", which has a binding"
	case Loosens:
		effect = "it loosens the record's rights"
	case Replaces:
		effect = "it drops or replaces a document"
	default:
		severity, effect = record.Warning, "it opens and replaces nothing"
	}
	remedy := advice.BindCustodian
	if agency != "" {
		remedy = advice.BindSigner.With(record.ShellWord(agency))
	}
	if severity == record.Warning {
		return record.Newf(severity, record.UnauthorizedSigner, where, "%s, but %s", who, effect)
	}
	return record.Newf(severity, record.UnauthorizedSigner, where, "%s, and %s", who, effect).WithRemedy(remedy)
}

func byRevision(objects []store.ObjectSummary) []store.ObjectSummary {
	return slices.SortedStableFunc(slices.Values(objects), func(a, b store.ObjectSummary) int { return a.Revision() - b.Revision() })
}
