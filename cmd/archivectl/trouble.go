package main

import (
	"slices"

	"github.com/spf13/cobra"

	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// maxRepeated is how many faults are repeated at the end of a run, which is about what a screen holds.
const maxRepeated = 20

// trouble is what a run over many packages has met that someone should look at.
type trouble struct {
	// seen is set by a warning too, and faults counts only the items that failed.
	seen   bool
	faults int
	// first has the lines of the first faults.
	first []lang.Phrase
	// sound counts the other items, whose lines push the faults off the screen.
	sound int
}

func (o *output) addQuietFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.quiet, "quiet", false, "print only what is wrong, and nothing if all is well")
}

// noteFault records an item that failed. Such an item is always printed.
func (o *output) noteFault(line lang.Phrase) {
	o.trouble.seen = true
	o.trouble.faults++
	if len(o.trouble.first) < maxRepeated {
		o.trouble.first = append(o.trouble.first, line)
	}
}

// noteSound records an item that did not fail, and reports whether it is to be printed.
func (o *output) noteSound(findings []record.Finding) bool {
	o.trouble.sound++
	if slices.ContainsFunc(findings, func(f record.Finding) bool { return !f.Waived }) {
		o.trouble.seen = true
		return true
	}
	return !o.quiet
}

// isSilent reports whether the totals and the closing notes are to be left out.
func (o *output) isSilent() bool { return o.quiet && !o.trouble.seen }

// repeatFaults does so only on a terminal, since a script that counts lines would count each fault twice.
func (o *output) repeatFaults() {
	t := o.trouble
	if t.faults == 0 || t.sound == 0 || o.quiet || !o.reader().isTerminal {
		return
	}
	o.printf("")
	o.printf("What went wrong:")
	for _, line := range t.first {
		o.printf("%s", line)
	}
	if t.faults > len(t.first) {
		o.printf("and %d more; --quiet prints only what is wrong", t.faults-len(t.first))
	}
}
