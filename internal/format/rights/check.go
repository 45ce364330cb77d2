package rights

import "archivefs/internal/record"

// WarnIfContradictory reports rights that disclose a record in full and also withhold a part of it.
// AM128 applies only to a record that is not disclosed in full.
func WarnIfContradictory(report *record.Report, where string, r record.Rights) {
	if r.SaysDisclosed() && r.RestrictedPart != "" {
		report.Warnf(record.ContentRule, where, "the disclosure is %s, but %.80q is named as restricted, so the record is not treated as open",
			r.Disclosure, r.RestrictedPart)
	}
}
