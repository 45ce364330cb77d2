package main

import (
	"github.com/spf13/cobra"

	"archivefs/internal/archive"
)

type initLine struct {
	Store   string `json:"store"`
	ID      string `json:"id"`
	Format  int    `json:"format"`
	Created bool   `json:"created"`
}

func (g *global) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [DIR]",
		Short:   "Make a store in an empty or new folder",
		Long:    "Make a store in an empty or new folder, closed to all but its owner and its group.\nA store that is already there is left as it is.",
		Example: "  archivectl --store /srv/archive init",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				g.store = args[0]
			}
			config, err := g.config()
			if err != nil {
				return err
			}
			info, created, err := archive.Init(config)
			if err != nil {
				return err
			}
			dir := config.Store.Path(".")
			emit(&g.output, initLine{dir, info.ID, info.Format, created})
			if created {
				g.printf("Made a store in %s. Next, add the roots that you trust: archivectl trust add FILE", dir)
			} else {
				g.printf("%s is already a store, and was left as it is.", dir)
			}
			return nil
		},
	}
}
