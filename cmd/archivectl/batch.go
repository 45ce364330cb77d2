package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

// batch is what the verbs that judge packages share: their flags, their output and their exit status.
type batch struct {
	*global
	accept  []string
	strict  bool
	resolve string
	trust   []string

	counts map[archive.Status]int
	status cli.Status
}

func (b *batch) addFlags(cmd *cobra.Command) {
	b.addPolicyFlags(cmd)
	cmd.Flags().StringVar(&b.resolve, "resolve", "", "a CSV or JSON `MAP` from a logical NEO3 package's identifiers to local files")
}

func (b *batch) addTrustFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&b.trust, "trust", nil, "trust the certificates and CRLs in `FILE`, and not the store's; may be repeated")
}

func (b *batch) addPolicyFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringSliceVar(&b.accept, "accept", nil, "waive errors with these `CODES`, separated by commas")
	flags.BoolVar(&b.strict, "strict", false, "make warnings errors")
}

func (b *batch) options() (opts archive.Options, err error) {
	opts.Strict = b.strict
	for _, text := range b.accept {
		code := record.Code(strings.TrimSpace(text))
		if !slices.Contains(record.Waivable, code) {
			return opts, cli.Usagef("--accept: %q is not a code that can be waived; these are: %s", code, joinCodes(record.Waivable))
		}
		opts.Accept = append(opts.Accept, code)
	}
	if b.resolve != "" {
		if opts.Resolver, err = archive.LoadResolver(b.resolve); err != nil {
			return opts, cli.Usagef("--resolve: %w", err)
		}
	}
	return opts, nil
}

// standards returns what the flags say that a package is judged by.
func (b *batch) standards() (archive.Options, *pki.Trust, error) {
	opts, err := b.options()
	if err != nil {
		return opts, nil, err
	}
	trust, bindings, err := b.trustFor(b.trust)
	opts.Bindings = bindings
	return opts, trust, err
}

// run does the work with the options that the flags give, and returns the exit status.
func (b *batch) run(doing lang.Text, paths []string, work func(archive.Options, func(archive.Result)) error) (err error) {
	opts, err := b.options()
	if err != nil {
		return err
	}
	b.counts = map[archive.Status]int{}
	var done func()
	opts.Progress, done = b.progress(doing, func() int64 { return archive.Size(paths) })
	err = work(opts, b.report)
	if done(); err != nil {
		return err
	}
	if b.isSilent() {
		return b.status.Err()
	}
	b.repeatFaults()
	b.printf("%s", lang.Tallies(b.counts, archive.Ingested, archive.Duplicate, archive.Rejected, archive.Valid, archive.Invalid))
	return b.status.Err()
}

func (b *batch) report(r archive.Result) {
	b.counts[r.Status]++
	r.Path = record.DecodeName(r.Path)
	switch {
	case r.Err != nil:
		b.status = cli.Failed
		b.noteFault(resultLine(r))
	case r.Status == archive.Rejected || r.Status == archive.Invalid:
		b.status = max(b.status, cli.Bad)
		b.noteFault(resultLine(r))
	case !b.noteSound(r.Findings):
		return
	}
	emit(&b.output, r)
	b.printResult(r)
}

func resultLine(r archive.Result) lang.Phrase {
	return lang.Phrasef("%-9s %s  %s", lang.Word(r.Status), r.Path, r.ID)
}

func (o *output) printResult(r archive.Result) {
	o.printf("%s", resultLine(r))
	if r.Status == archive.Valid {
		o.printSignatures(r.Signatures)
	}
	o.printFindings(r.Findings)
	if r.Err != nil && o.reader().language != lang.English {
		o.printf("    cause: %s", explained(r.Err)) // the finding has it only in English
	}
}
