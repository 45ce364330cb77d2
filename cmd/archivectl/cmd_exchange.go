package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/record"
)

func (g *global) exchangeCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "exchange", Short: "Take, make and move the batches of the interchange standard", RunE: needsVerb}
	cmd.AddCommand(g.exchangeCheckCommand(), g.exchangeReceiveCommand(), g.exchangePrepareCommand(), g.exchangeShowCommand(), g.exchangeWriteCommand(),
		g.exchangeServeCommand(), g.exchangeSendCommand(), g.exchangeStatusCommand())
	return cmd
}

func (o *output) printProblem(p exchange.Problem) {
	emit(o, p)
	where := p.File
	if p.Line > 0 {
		where += fmt.Sprint(", line ", p.Line)
	}
	if p.Field != "" {
		where += ", " + p.Field
	}
	o.printf("%s: %s", where, p.Message)
}

// eachBatch does work on each batch in a folder. One that fails does not stop the rest.
func (g *global) eachBatch(dir string, work func(*exchange.Batch) (exchange.Outcome, error)) error {
	batches, err := exchange.Find(dir)
	if err != nil {
		return err
	}
	status := cli.OK
	for _, b := range batches {
		switch o, err := work(b); {
		case errors.Is(err, context.Canceled):
			return err
		case err != nil:
			g.warnOf(fmt.Errorf("%s: %w", b.Name, err))
			status = max(status, cli.StatusOf(err))
		case o.Status != "":
			if g.printOutcome(o); o.Problems > 0 {
				status = max(status, cli.Bad)
			}
		}
	}
	if len(batches) == 0 {
		g.warn(dir + " has no batch; their files have names such as 1234567_TRANS_MST_20061201012356.txt")
	}
	return status.Err()
}

func (o *output) printOutcome(b exchange.Outcome) {
	emit(o, b)
	detail := fmt.Sprintf("%d problems", b.Problems)
	if b.Status == exchange.Waiting {
		detail = "its end file has not arrived"
	} else if b.Accepted+b.Returned > 0 {
		detail += fmt.Sprintf("; %d files (철) are sound, with %d packages, and %d are not", b.Accepted, b.Packages, b.Returned)
	}
	o.printf("%-9s %s  %s", b.Status, b.Batch, detail)
	for _, name := range b.Replies {
		o.printf("    reply: %s", name)
	}
	for _, name := range b.Drafts {
		o.printf("    to decide, and then give to 'archivectl exchange write': %s", name)
	}
}

func (g *global) exchangeCheckCommand() *cobra.Command {
	b := &batch{global: g}
	cmd := &cobra.Command{
		Use:     "check DIR",
		Short:   "Validate the batches in a folder, with no store",
		Example: "  archivectl exchange check incoming --trust root.pem",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			opts, trust, err := b.standards()
			if err != nil {
				return err
			}
			if len(trust.Certificates()) == 0 {
				g.warn("signatures are checked, but not whose they are: give --trust FILE for that")
				opts.Accept = append(opts.Accept, record.UntrustedSigner)
			}
			whole := false
			err = g.eachBatch(args[0], func(found *exchange.Batch) (exchange.Outcome, error) {
				whole = whole || found.End != ""
				return exchange.Check(cmd.Context(), found, trust, opts, g.printProblem)
			})
			if err == nil && !whole {
				return cli.Bad
			}
			return err
		},
	}
	b.addTrustFlag(cmd)
	b.addPolicyFlags(cmd)
	return cmd
}

func (g *global) exchangeReceiveCommand() *cobra.Command {
	b, receiver := &batch{global: g}, &exchange.Receiver{}
	var signing revisingFlags
	cmd := &cobra.Command{
		Use:   "receive DIR --reply OUT",
		Short: "Take the batches whose end files have arrived, and write the replies",
		Long: `Take the batches in a folder whose end files have arrived, and write the replies. A transfer's
files (철) are each accepted or returned whole. Nothing in DIR is changed, and it may be received again.
With --key, each accepted package also gets the signed revision that records its transfer to the archive.

Exit status 1 means that something was returned.`,
		Example: "  archivectl exchange receive incoming --reply outgoing",
		Args:    cobra.ExactArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			if receiver.Replies == "" {
				return cli.Usagef("give the folder for the replies with --reply")
			}
			opts, err := b.options()
			if err = cmp.Or(err, a.Outside(receiver.Replies)); err != nil {
				return err
			}
			if receiver.Intake, err = a.NewIntake(opts); err != nil {
				return err
			}
			defer receiver.Close()
			if signing.given() {
				if receiver.Reviser, err = signing.reviser(cmd.Context(), a, receiver.Intake); err != nil {
					return err
				}
			}
			return g.eachBatch(args[0], func(found *exchange.Batch) (exchange.Outcome, error) {
				if !found.Kind.Inbound {
					return exchange.Outcome{}, nil // a reply
				} else if found.End == "" {
					return exchange.Outcome{Batch: found.Name.String(), Kind: found.Kind.Name, Status: exchange.Waiting}, nil
				}
				return receiver.Receive(cmd.Context(), found, g.printProblem)
			})
		}),
	}
	cmd.Flags().StringVar(&receiver.Replies, "reply", "", "write the replies in the folder `OUT`")
	signing.add(cmd)
	b.addPolicyFlags(cmd)
	return cmd
}

func (g *global) exchangePrepareCommand() *cobra.Command {
	var opts exchange.Preparing
	cmd := &cobra.Command{
		Use:     "prepare [ID...] --out DIR",
		Short:   "Build a transfer from stored packages",
		Long:    "Build a transfer in a new folder, of the whole file (철) of each ID, or else of every file of --agency or of the store.",
		Example: "  archivectl exchange prepare --agency 1234567 --out batch",
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, ids []string) error {
			if opts.IDs, opts.Name.Stamp = ids, cmp.Or(opts.Name.Stamp, exchange.Stamp(time.Now())); opts.Dir == "" {
				return cli.Usagef("give a new folder with --out")
			} else if err := a.Outside(opts.Dir); err != nil {
				return err
			}
			o, err := exchange.Prepare(cmd.Context(), a, opts)
			if err == nil {
				emit(&g.output, o)
				g.printf("Prepared %s in %s: %d files (철), with %d packages.", o.Batch, opts.Dir, o.Accepted, o.Packages)
			}
			return err
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&opts.Dir, "out", "", "write the batch in the new folder `DIR`")
	flags.StringVar(&opts.Agency, "agency", "", "take only this `AGENCY`'s files: its code, or part of its name")
	flags.StringVar(&opts.Name.Agency, "agency-code", "", "send as the agency with this `CODE` (default the files' own)")
	flags.StringVar(&opts.Name.Stamp, "time", "", "the batch's `YYYYMMDDhhmmss` (default now)")
	return cmd
}
