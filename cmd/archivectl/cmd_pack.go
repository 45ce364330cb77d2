package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/keys"
)

type packFlags struct {
	making
	format, level, encryptFor string
	template                  bool
	sheet                     string
	columns                   []string
}

func (g *global) packCommand() *cobra.Command {
	f := &packFlags{making: making{global: g}}
	names := writableFormats()
	cmd := &cobra.Command{
		Use:   "pack --format " + strings.Join(names, "|") + " --key FILE --cert FILE --title TEXT --out FILE DOCUMENT...",
		Short: "Make and sign a package",
		Long: `Make and sign a package. No store is needed. Required values that are not given come from
the certificate or are neutral, and are listed. The package is verified before it is given its name.`,
		Example: `  archivectl pack --format neo3 --key signer.p12 --title "예산 지침" --id R-1 --out R-1.neo3 지침.hwp
  archivectl pack --format neo2 --template > meta.yaml
  archivectl pack --format neo2 --template --batch list.xlsx
  archivectl pack --format neo2 --batch list.xlsx --dry-run
  archivectl pack --format neo2 --key GPKI/signPri.key --batch list.xlsx --out packages/`,
		RunE: func(cmd *cobra.Command, documents []string) error { return f.pack(cmd.Context(), documents) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.format, "format", "", "the `FORMAT`: "+format.List(names, "or"))
	flags.StringVar(&f.level, "level", "", "what it describes: a record (the default) or a file (철), as `LEVEL`")
	f.addFlags(cmd)
	f.addDocumentFlags(cmd)
	flags.StringArrayVar(&f.working, "working-copy", nil, "give an AIP's document a working copy (업무활용본), as `DOCUMENT=COPY`; may be repeated")
	flags.BoolVar(&f.Logical, "logical", false, "leave a NEO3's documents outside it, named by identifiers")
	flags.StringVar(&f.encryptFor, "encrypt-for", "", "encrypt an AIP's documents for the certificate in `FILE`")
	flags.StringVar(&f.list, "batch", "", "make a package of each row of the CSV or xlsx `LIST`, in the folder --out")
	flags.StringVar(&f.sheet, "sheet", "", "read the list's sheet of this `NAME`")
	flags.StringArrayVar(&f.columns, "column", nil, "read a list's column as a field or element, as `HEADING=NAME`, or with no NAME ignore it; may be repeated")
	flags.BoolVar(&f.dryRun, "dry-run", false, "show what would be signed, and make nothing; --key and --out may be left out")
	flags.BoolVar(&f.template, "template", false, "print a metadata file to fill in, or with --batch write LIST as an xlsx to fill in")
	return cmd
}

func writableFormats() []string { return format.Names(all.Implementing[format.Writer]()) }

// writer returns the format that was asked for. A template is by default that of the first.
func (f *packFlags) writer() (format.Writer, error) {
	name := strings.ToLower(f.format)
	if f.template && name == "" {
		name = writableFormats()[0]
	}
	writer, ok := all.Find[format.Writer](record.Format(name))
	if !ok {
		return nil, cli.Usagef("give --format %s", choiceOf(writableFormats()))
	}
	return writer, nil
}

func (f *packFlags) pack(ctx context.Context, documents []string) error {
	writer, err := f.writer()
	if err != nil {
		return err
	}
	var level pack.Request
	if err := level.SetLevel(cmp.Or(f.level, "record"), lang.Verbatim("--level")); err != nil {
		return err
	}
	if f.list == "" && (f.sheet != "" || f.columns != nil) {
		return cli.Usagef("--sheet and --column are for a list: give one with --batch")
	}
	if f.template && f.list != "" {
		return f.writeListTemplate(writer, level.Level)
	}
	if f.template {
		_, err := fmt.Fprint(f.stdout, pack.Template(writer, level.Level, f.reader().language))
		return err
	}
	r, err := f.request(documents)
	if err != nil {
		return err
	} else if f.level != "" {
		r.Level = level.Level
	}
	if f.encryptFor != "" {
		certificates, err := keys.Certificates(f.encryptFor)
		if err != nil {
			return cli.Usagef("--encrypt-for: %w", err)
		}
		f.EncryptFor = certificates[0]
	}
	name := writer.Info().Name
	if f.list != "" {
		return f.packList(ctx, name, r)
	}
	return f.run(ctx, []pack.Request{r}, func() error { return f.made(f.packOne(ctx, name, r)) })
}

func (f *packFlags) packOne(ctx context.Context, name record.Format, r pack.Request) (pack.Result, error) {
	if f.dryRun {
		return f.DryRun(ctx, name, r)
	}
	return f.Pack(ctx, name, r)
}

func (f *packFlags) writeListTemplate(writer format.Writer, level record.Level) error {
	if !strings.EqualFold(filepath.Ext(f.list), ".xlsx") || f.dryRun {
		return cli.Usagef("give the list to write as --template --batch NAME.xlsx, without --dry-run")
	}
	if err := f.outsideStore(f.list); err != nil {
		return err
	}
	err := disk.WriteOutput(f.list, f.Replace, func(w io.Writer) error { return pack.WriteListTemplate(w, writer, level, f.reader().language) })
	if err == nil && !f.reader().isScript() {
		f.printf("wrote %s", f.list)
	}
	return err
}

func (f *packFlags) listOptions() (pack.ListOptions, error) {
	opts := pack.ListOptions{Sheet: record.DecodeName(f.sheet)}
	for _, pair := range f.columns {
		parts := settingPattern.FindStringSubmatch(record.DecodeName(pair))
		if parts == nil {
			return opts, cli.Usagef("--column: %q is neither HEADING=NAME nor HEADING=", pair)
		}
		opts.Columns = append(opts.Columns, pack.Mapping{Heading: parts[1], Name: parts[2]})
	}
	return opts, nil
}

func (f *packFlags) packList(ctx context.Context, name record.Format, base pack.Request) error {
	opts, err := f.listOptions()
	if err != nil {
		return err
	}
	list, err := pack.ReadList(f.list, name, base, opts)
	if err != nil {
		return err
	}
	if list.Skipped != nil {
		f.warnf("%s: left out as a total or a footnote", nameRows(list.Skipped))
	}
	var requests []pack.Request
	for _, row := range list.Rows {
		if row.Err == nil {
			requests = append(requests, row.Request)
		}
	}
	return f.run(ctx, requests, func() error {
		if !f.dryRun {
			if err := os.MkdirAll(base.Out, 0o777); err != nil {
				return err
			}
		}
		return f.packRows(ctx, name, list.Rows)
	})
}

// packRows packs each row. A bad one does not stop the rest.
func (f *packFlags) packRows(ctx context.Context, name record.Format, rows []pack.Listed) error {
	var warnings rowWarnings
	defer func() {
		for _, line := range warnings.lines() {
			f.warnf("%s", line)
		}
	}()
	status, failed := cli.OK, 0
	for _, row := range rows {
		result, err := pack.Result{Defaults: []string{}, Warnings: []pack.Warning{}}, row.Err
		if err == nil {
			result, err = f.packOne(ctx, name, row.Request)
		}
		if err == nil {
			f.report(madeLine{Result: result, Row: row.Row})
			warnings.add(row.Row, result)
			continue
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		failed++
		status = max(status, cli.Bad)
		if !draft.IsFault(err) {
			status = cli.Failed
		}
		emit(&f.output, madeLine{Result: result, Status: lang.Word("failed"), Row: row.Row, Error: advice.Explain(err)})
		f.printf("%-9s row %d: %s", lang.Word("failed"), row.Row, explained(err))
	}
	f.printf("%s, %s", lang.Tally{N: len(rows) - failed, Status: f.doneStatus()}, lang.Tally{N: failed, Status: lang.Word("failed")})
	return status.Err()
}
