package fixity

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// ParitySummary counts the stored revisions by what became of their parity.
type ParitySummary struct {
	Percent int `json:"percent"`
	Made    int `json:"made"`
	Present int `json:"present"`
	// Damaged have none made, since that would keep their damage.
	Damaged int `json:"damaged"`
	Failed  int `json:"failed"`
	// Bytes is the size of what was made.
	Bytes int64 `json:"bytes"`
}

// MakeParity sets the store's percentage, and makes the parity that is lacking. warn is told of each object that gets none. pace may be nil.
func MakeParity(ctx context.Context, a *archive.Archive, percent int, pace store.Pace, warn func(error)) (ParitySummary, error) {
	summary := ParitySummary{Percent: percent}
	if err := a.SetParity(percent); err != nil || percent == 0 {
		return summary, err
	}
	list := &selection{archive: a}
	err := a.MakeParity(ctx, list.named(nil), percent, pace, func(r archive.ParityResult) {
		_, damaged := errors.AsType[*store.Damage](r.Err)
		switch {
		case r.Lack == nil:
			summary.Present++
		case r.Err == nil:
			summary.Made++
			summary.Bytes += r.Bytes
		case isGone(a, r.Key):
		case damaged:
			summary.Damaged++
			warn(advice.Wrap(lang.Errorf("%s gets no new parity, since it is damaged: %w", r.ID, r.Err), advice.RepairObject))
		default:
			summary.Failed++
			warn(lang.Errorf("%s gets no parity: %w", r.ID, r.Err))
		}
	})
	return summary, cmp.Or(err, list.err)
}

// checkParity checks a sound object's parity, and makes it again if need be. Whatever it finds is no damage of the object.
func (c *checker) checkParity(o index.Object) []record.Finding {
	if c.parity == 0 {
		return nil
	}
	lack := c.CheckParity(&o, c.parity, c.pace)
	if lack == nil || errors.Is(lack, context.Canceled) {
		return nil
	}
	failure := c.RemakeParity(&o, c.parity, c.pace)
	return []record.Finding{parityFinding(store.ParityFile(o.Key), lack, failure)}
}

// checkLogParity does the same for the log's, which must be sound.
func checkLogParity(a *archive.Archive) (findings []record.Finding) {
	percent, err := a.ParityPercent()
	if percent == 0 || err != nil {
		return nil
	}
	damaged, err := a.CheckLogParity()
	if err != nil {
		return []record.Finding{unreadableFinding(err)}
	}
	err = a.RenewLogParity()
	for _, file := range damaged[:min(len(damaged), maxListed)] {
		findings = append(findings, parityFinding(file, errors.New("the log's parity is damaged or missing"), err))
	}
	return findings
}

func parityFinding(file string, lack, failure error) record.Finding {
	f := record.Finding{Code: record.Parity, Severity: record.Warning, File: file}
	switch {
	case failure == nil:
		f.Message = fmt.Sprintf("%v, and has been made again. The record is not harmed.", lack)
	case errors.Is(failure, store.ErrReadOnly):
		f.Message, f.Remedy = fmt.Sprintf("%v. The record is not harmed.", lack), advice.MakeParity
	default:
		f.Message, f.Remedy = fmt.Sprintf("%v, and could not be made again: %s.", lack, oneLine(failure)), advice.MakeParity
	}
	return f
}
