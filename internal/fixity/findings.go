package fixity

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// maxListed bounds the damaged ranges, and the strays, that one verdict spells out.
const maxListed = 1000

// damageFinding describes damage. o may be nil.
func damageFinding(d *store.Damage, o *store.Object, remedy advice.Remedy) record.Finding {
	f := record.Finding{Code: record.DigestMismatch, Severity: record.Error, File: d.File, Range: &d.Range, Remedy: remedy}
	if d.Missing {
		f.Code, f.Range = record.Missing, nil
	}
	f.Message = d.Error() + affected(d, o) + "."
	return f
}

// affected names the documents whose stored bytes lie in the damage.
func affected(d *store.Damage, o *store.Object) string {
	const most = 5
	if o == nil {
		return ""
	}
	var names []string
	for _, revision := range o.Package.Revisions {
		for _, e := range revision.Entries {
			hit := d.Missing || e.At.Offset < d.Range.End() && d.Range.Offset < e.At.End()
			if hit && len(names) <= most && o.PartFile(e.At.Part) == d.File && !slices.Contains(names, e.Path()) {
				names = append(names, e.Path())
			}
		}
	}
	switch {
	case len(names) == 0:
		return ""
	case len(names) > most:
		names[most] = "more"
	}
	return " (it holds " + strings.Join(names, ", ") + ")"
}

func unreadableFinding(err error) record.Finding {
	if errors.Is(err, syscall.EIO) {
		return record.Finding{
			Code: record.Unreadable, Severity: record.Warning, Remedy: advice.RepairObject,
			Message: fmt.Sprintf("could not be checked: %v. If that happens again, it is a bad sector.", err),
		}
	}
	return record.Finding{
		Code: record.Unreadable, Severity: record.Warning,
		Message: fmt.Sprintf("could not be checked: %v. This is not damage; mend the cause and audit again.", err),
	}
}

func strayFinding(name string) record.Finding {
	return record.Finding{
		Code: record.Stray, Severity: record.Warning, File: record.DecodeName(name),
		Message: record.DecodeName(name) + " does not belong in the store. It is left where it is; move it out if it is not needed.",
	}
}

func linkFinding(name string) record.Finding {
	return record.Finding{
		Code: record.Missing, Severity: record.Error, File: name, Remedy: advice.ReplaceLink,
		Message: name + " is a symbolic link, so what it leads to is missing from the store and from copies of it.",
	}
}

// judge turns what a check found into findings and a verdict. Damage outranks what could not be read.
func judge(c *store.Condition, remedy advice.Remedy) (store.Outcome, []record.Finding) {
	findings := []record.Finding{}
	for _, name := range c.Links[:min(len(c.Links), maxListed)] {
		findings = append(findings, linkFinding(name))
	}
	for _, d := range c.Damage[:min(len(c.Damage), maxListed)] {
		findings = append(findings, damageFinding(d, c.Object, remedy))
	}
	for _, err := range c.Unreadable[:min(len(c.Unreadable), maxListed)] {
		findings = append(findings, unreadableFinding(err))
	}
	for _, name := range c.Strays[:min(len(c.Strays), maxListed)] {
		findings = append(findings, strayFinding(name))
	}
	switch {
	case len(c.Damage) > 0 || len(c.Links) > 0:
		return store.Damaged, findings
	case len(c.Unreadable) > 0:
		return store.Unchecked, findings
	}
	return store.OK, findings
}
