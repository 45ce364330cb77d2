package main

import (
	"iter"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// checkForViruses scans the named packages, or all, if a scanner was asked for.
func (f *analyzeFlags) checkForViruses(cmd *cobra.Command, a *archive.Archive, ids []string) error {
	scanner, err := f.scanning.connect(cmd)
	if scanner == nil || err != nil {
		return err
	}
	defer f.scanning.close()
	packages, err := namedOrAll(a, ids)
	if err != nil {
		return err
	}
	counts := map[store.Outcome]int{}
	err = a.CheckForViruses(cmd.Context(), scanner, packages, func(check *archive.VirusCheck) {
		counts[check.Status]++
		f.reportVirusCheck(check)
	})
	f.notef("revisions checked for viruses: %d clean, %d infected, %d not known to be clean", counts[store.Success], counts[store.Failure], counts[store.Unchecked])
	return err
}

// namedOrAll fails at once for an id that the store does not have.
func namedOrAll(a *archive.Archive, ids []string) (iter.Seq2[*index.Package, error], error) {
	if len(ids) == 0 {
		return a.Packages(), nil
	}
	var known []string
	for _, id := range ids {
		p, err := a.Package(id)
		if err != nil {
			return nil, err
		}
		known = append(known, p.ID)
	}
	return a.Load(known), nil
}

func (f *analyzeFlags) reportVirusCheck(check *archive.VirusCheck) {
	emit(&f.output, check)
	switch check.Status {
	case store.Failure:
		f.status = cli.Bad
		f.printf("%-11s %s  revision %d", lang.Word("infected"), check.ID, check.Revision)
	case store.Unchecked:
		f.printf("%-11s %s  revision %d", lang.Word("unscanned"), check.ID, check.Revision)
	}
	f.printFindings(check.Findings)
	if check.Err != nil {
		f.warnOf(lang.Errorf("%s was not scanned whole: %w", check.ID, check.Err))
		f.status = f.status.After(check.Err)
	}
}
