package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/pack"
	"archivefs/internal/record"
)

type preserveFlags struct {
	listing
	signing     revisingFlags
	copies      []string
	all, dryRun bool
	maxLoss     float64
	timeLimit   cli.Duration

	// counts has the packages by the status of their lines.
	counts map[lang.Word]int
	status cli.Status
}

// The statuses of a package, in the order of the summary.
const (
	statusPreserved lang.Word = "preserved"
	statusPlanned   lang.Word = "planned"
	statusUnchanged lang.Word = "unchanged"
	statusSkipped   lang.Word = "skipped"
	statusRefused   lang.Word = "refused"
	statusFailed    lang.Word = "failed"
)

type preservedLine struct {
	ID     string    `json:"id"`
	Status lang.Word `json:"status"`
	// Signed is the number of the revision that was made.
	Signed    int              `json:"signed,omitempty"`
	Documents []copyLine       `json:"documents"`
	Findings  []record.Finding `json:"findings,omitempty"`
	Error     lang.Phrase      `json:"error,omitzero"`
}

type copyLine struct {
	Name   string               `json:"name"`
	Status lifecycle.CopyStatus `json:"status"`
	Text   *pdfa.Comparison     `json:"text,omitempty"`
	Reason lang.Phrase          `json:"reason,omitzero"`
}

func (g *global) preserveCommand() *cobra.Command {
	f := &preserveFlags{listing: listing{global: g}, counts: map[lang.Word]int{}}
	cmd := &cobra.Command{
		Use:   "preserve (ID... | FILTER... | --all) --key FILE",
		Short: "Give stored documents their PDF/A copies, as the next signed revision",
		Long: `Give stored documents their PDF/A-1b copies, as the next signed revision of each package. A copy is kept only if it has
its original's text. A document that has a copy is passed over, so a run that was cut short can be given again.
No record becomes more open, and one whose destruction is approved is left alone. 'doctor' says which converters are missing.

Exit status 1 means that a copy or a revision was refused, and 3 that a converter is missing or has failed.`,
		Example: `  archivectl preserve --retention 영구 --dry-run
  archivectl preserve --retention 영구 --key archive.p12
  archivectl preserve ID --key archive.p12 --copy 지침.hwp=지침.pdf`,
		RunE: g.withArchive(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.signing.add(cmd)
	flags.BoolVar(&f.dryRun, "dry-run", false, "only list what would be done; this needs no key")
	flags.StringArrayVar(&f.copies, "copy", nil, "give a document of one package a ready-made PDF/A, as `DOCUMENT=COPY`; may be repeated")
	flags.Float64Var(&f.maxLoss, "max-loss", pdfa.DefaultMaxLoss, "keep a copy that lacks up to this `PERCENT` of its original's characters")
	f.timeLimit.Duration = 2 * time.Minute
	flags.Var(&f.timeLimit, "preserve-timeout", "give up a copy after this long")
	flags.BoolVar(&f.all, "all", false, "take every package in the store")
	f.addFlags(cmd)
	flags.Lookup("csv").Hidden = true
	return cmd
}

func (f *preserveFlags) checkUsage(ids []string) error {
	if err := f.check(); err != nil {
		return err
	}
	filtered := f.public || f.Filter != browse.Filter{}
	switch {
	case f.csv:
		return cli.Usagef("--csv: this verb writes text, or --json")
	case (len(ids) > 0) == (filtered || f.all):
		return cli.Usagef("give either ids, or filters such as --retention 영구, or --all")
	case len(f.copies) > 0 && len(ids) != 1:
		return cli.Usagef("--copy is for one package: give its id")
	case f.maxLoss >= 0 && f.maxLoss <= 100:
		return nil
	}
	return cli.Usagef("--max-loss: %v is not a percentage from 0 to 100", f.maxLoss)
}

func (f *preserveFlags) readyCopies() ([]pack.PreservationCopy, error) {
	var ready []pack.PreservationCopy
	for _, pair := range f.copies {
		name, file := cutBeforeFile(pair)
		if !disk.Exists(file) {
			return nil, cli.Usagef("--copy: %q is not DOCUMENT=COPY, with a file that is there", pair)
		}
		ready = append(ready, pack.PreservationCopy{Document: name, Path: file})
	}
	return ready, nil
}

func (f *preserveFlags) run(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	if err := f.checkUsage(ids); err != nil {
		return err
	}
	ready, err := f.readyCopies()
	if err != nil {
		return err
	}
	converter, err := pdfa.New(f.timeLimit.Duration)
	if err != nil {
		return err
	}
	defer converter.Close()
	converter.MaxLoss = f.maxLoss
	preserver := &lifecycle.Preserver{Reviser: &lifecycle.Reviser{Archive: a}, Copier: converter, DryRun: f.dryRun}
	if !f.dryRun {
		intake, err := a.NewIntake(archive.Options{})
		if err != nil {
			return err
		}
		defer intake.Close()
		if preserver.Reviser, err = f.signing.reviser(cmd.Context(), a, intake); err != nil {
			return err
		}
	}
	if len(ids) > 0 {
		err = f.preserveNamed(cmd.Context(), preserver, ids, ready)
	} else {
		err = f.preserveSelected(cmd.Context(), preserver)
	}
	if err != nil {
		return err
	}
	f.printSummary()
	return f.status.Err()
}

func (f *preserveFlags) preserveNamed(ctx context.Context, preserver *lifecycle.Preserver, ids []string, ready []pack.PreservationCopy) error {
	for _, id := range ids {
		preserved, err := preserver.Preserve(ctx, id, ready)
		if ctx.Err() != nil && err != nil || cli.StatusOf(err) == cli.Usage {
			return err
		}
		f.report(id, preserved, withNearest(preserver.Archive, err))
	}
	// What was asked for by name has not been done.
	if f.counts[statusSkipped] > 0 {
		f.status = max(f.status, cli.Bad)
	}
	return nil
}

func (f *preserveFlags) preserveSelected(ctx context.Context, preserver *lifecycle.Preserver) error {
	packages, err := f.selected(ctx, preserver.Archive, preserver.Archive.Packages())
	if err != nil {
		return err
	}
	for p, err := range packages {
		if err != nil {
			return err
		}
		preserved, err := preserver.Preserve(ctx, p.ID, nil)
		if ctx.Err() != nil && err != nil {
			return err
		}
		f.report(p.ID, preserved, err)
	}
	return nil
}

// report prints a package's outcome, and counts it.
func (f *preserveFlags) report(id string, preserved lifecycle.Preserved, err error) {
	line := preservedLine{ID: id, Status: packageStatus(preserved, err), Signed: preserved.Revision, Documents: []copyLine{}, Findings: preserved.Findings}
	line.Error = explained(err)
	if line.Status != statusSkipped {
		f.status = max(f.status, cli.StatusOf(err))
	}
	for _, d := range preserved.Documents {
		copied := copyLine{Name: d.Name, Status: d.Status, Text: d.Copy.Text, Reason: explained(d.Why)}
		line.Documents = append(line.Documents, copied)
		switch d.Status {
		case lifecycle.CopyRefused:
			f.status = max(f.status, cli.Bad)
		case lifecycle.CopyFailed:
			f.status = cli.Failed
		}
	}
	f.counts[line.Status]++
	emit(&f.output, line)
	f.printPreserved(line)
}

func packageStatus(preserved lifecycle.Preserved, err error) lang.Word {
	switch {
	case errors.Is(err, lifecycle.ErrPassedOver):
		return statusSkipped
	case cli.StatusOf(err) == cli.Bad:
		return statusRefused
	case err != nil:
		return statusFailed
	case preserved.Revision > 0:
		return statusPreserved
	case preserved.Has(lifecycle.CopyPlanned):
		return statusPlanned
	case preserved.Has(lifecycle.CopyFailed):
		return statusFailed
	case preserved.Has(lifecycle.CopyRefused):
		return statusRefused
	}
	return statusUnchanged
}

func (o *output) printPreserved(line preservedLine) {
	o.printf("%-9s %s", line.Status, line.ID)
	for _, d := range line.Documents {
		detail := d.Reason
		if d.Text != nil {
			detail = lang.Phrasef("it has %d of %d characters", d.Text.Characters-d.Text.Missing, d.Text.Characters)
		} else if d.Status == lifecycle.CopyGiven {
			detail = lang.Phrasef("the original's text cannot be read, so the copy was not compared with it")
		}
		o.printf("    %-8s %s  %s", lang.Word(d.Status), d.Name, detail)
	}
	if line.Signed > 0 {
		o.printf("    signed as revision %d", line.Signed)
	}
	o.printFindings(line.Findings)
	if !line.Error.IsZero() {
		o.printf("    %s", line.Error)
	}
}

func (f *preserveFlags) printSummary() {
	counts := lang.Tallies(f.counts, statusPreserved, statusPlanned, statusUnchanged, statusSkipped, statusRefused, statusFailed)
	if counts == nil {
		f.notef("no package matches")
		return
	}
	f.printf("%s", counts)
}
