package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/fsview"
)

type extractLine struct {
	ID   string `json:"id"`
	Path string `json:"path"`
	extracted
}

func (g *global) extractCommand() *cobra.Command {
	var key keyFlags
	cmd := &cobra.Command{
		Use:   "extract ID DIR",
		Short: "Write a package's folder, as the mount shows it, into DIR",
		Long: `Write a package's folder, as the mount shows it, into DIR. Nothing in DIR is replaced.
A file that fails verification is left out and named; the others are still written.
With --key, an AIP's encrypted documents are decrypted.`,
		Example: "  archivectl extract 1234567_S1_F-2012-001_R-0001 ~/Desktop/budget",
		Args:    cobra.ExactArgs(2),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			if err := a.Outside(args[1]); err != nil {
				return err
			}
			dir, err := fsview.New(a, access.Owner).Package(args[0])
			if err != nil {
				return err
			}
			return g.extract(cmd.Context(), dir, args[1], &key, func(written extracted) { emit(&g.output, extractLine{args[0], args[1], written}) })
		}),
	}
	key.add(cmd, "", "decrypt with")
	return cmd
}
