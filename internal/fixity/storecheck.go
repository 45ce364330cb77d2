package fixity

import (
	"errors"
	"fmt"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// checkMetadata checks the logs, and the fixed and trust files. head, if not empty, begins the hash of an event that the log must have.
func checkMetadata(a *archive.Archive, head string) (Verdict, error) {
	condition, err := a.CheckMetadata()
	if err != nil {
		return Verdict{}, err
	}
	var breaks []store.Break
	logs, err := a.Logs()
	found := head == ""
	for i := 0; err == nil && i < len(logs); i++ {
		var chain store.Chain
		chain, err = logs[i].Verify(func(e *store.Event) { found = found || i == 0 && strings.HasPrefix(e.Hash, head) })
		breaks = append(breaks, chain.Breaks...)
	}
	if err != nil {
		condition.Unreadable = append(condition.Unreadable, err)
	}
	v := Verdict{Depth: store.Full, Time: a.Now()}
	v.Status, v.Findings = judge(condition, advice.RepairMetadata)
	for _, b := range breaks[:min(len(breaks), maxListed)] {
		v.add(archive.BreakFinding(b))
	}
	if !found && err == nil {
		v.add(record.Finding{
			Code: record.LogBroken, Severity: record.Error, File: "log",
			Message: "the log has no event with the hash " + head + ". The store was rolled back or its log rewritten since that was printed, " +
				"and later packages may be lost; or the hash is another store's. Compare it with a replica.",
		})
	}
	return v, nil
}

// checkStore is checkMetadata and a walk of the objects, for strays and for objects with no event, which it adopts.
func checkStore(a *archive.Archive, head string) (Verdict, error) {
	// This comes first: once the audit has added an event, the lost ones no longer follow.
	restored, err := a.RestoreLogEnd()
	if err != nil {
		return Verdict{}, err
	}
	v, err := checkMetadata(a, head)
	if err != nil {
		return v, err
	}
	v.add(restored...)
	if v.Status == store.OK {
		v.add(checkLogParity(a)...)
	}
	survey, err := a.Survey()
	if err != nil {
		v.addUnreadable(err)
	}
	v.addLeftovers(survey)
	// If the store cannot be written, recording the verdicts will say so.
	adoptions, _ := a.Adopt(survey.Orphans)
	for _, adoption := range adoptions[:min(len(adoptions), maxListed)] {
		switch {
		case errors.Is(adoption.Err, disk.ErrUnavailable):
			v.addUnreadable(adoption.Err)
		case errors.Is(adoption.Err, store.ErrUnfinished):
			v.add(record.Finding{
				Code: record.Stray, Severity: record.Warning, File: adoption.Dir,
				Message: adoption.Dir + " is an upload that did not finish, and was never reported as stored. The same ingest or replication, run again, completes it.",
			})
		case adoption.Err != nil:
			v.add(record.Finding{
				Code: record.Malformed, Severity: record.Error, File: adoption.Dir,
				Message: fmt.Sprintf("%s has no event in the log, and cannot be identified: %v. If this store is a copy, copy again; "+
					"otherwise ingest what is in its package folder, and move it out.", adoption.Dir, adoption.Err),
			})
		default:
			v.add(record.Newf(record.Info, record.Adopted, adoption.Object.ID,
				"it was in the store with no event, as after a crash or a copy during an ingest, and is adopted"))
		}
	}
	survey, err = a.SurveyParity()
	if err != nil {
		v.add(unreadableFinding(err))
	}
	v.addLeftovers(survey)
	return v, nil
}

func (v *Verdict) addLeftovers(survey archive.Survey) {
	for _, name := range survey.Links[:min(len(survey.Links), maxListed)] {
		v.add(linkFinding(name))
	}
	v.addUnlisted(survey)
	for _, name := range survey.Strays[:min(len(survey.Strays), maxListed)] {
		v.add(strayFinding(name))
	}
	for _, tombstone := range survey.Undeleted[:min(len(survey.Undeleted), maxListed)] {
		v.add(undeletedFinding(tombstone))
	}
}

func (v *Verdict) addUnlisted(survey archive.Survey) {
	for _, err := range survey.Unlisted[:min(len(survey.Unlisted), maxListed)] {
		v.addUnreadable(err)
	}
}

func (v *Verdict) addUnreadable(err error) {
	if v.add(unreadableFinding(err)); v.Status == store.OK {
		v.Status = store.Unchecked
	}
}

// add adds findings. An error is damage.
func (v *Verdict) add(findings ...record.Finding) {
	v.Findings = append(v.Findings, findings...)
	if record.Refuses(findings) {
		v.Status = store.Damaged
	}
}
