package main

import (
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/export/bagit"
	"archivefs/internal/handout"
	"archivefs/internal/lang"
)

type exportLine struct {
	Path string   `json:"path"`
	IDs  []string `json:"ids"`
	bagit.Totals
}

func (g *global) exportCommand() *cobra.Command {
	var line exportLine
	var request handout.Request
	cmd := &cobra.Command{
		Use:     "export ID... --bag DIR",
		Short:   "Write packages, their documents and their events as a BagIt bag",
		Example: "  archivectl export 1234567_S1_F-2012-001_R-0001 --bag hand-over",
		Args:    cobra.MinimumNArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, ids []string) (err error) {
			if line.Path == "" {
				return cli.Usagef("give a new folder with --bag DIR")
			} else if err := a.Outside(line.Path); err != nil {
				return err
			}
			var selections []*handout.Selection
			for _, id := range ids {
				s, err := handout.Select(a, id, request)
				if err != nil {
					return err
				}
				if !slices.Contains(line.IDs, s.Package.ID) {
					selections = append(selections, s)
					line.IDs = append(line.IDs, s.Package.ID)
				}
			}
			if line.Totals, err = bagit.Write(cmd.Context(), a, selections, line.Path); err != nil {
				return err
			}
			emit(&g.output, line)
			g.printf("Wrote %s, in %s of %s, to %s.", lang.Count(len(selections), "package"), lang.Count(line.Files, "file"), humanize.IBytes(uint64(line.Bytes)), line.Path)
			return nil
		}),
	}
	cmd.Flags().StringVar(&line.Path, "bag", "", "make the bag in the new folder `DIR`")
	addRequestFlags(cmd, &request)
	return cmd
}
