package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/export/ead"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

type eadFlags struct {
	*global
	ead.Options
	out, htmlDir, describe, check string
	force, public                 bool
}

func (g *global) eadCommand() *cobra.Command {
	f := &eadFlags{global: g}
	cmd := &cobra.Command{
		Use:   "ead",
		Short: "Write an EAD 2002 finding aid, or check one",
		Long: `Write an EAD 2002 finding aid of the store or of one agency, to the Korean profile. Mandatory elements
that neither the packages nor --describe supply are left empty, and listed as warnings.`,
		Example: `  archivectl ead --agency 1234567 --describe agency.yaml --mount /mnt/records --out aid.xml
  archivectl ead --public --html --out aid.html
  archivectl ead --public --html-dir catalogue
  archivectl ead --check aid.xml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.check != "" {
				return f.checkFile()
			}
			return g.withArchive(f.write)(cmd, args)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Agency, "agency", "", "describe only this `AGENCY`: its code, or part of its name")
	flags.StringVar(&f.describe, "describe", "", "take what packages cannot supply from the YAML or JSON `FILE`")
	flags.StringVar(&f.Mount, "mount", "", "link into the mount at this `PATH` or URL (default relative links)")
	flags.BoolVar(&f.public, "public", false, "describe only records that are positively open")
	flags.BoolVar(&f.HTML, "html", false, "write one page to browse and search, not XML")
	flags.StringVar(&f.htmlDir, "html-dir", "", "write pages to browse and search, for any number of records, to the new folder `DIR`")
	flags.StringVar(&f.out, "out", "", "write to `FILE`, not to standard output")
	flags.BoolVar(&f.force, "force", false, "replace a file that is there")
	flags.StringVar(&f.check, "check", "", "report how the finding aid in `FILE` departs from the profile; needs no store")
	return cmd
}

type eadLine struct {
	Path    string   `json:"path"`
	Missing []string `json:"missing"`
}

func (f *eadFlags) write(cmd *cobra.Command, a *archive.Archive, _ []string) error {
	if err := f.checkOutput(a); err != nil {
		return err
	}
	if err := f.readOptions(); err != nil {
		return err
	}
	missing, err := f.writeAid(cmd.Context(), a)
	path := cmp.Or(f.htmlDir, f.out)
	if err == nil && path != "" {
		emit(&f.output, eadLine{path, append([]string{}, missing...)})
	}
	if len(missing) > 0 {
		f.warnf("warning: these mandatory elements are empty; --describe can supply them")
	}
	for _, what := range missing {
		f.warnf("  %s", lang.Kept(what))
	}
	return err
}

func (f *eadFlags) checkOutput(a *archive.Archive) error {
	switch {
	case f.htmlDir != "" && f.out != "":
		return cli.Usagef("give --html-dir for a folder or --out for a file, not both")
	case f.htmlDir != "" && f.force:
		return cli.Usagef("--force does not replace a folder: give --html-dir a new or empty one")
	case f.json && f.out == "" && f.htmlDir == "":
		return cli.Usagef("with --json, give --out or --html-dir for the finding aid")
	}
	return a.Outside(cmp.Or(f.htmlDir, f.out))
}

func (f *eadFlags) readOptions() (err error) {
	if f.describe != "" {
		if f.Description, err = ead.ReadDescription(f.describe); err != nil {
			return err
		}
		for _, warning := range f.Description.Warnings {
			f.warnf("%s", warning)
		}
	}
	if f.Mount != "" && !strings.Contains(f.Mount, "://") {
		absolute, _ := filepath.Abs(f.Mount)
		f.Mount = (&url.URL{Scheme: "file", Path: filepath.ToSlash(absolute)}).String()
	} else if u, err := url.Parse(f.Mount); err != nil {
		return cli.Usagef("--mount: %w", err)
	} else {
		f.Mount = u.String()
	}
	f.Audience = access.PublicIf(f.public)
	return nil
}

func (f *eadFlags) writeAid(ctx context.Context, a *archive.Archive) (missing []string, err error) {
	if f.htmlDir != "" {
		return ead.WriteCatalogue(ctx, f.htmlDir, a, f.Options)
	}
	var size byteCount
	write := func(w io.Writer) (err error) {
		missing, err = ead.Write(ctx, io.MultiWriter(w, &size), a, f.Options)
		return err
	}
	if f.out == "" {
		escaped := record.NewMarkupEscaper(f.stdout)
		err = errors.Join(write(escaped), escaped.Close())
	} else {
		err = disk.WriteOutput(f.out, f.force, write)
	}
	if err == nil && f.HTML && size > largePage {
		f.warnf("warning: the page is %s, and will be slow to open; --html-dir writes a folder of small pages", humanize.IBytes(uint64(size)))
	}
	return missing, err
}

// largePage is the size of a page of about 4,000 records.
const largePage = 4 << 20

// byteCount counts what is written to it.
type byteCount int64

func (c *byteCount) Write(p []byte) (int, error) {
	*c += byteCount(len(p))
	return len(p), nil
}

func (f *eadFlags) checkFile() error {
	file, err := os.Open(f.check)
	if err != nil {
		return err
	}
	defer file.Close()
	count := 0
	if err := ead.Check(file, func(d ead.Departure) {
		count++
		emit(&f.output, d)
		f.printf("%s:%d: %s: %s", f.check, d.Line, d.Unit, d.Message)
	}); err != nil {
		return err
	}
	f.printf("%s from the profile", lang.Count(count, "departure"))
	if count > 0 {
		return cli.Bad
	}
	return nil
}
