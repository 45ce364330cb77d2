package main

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/fixity/monitor"
	"archivefs/internal/fixity/report"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

var headPattern = regexp.MustCompile(`^([0-9a-f]{16,64})?$`)

type auditFlags struct {
	*global
	fixity.Options
	due, budget                   cli.Duration
	report, onDamage, metricsFile string
}

func (g *global) auditCommand() *cobra.Command {
	f := &auditFlags{global: g}
	cmd := &cobra.Command{
		Use:   "audit [ID...]",
		Short: "Read every stored byte, and verify every signature, again",
		Long: `Read every stored byte, and verify every signature, again. With no ID, also check the log
and the store's own files. Each verdict is logged.

Exit status 1 means damage or loss. 3 means that something could not be checked.`,
		Example: `  archivectl audit
  archivectl audit --due 30d --budget 6h --report audit.html
  archivectl audit --shard 2/4 --on-damage 'mail -s damage archivist'
  archivectl audit --quick --head 12cfab049ff256404c0bd47477f1152a`,
		RunE: g.withArchive(f.run),
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.Quick, "quick", false, "check stored digests only, not signatures")
	flags.Var(&f.due, "due", "check only what was last checked this long ago, or was found damaged")
	flags.Var(&f.budget, "budget", "start no more checks after this long; the longest unchecked go first")
	flags.Var(&f.Shard, "shard", "check only the Kth of N shares of the store")
	flags.StringVar(&f.Head, "head", "", "see that the log still has the `HASH` that an earlier audit printed")
	flags.StringVar(&f.report, "report", "", "write a report to `FILE`, which ends in .html or .csv")
	flags.StringVar(&f.onDamage, "on-damage", "", "run the shell `COMMAND` for each damaged or missing item, with JSON on its standard input")
	flags.StringVar(&f.metricsFile, "metrics-file", "", "write Prometheus metrics to `FILE`")
	flags.BoolVar(&g.readOnly, "read-only", false, "write nothing to the store, as for a backup")
	g.addQuietFlag(cmd)
	return cmd
}

func (f *auditFlags) run(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	f.IDs, f.Due, f.Budget, f.Head = ids, f.due.Duration, f.budget.Duration, strings.ToLower(f.Head)
	f.ReadOnly = f.readOnly
	if !headPattern.MatchString(f.Head) || f.Head == "" && cmd.Flags().Changed("head") {
		return cli.Usagef("--head: give 16 to 64 hex digits of a log head")
	}
	if err := a.Outside(f.report, f.metricsFile); err != nil {
		return err
	}
	var (
		out     *disk.Output
		written report.Report
		err     error
	)
	if f.report != "" {
		if out, err = disk.NewOutput(f.report, true); err != nil {
			return err
		}
		defer out.Discard()
		if written, err = report.New(f.report, out, a, f.Options); errors.Is(err, report.ErrFormat) {
			return cli.Usagef("--report: %w", err)
		} else if err != nil {
			return err
		}
	}
	metrics := monitor.NewMetrics(a)
	alerter := &monitor.Alerter{Command: f.onDamage, Store: a.Path(), Warn: f.warnOf}
	var done func()
	f.Pace, done = f.readProgress(lang.Text("auditing"), a, ids)
	summary, err := fixity.Audit(cmd.Context(), a, f.Options, func(v fixity.Verdict, head store.Head) {
		f.printVerdict(v, head)
		if metrics.Count(v); written != nil {
			written.Add(v)
		}
		alerter.Tell(v)
		alerter.Wait() // so that commands run in the order of the verdicts
	})
	if done(); written != nil {
		finishErr := written.Finish(&summary, err)
		if finishErr == nil {
			finishErr = out.Commit()
		}
		err = cmp.Or(err, finishErr)
	}
	if f.metricsFile != "" {
		err = cmp.Or(err, metrics.WriteFile(f.metricsFile))
	}
	return f.end(&summary, err)
}

func (f *auditFlags) end(s *fixity.Summary, err error) error {
	if errors.Is(s.Unrecorded, store.ErrReadOnly) {
		f.warnOf(s.Unrecorded)
	} else {
		err = cmp.Or(err, s.Unrecorded)
	}
	status := f.conclude(s, err)
	if f.isSilent() {
		return status
	}
	if s.OutOfTime && f.ReadOnly {
		f.notef("the budget has ended; nothing was recorded, so the next audit begins at the same place")
	} else if s.OutOfTime {
		f.notef("the budget has ended; the next audit goes on with the rest")
	}
	if s.Head.Hash != "" {
		f.notef("log head: %s (event %d)", s.Head.Hash, s.Head.Seq)
	}
	return status
}
