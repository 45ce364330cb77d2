package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/fsview"
	"archivefs/internal/handout"
)

type extractLine struct {
	ID   string `json:"id"`
	Path string `json:"path"`
	extracted
}

func (g *global) extractCommand() *cobra.Command {
	var key keyFlags
	var request handout.Request
	cmd := &cobra.Command{
		Use:   "extract ID DIR",
		Short: "Write a package's folder, as the mount shows it, into DIR",
		Long: `Write a package's folder, as the mount shows it, into DIR. Nothing in DIR is replaced.
A file that fails verification is left out and named; the others are still written.
With --key, an AIP's encrypted documents are decrypted. What was written is logged.`,
		Example: "  archivectl extract 1234567_S1_F-2012-001_R-0001 ~/Desktop/budget",
		Args:    cobra.ExactArgs(2),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			if err := a.Outside(args[1]); err != nil {
				return err
			}
			s, err := handout.Select(a, args[0], request)
			if err != nil {
				return err
			}
			write := func(x *fsview.Extraction) error { return x.HandOut(cmd.Context(), a, s, args[1]) }
			return g.extract(write, args[1], &key, func(written extracted) { emit(&g.output, extractLine{args[0], args[1], written}) })
		}),
	}
	key.add(cmd, "", "decrypt with")
	addRequestFlags(cmd, &request)
	return cmd
}
