// Command archivectl admits, audits and hands out signed government records.
package main

import (
	"cmp"
	"os"
	"sync"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
)

func main() { os.Exit(run()) }

func run() int {
	g := &global{output: output{stdout: os.Stdout, stderr: os.Stderr}}
	g.reader = sync.OnceValue(func() reader { return readerOf(os.Stdout) })
	status := cli.Main(g.root(), os.Args[1:])
	if g.err != nil {
		g.warnf("writing the output: %v", g.err)
		status = cmp.Or(status, cli.Failed)
	}
	return int(status)
}

// global is what every verb shares.
type global struct {
	output
	store, index string
	// readOnly and damaged say how a verb wants the store opened.
	readOnly, damaged bool
}

func (g *global) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "archivectl",
		Short: "Make, admit, audit and hand out signed NEO2, NEO3 and AIP packages",
		Long: `archivectl keeps signed government records (NEO2, NEO3 and AIP) in a write-once store.

Exit status: 0 all is well; 1 a package is damaged, missing or refused;
2 wrong usage; 3 the work could not be done.`,
		Example: `  archivectl unpack record.neo record --trust root.pem

  export ARCHIVEFS_STORE=/srv/archive
  archivectl init
  archivectl trust add root.pem
  archivectl ingest incoming/
  archivectl audit`,
		Args: cobra.ArbitraryArgs,
		RunE: needsVerb,
	}
	flags := root.PersistentFlags()
	flags.StringVar(&g.store, "store", "", "the store's folder `DIR`, or s3://BUCKET/PREFIX (default $ARCHIVEFS_STORE)")
	flags.StringVar(&g.index, "index", "", "keep the index under `DIR` (default $ARCHIVEFS_INDEX, or the user's cache directory)")
	flags.BoolVar(&g.json, "json", false, "print one JSON object a line, and nothing else, on standard output")
	for _, group := range []struct {
		title string
		verbs []*cobra.Command
	}{
		{"With no store:", []*cobra.Command{g.unpackCommand(), g.verifyCommand()}},
		{"Taking in:", []*cobra.Command{g.initCommand(), g.trustCommand(), g.ingestCommand(), g.exchangeCommand()}},
		{"Searching and handing out:", []*cobra.Command{
			g.lsCommand(), g.searchCommand(), g.analyzeCommand(), g.showCommand(), g.logCommand(), g.extractCommand(), g.eadCommand(), g.exportCommand(), g.dipCommand(),
		}},
		{"Appraising and disposing:", []*cobra.Command{
			g.dueCommand(), g.decideCommand(), g.holdCommand(), g.disposeCommand(), g.withdrawCommand(), g.termsCommand(),
		}},
		{"Keeping:", []*cobra.Command{
			g.statusCommand(), g.doctorCommand(), g.auditCommand(), g.replicateCommand(), g.repairCommand(), g.parityCommand(), g.sealCommand(), g.reindexCommand(),
			g.accessLogCommand(), g.holdingsCommand(), g.preserveCommand(),
		}},
		{"Making packages:", []*cobra.Command{g.packCommand(), g.reviseCommand(), g.convertCommand(), g.keygenCommand(), g.schemaCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, verb := range group.verbs {
			verb.GroupID = group.title
			root.AddCommand(verb)
		}
	}
	g.completeIDs(root)
	return root
}

func needsVerb(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		cmd.SuggestionsMinimumDistance = 2
		return cli.Usagef("%q is not a verb of '%s'.%s", args[0], cmd.CommandPath(), didYouMean(cmd.SuggestionsFor(args[0])))
	}
	cmd.SetOut(cmd.ErrOrStderr())
	_ = cmd.Help()
	return cli.Usage
}

func (g *global) config() (archive.Config, error) {
	dir := cmp.Or(g.store, os.Getenv("ARCHIVEFS_STORE"))
	if dir == "" {
		return archive.Config{}, cli.Usagef("no store is named: give --store DIR, or set ARCHIVEFS_STORE; 'archivectl init DIR' makes one")
	}
	fsys, err := cli.StoreAt(dir)
	return archive.Config{Store: fsys, Index: cmp.Or(g.index, os.Getenv("ARCHIVEFS_INDEX")), Warn: g.warnOf}, err
}

// withArchive turns a verb that needs the archive into a command's RunE.
func (g *global) withArchive(verb func(*cobra.Command, *archive.Archive, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		config, err := g.config()
		if err != nil {
			return err
		}
		open := archive.Open
		if g.readOnly {
			config.Store = disk.ReadOnly(config.Store)
		} else if g.damaged {
			open = archive.OpenDamaged
		}
		a, err := open(config)
		if err != nil {
			return err
		}
		defer a.Close()
		return withNearest(a, verb(cmd, a, args))
	}
}
