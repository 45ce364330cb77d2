package main

import (
	"strings"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/lang"
	"archivefs/internal/store"
	"archivefs/internal/store/s3"
)

func (g *global) replicateCommand() *cobra.Command {
	var (
		opts         fixity.ReplicateOptions
		anew, retire bool
	)
	cmd := &cobra.Command{
		Use:   "replicate DEST",
		Short: "Make or update a verified second store",
		Long: `Make or update a verified second store, with every object, the trust and a mirror of the log.
What DEST already has is read and, if damaged, repaired. Damaged bytes are never copied.
A run that is cut short goes on where it stopped. A new DEST gets the mode of this store's folder.
A DEST that had a replica and has no store now, as when its disk is not mounted, is refused.`,
		Example: "  archivectl replicate /mnt/replica\n  archivectl replicate --quick /mnt/replica\n  archivectl replicate --retire /mnt/old",
		Args:    cobra.ExactArgs(1),
		PreRunE: func(_ *cobra.Command, args []string) error {
			switch {
			case args[0] == "":
				return cli.Usagef("DEST is empty: name the replica's folder or bucket")
			case retire && (anew || opts.Quick || opts.Dispose):
				return cli.Usagef("--retire copies nothing, and takes no --new, --quick or --dispose")
			}
			return nil
		},
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
			if retire {
				return g.retireReplica(a, args[0])
			}
			dest, err := cli.OtherStore(a, args[0])
			if err != nil {
				return err
			}
			if !anew {
				if err := a.CheckReplicaPresent(dest); err != nil {
					return err
				}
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
			opts.Pace, done = g.readProgress(lang.Text("replicating"), a, nil)
			summary, err := fixity.Replicate(cmd.Context(), a, replica, opts, func(v fixity.Verdict) { g.printVerdict(v, store.Head{}) })
			done()
			return g.conclude(&summary, err)
		}),
	}
	cmd.Flags().BoolVar(&opts.Quick, "quick", false, "do not read again what DEST has and last found sound")
	cmd.Flags().BoolVar(&opts.Dispose, "dispose", false, "remove from DEST what this store has destroyed or withdrawn; without this, that is only reported")
	cmd.Flags().BoolVar(&anew, "new", false, "start a replica anew where one has gone, as on a further disk at the same mount point")
	cmd.Flags().BoolVar(&retire, "retire", false, "stop keeping track of the replica DEST, which may be given by its id; nothing of it is touched")
	g.addQuietFlag(cmd)
	return cmd
}

type retiredLine struct {
	ID       string `json:"id,omitempty"`
	Location string `json:"location"`
	Status   string `json:"status"`
}

func (g *global) retireReplica(a *archive.Archive, name string) error {
	place, err := cli.StoreAt(name)
	if err != nil {
		return err
	}
	if strings.HasPrefix(name, s3.Scheme) {
		name = place.Path(".")
	}
	retired, err := a.RetireReplica(name)
	if err != nil {
		return err
	}
	for _, r := range retired {
		emit(&g.output, retiredLine{r.ID, r.Location, "retired"})
		g.printf("%-9s %s  %s", lang.Word("retired"), r.Location, r.ID)
	}
	return nil
}
