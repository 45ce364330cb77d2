package main

import (
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
)

func (g *global) replicateCommand() *cobra.Command {
	var opts fixity.ReplicateOptions
	cmd := &cobra.Command{
		Use:   "replicate DEST",
		Short: "Make or update a verified second store",
		Long: `Make or update a verified second store, with every object, the trust and a mirror of the log.
What DEST already has is read and, if damaged, repaired. Damaged bytes are never copied.
A run that is cut short goes on where it stopped. A new DEST gets the mode of this store's folder.`,
		Example: "  archivectl replicate /mnt/replica\n  archivectl replicate --quick /mnt/replica",
		Args:    cobra.ExactArgs(1),
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			dest, err := cli.OtherStore(a, args[0])
			if err != nil {
				return err
			}
			config, _ := g.config() // it has just opened the store
			config.Store = dest
			if err := a.InitReplica(config); err != nil {
				return err
			}
			replica, err := archive.Open(config)
			if err != nil {
				return err
			}
			defer replica.Close()
			var done func()
			opts.Pace, done = g.readProgress("replicating", a, nil)
			summary, err := fixity.Replicate(cmd.Context(), a, replica, opts, func(v fixity.Verdict) { g.printVerdict(v, store.Head{}) })
			done()
			return g.conclude(&summary, err)
		}),
	}
	cmd.Flags().BoolVar(&opts.Quick, "quick", false, "do not read again what DEST has and last found sound")
	cmd.Flags().BoolVar(&opts.Dispose, "dispose", false, "remove from DEST what this store has destroyed or withdrawn; without this, that is only reported")
	return cmd
}
