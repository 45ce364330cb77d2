package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/lang"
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
	where := lang.Verbatim(p.File)
	if p.Line > 0 {
		where = lang.Phrasef("%s, line %d", p.File, p.Line)
	}
	if p.Warning {
		where = lang.Phrasef("warning: %s", where)
	}
	switch {
	case o.reader().language == lang.Korean:
		o.printf("%s: %s", where, p.Korean) // it names the field
		o.printf("    %s", p.Message)
	case p.Field != "":
		o.printf("%s, %s: %s", where, p.Field, p.Message)
	default:
		o.printf("%s: %s", where, p.Message)
	}
}

func (o *output) printAnswer(a exchange.Answer) {
	emit(o, a)
	line := a.Subject
	for _, text := range []string{a.Title, a.Detail} {
		if text != "" {
			line += "  " + text
		}
	}
	o.printf("%-9s %s", lang.Word(a.Answer), line)
	for _, id := range a.IDs {
		o.printf("    logged for %s", id)
	}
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
			g.warnOf(lang.Errorf("%s: %w", b.Name, err))
			status = max(status, cli.StatusOf(err))
		case o.Status != "":
			g.printOutcome(o)
			if o.Problems > 0 || o.Status == exchange.Returned {
				status = max(status, cli.Bad)
			}
		}
	}
	if len(batches) == 0 {
		g.warnf("%s has no batch; their files have names such as 1234567_TRANS_MST_20061201012356.txt", dir)
	}
	return status.Err()
}

// contentsOf says what the sound files of a batch have.
func contentsOf(b exchange.Outcome) lang.Phrase {
	if b.Listed == 0 {
		return lang.Phrasef("%s", lang.Count(b.Packages, "package"))
	}
	return lang.Phrasef("%s and %d only listed", lang.Count(b.Packages, "package"), b.Listed)
}

// isOrAre is the verb that agrees with a number. Korean has no use for it.
type isOrAre int

func (n isOrAre) In(l lang.Language) string {
	if l == lang.Korean {
		return ""
	}
	return english.PluralWord(int(n), "is", "are")
}

func (n isOrAre) String() string { return n.In(lang.English) }

func (o *output) printOutcome(b exchange.Outcome) {
	emit(o, b)
	problems, files := lang.Count(b.Problems, "problem"), lang.Count(b.Accepted, "file (철)")
	detail := lang.Phrasef("%s", problems)
	switch {
	case b.Status == exchange.Waiting:
		detail = lang.Phrasef("its end file has not arrived")
	case b.Packages+b.Listed > 0:
		detail = lang.Phrasef("%s; %s %s sound, with %s, and %d %s not", problems, files, isOrAre(b.Accepted), contentsOf(b), b.Returned, isOrAre(b.Returned))
	case b.Accepted+b.Returned > 0:
		detail = lang.Phrasef("%s; %s %s accepted, and %d %s returned", problems, files, isOrAre(b.Accepted), b.Returned, isOrAre(b.Returned))
	}
	o.printf("%-9s %s  %s", lang.Word(b.Status), b.Batch, detail)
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
				g.warnf("signatures are checked, but not whose they are: give --trust FILE for that")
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
	var (
		signing  revisingFlags
		scanning scanningFlags
	)
	cmd := &cobra.Command{
		Use:   "receive DIR --reply OUT",
		Short: "Take the batches whose end files have arrived, and write the replies",
		Long: `Take the batches in a folder whose end files have arrived, and write the replies. A transfer's
files (철) are each accepted or returned whole. Nothing in DIR is changed, and it may be received again.
With --key, each accepted package also gets the signed revision that records its transfer to the archive.
A reply from an archive is kept, and what it says of each file is printed and logged; that needs no --reply.

Exit status 1 means that something was returned.`,
		Example: "  archivectl exchange receive incoming --reply outgoing\n  archivectl exchange receive replies",
		Args:    cobra.ExactArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			if receiver.Replies == "" && !hasOnlyReplies(args[0]) {
				return cli.Usagef("give the folder for the replies with --reply")
			}
			opts, err := b.options()
			receiver.Strict = opts.Strict
			if err = cmp.Or(err, a.Outside(receiver.Replies)); err != nil {
				return err
			}
			if opts.Scanner, err = scanning.connect(cmd); err != nil {
				return err
			}
			defer scanning.close()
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
				return g.receive(cmd.Context(), receiver, found)
			})
		}),
	}
	cmd.Flags().StringVar(&receiver.Replies, "reply", "", "write the replies in the folder `OUT`")
	cmd.Flags().StringVar(&receiver.Location, "location", "", "the `SHELF` of the files and records that have no package (default that of their file's package)")
	signing.add(cmd)
	scanning.add(cmd)
	b.addPolicyFlags(cmd)
	return cmd
}

func hasOnlyReplies(dir string) bool {
	batches, _ := exchange.Find(dir) // the work itself reports a folder that cannot be read
	return len(batches) > 0 && !slices.ContainsFunc(batches, func(b *exchange.Batch) bool { return b.Kind.Inbound })
}

// receive takes a batch or a reply. It passes over the store's own replies, which may lie beside their batches.
func (g *global) receive(ctx context.Context, receiver *exchange.Receiver, b *exchange.Batch) (exchange.Outcome, error) {
	if !b.Kind.Inbound {
		own, err := receiver.HasAnswered(b)
		if own || err != nil {
			return exchange.Outcome{}, err
		}
	}
	switch {
	case b.End == "":
		return exchange.Outcome{Batch: b.Name.String(), Kind: b.Kind.Name, Status: exchange.Waiting}, nil
	case b.Kind.Inbound:
		return receiver.Receive(ctx, b, g.printProblem)
	}
	return receiver.ReadReply(ctx, b, g.printProblem, g.printAnswer)
}
