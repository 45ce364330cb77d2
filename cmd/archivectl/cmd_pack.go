package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/keys"
)

type packFlags struct {
	making
	format, level, encryptFor string
	template                  bool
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
  archivectl pack --format neo2 --key GPKI/signPri.key --batch list.xlsx --out packages/`,
		RunE: func(cmd *cobra.Command, documents []string) error { return f.pack(cmd.Context(), documents) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.format, "format", "", "the `FORMAT`: "+format.List(names, "or"))
	flags.StringVar(&f.level, "level", "", "what it describes: a record (the default) or a file (철), as `LEVEL`")
	f.addFlags(cmd)
	f.addDocumentFlags(cmd)
	flags.BoolVar(&f.Logical, "logical", false, "leave a NEO3's documents outside it, named by identifiers")
	flags.StringVar(&f.encryptFor, "encrypt-for", "", "encrypt an AIP's documents for the certificate in `FILE`")
	flags.StringVar(&f.list, "batch", "", "make a package of each row of the CSV or xlsx `LIST`, in the folder --out")
	flags.BoolVar(&f.template, "template", false, "print a metadata file to fill in, and make nothing")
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
		return nil, cli.Usagef("give --format %s", format.List(writableFormats(), "or"))
	}
	return writer, nil
}

func (f *packFlags) pack(ctx context.Context, documents []string) error {
	writer, err := f.writer()
	if err != nil {
		return err
	}
	var level pack.Request
	if err := level.SetLevel(cmp.Or(f.level, "record"), "--level"); err != nil {
		return err
	}
	if f.template {
		_, err := fmt.Fprint(f.stdout, pack.Template(writer, level.Level))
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
	return f.run(ctx, []pack.Request{r}, func() error { return f.made(f.Pack(ctx, name, r)) })
}

// packList packs each row. A bad one does not stop the rest.
func (f *packFlags) packList(ctx context.Context, name record.Format, base pack.Request) error {
	list, err := pack.ReadList(f.list, name, base)
	if err != nil {
		return err
	}
	var requests []pack.Request
	for _, row := range list {
		if row.Err == nil {
			requests = append(requests, row.Request)
		}
	}
	return f.run(ctx, requests, func() error {
		if err := os.MkdirAll(base.Out, 0o777); err != nil {
			return err
		}
		status, failed := cli.OK, 0
		for _, row := range list {
			result, err := pack.Result{Defaults: []string{}, Warnings: []pack.Warning{}}, row.Err
			if err == nil {
				result, err = f.Pack(ctx, name, row.Request)
			}
			if err == nil {
				f.report(madeLine{Result: result, Row: row.Row})
				continue
			} else if ctx.Err() != nil {
				return ctx.Err()
			}
			failed++
			status = max(status, cli.Bad)
			if !draft.IsFault(err) {
				status = cli.Failed
			}
			emit(&f.output, madeLine{Result: result, Status: "failed", Row: row.Row, Error: advice.Explain(err)})
			f.printf("failed    row %d: %s", row.Row, advice.Explain(err))
		}
		f.printf("%d packed, %d failed", len(list)-failed, failed)
		return status.Err()
	})
}
