package report

import (
	"archivefs/internal/advice"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// tone is a class of the style sheet.
type tone string

const (
	good    tone = "good"
	warning tone = "warn"
	bad     tone = "bad"
)

func toneOf(status store.Outcome) tone {
	switch {
	case status == store.OK:
		return good
	case status.Bad():
		return bad
	}
	return warning
}

// conclusion is the sentence that a page begins with.
type conclusion struct {
	Tone tone
	Text lang.Text
}

// outcome is all that is known of an audit once it has ended.
type outcome struct {
	options    fixity.Options
	summary    *fixity.Summary
	incomplete error
	coverage   *coverage
}

// conclusion calls the store intact only if every byte and signature in it was checked, and the log says so.
// It goes by what was covered and not by what was asked for, since a budget may well suffice for the whole store.
func (o outcome) conclusion() conclusion {
	total := o.coverage.Total
	switch {
	case o.summary.Bad():
		return conclusion{bad, lang.Text("Damage or loss was found.")}
	case o.coverage.earlierDamage > 0:
		return conclusion{bad, lang.Text("Damage or loss that was found earlier remains.")}
	case o.incomplete != nil:
		return conclusion{warning, lang.Text("The audit did not finish, so the state of the store is not known.")}
	case o.summary.Incomplete():
		return conclusion{warning, lang.Text("Not everything could be checked.")}
	case total.Checked() == 0:
		return conclusion{warning, lang.Text("No package was checked.")}
	case total.LeftOut > 0 || o.summary.Metadata == "":
		return conclusion{warning, lang.Text("Only part of the store was checked. No damage was found in that part.")}
	case o.options.Quick:
		return conclusion{warning, lang.Text("Only a quick check was made. It found no damage.")}
	case o.options.ReadOnly || o.summary.Unrecorded != nil:
		return conclusion{warning, lang.Text("The results were not recorded. No damage was found.")}
	}
	return conclusion{good, lang.Text("The whole store was checked, and it is intact.")}
}

func (o outcome) caveats() (caveats []lang.Translatable) {
	add := func(holds bool, caveat lang.Translatable) {
		if holds {
			caveats = append(caveats, caveat)
		}
	}
	opts, s := o.options, o.summary
	partial := o.coverage.Total.LeftOut > 0
	add(o.coverage.earlierDamage > 0, lang.Phrasef("Found damaged or missing earlier, and not cleared by this audit: %s.", lang.Count(o.coverage.earlierDamage, "package")))
	add(s.Metadata.Bad(), lang.Text("The log or the store's own files are damaged."))
	add(o.incomplete != nil, lang.Phrasef("Why it did not finish: %s", advice.Explained{Err: o.incomplete}))
	add(s.Incomplete(), lang.Text("What is unchecked could not be read or verified. That does not mean that it is damaged."))
	add(partial && len(opts.IDs) > 0, lang.Text("Only the records that were named were checked."))
	add(partial && opts.Shard.N > 1, lang.Phrasef("Only share %d of %d of the store was checked.", opts.Shard.K, opts.Shard.N))
	add(partial && opts.Due > 0, lang.Text("Packages that were not yet due for a check were left out."))
	add(s.OutOfTime, lang.Text("The time that was allowed ended before all packages were checked."))
	add(s.Metadata == "", lang.Text("The log and the store's own files were not checked."))
	add(opts.Quick, lang.Text("A quick check compares the stored digests, and does not verify signatures."))
	add(opts.ReadOnly, lang.Text("The audit was read-only, so the log does not have its results."))
	add(s.Unrecorded != nil, lang.Phrasef("Why the results are not in the log: %s", advice.Explained{Err: s.Unrecorded}))
	return caveats
}
