package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/content"
	"archivefs/internal/disk"
	"archivefs/internal/fsview"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

type unpackLine struct {
	archive.Result
	Out string `json:"out"`
	extracted
	// Documents are set by --text.
	Documents []content.Document `json:"documents,omitempty"`
}

func (g *global) unpackCommand() *cobra.Command {
	b := &batch{global: g}
	var (
		key  keyFlags
		text bool
	)
	cmd := &cobra.Command{
		Use:   "unpack FILE DIR",
		Short: "Verify one package, and write its documents into DIR, with no store",
		Long: `Verify one package, a file, a NEO3 folder or a bag, and write into DIR the folder that a mount would show of it.
No store is needed. Open summary.html there, or look in originals.
Nothing is written of a package that is invalid, and nothing in DIR is replaced.`,
		Example: `  archivectl unpack record.neo record --trust root.pem
  archivectl unpack record.neo record --accept untrusted-signer`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, dest := args[0], args[1]
			if disk.Contains(path, dest) {
				return cli.Usagef("%s is the package, or is inside it: choose a folder beside it", dest)
			}
			opts, trust, err := b.standards()
			if err = cmp.Or(err, g.outsideStore(dest)); err != nil {
				return err
			}
			var done func()
			opts.Progress, done = g.progress(lang.Text("verifying"), func() int64 { return archive.Size(args[:1]) })
			opened, catalogued, err := archive.OpenAndCatalogue(cmd.Context(), path, trust, opts)
			done()
			if err != nil {
				return err
			}
			defer opened.Close()
			result := opened.Result(record.DecodeName(path))
			var documents []content.Document
			report := func(written extracted) {
				emit(&g.output, unpackLine{result, record.DecodeName(dest), written, documents})
			}
			g.printResult(result)
			if result.Status != archive.Valid {
				report(extracted{Failed: []string{}})
				return cli.Bad
			}
			dir := fsview.OfPackage(opened, catalogued)
			write := func(x *fsview.Extraction) error {
				if err := x.Extract(cmd.Context(), dir, dest); err != nil || !text {
					return err
				}
				documents, err = g.writeTexts(cmd.Context(), x, dest)
				return err
			}
			return g.extract(write, dest, &key, report)
		},
	}
	b.addTrustFlag(cmd)
	b.addFlags(cmd)
	key.add(cmd, "", "decrypt an AIP's documents with")
	cmd.Flags().BoolVar(&text, "text", false, "also write each document's text into DIR/text")
	return cmd
}

// writeTexts takes the text of the documents that an extraction has verified and written.
func (g *global) writeTexts(ctx context.Context, x *fsview.Extraction, dest string) (documents []content.Document, err error) {
	var files []string
	for _, file := range x.Written {
		files = append(files, file.Path)
	}
	counts := textCounts{}
	err = analysis.WriteTexts(ctx, dest, files, func(d content.Document) {
		counts[d.Text]++
		documents = append(documents, d)
		g.printAmiss(d.Path, d)
	})
	if len(counts) > 0 {
		g.printf("documents analysed: %s", counts.tallies())
	}
	return documents, err
}
