// Command archivefs mounts a store read-only, and keeps verifying it in the background.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
)

func main() {
	os.Exit(int(cli.Main(command(), os.Args[1:])))
}

type options struct {
	index                                string
	scanEvery                            cli.Duration
	scanRate                             cli.Rate
	replicas                             []string
	onDamage, metricsFile, metricsListen string
	portableNames, analyze               bool
	public, allowOther                   bool
	restrictedGroup, accessLog           string
	background                           bool
	mountOptions                         []string
	log                                  string
}

func command() *cobra.Command {
	opts := options{scanEvery: cli.Days(30), scanRate: 100 << 20}
	cmd := &cobra.Command{
		Use:   "archivefs [flags] STORE MOUNTPOINT",
		Short: "Mount a store of signed records as ordinary folders",
		Long: `archivefs mounts a store read-only, with a folder for each package under packages/, and verifies
the packages again in the background. It stays in the foreground; Ctrl-C or SIGTERM unmounts.
STORE is a folder, or s3://BUCKET/PREFIX. In /etc/fstab its type is fuse.archivefs.`,
		Example: "  archivefs /srv/archive /mnt/records\n  archivefs --scan-every 7d --replica /mnt/replica /srv/archive /mnt/records",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := applyMountOptions(cmd.Flags(), opts.mountOptions); err != nil {
				return err
			}
			if !cmd.Flags().Changed("analyze") {
				opts.analyze = opts.scanEvery.Duration > 0
			}
			parent := waitingParent()
			if parent == nil && (opts.background || opts.mountOptions != nil) {
				return startInBackground(cmd.Context())
			}
			return opts.serve(cmd.Context(), args[0], args[1], parent)
		},
	}
	cmd.CompletionOptions.DisableDefaultCmd = true
	flags := cmd.Flags()
	flags.StringVar(&opts.index, "index", "", "keep the index under `DIR` (default $ARCHIVEFS_INDEX, or the user's cache directory)")
	flags.BoolVar(&opts.public, "public", false, "show only records that are positively open")
	flags.BoolVar(&opts.allowOther, "allow-other", false, "let other users in; they cannot read records that are not open")
	flags.StringVar(&opts.restrictedGroup, "restricted-group", "", "with --allow-other, let `GROUP` read those records too")
	flags.BoolVar(&opts.portableNames, "portable-names", false, "list package/ under names that Windows allows, as for Samba; the received names still open")
	flags.StringVar(&opts.accessLog, "access-log", "", "append a hash-chained JSON line to `FILE` for each opening of a document, and each refusal")
	flags.Var(&opts.scanEvery, "scan-every", "verify each package again when its last full check is this old; 0 turns the scanner off")
	flags.Var(&opts.scanRate, "scan-rate", "the most that the scanner reads in a second; 0 is no limit")
	flags.BoolVar(&opts.analyze, "analyze", true, "take the documents' text in the background; off if the scanner is, unless this is given")
	flags.StringArrayVar(&opts.replicas, "replica", nil, "repair damage from the store `SOURCE`; may be repeated")
	flags.StringVar(&opts.onDamage, "on-damage", "", "run the shell `COMMAND` when something is found damaged or missing, with JSON on its standard input")
	flags.StringVar(&opts.metricsFile, "metrics-file", "", "keep Prometheus metrics in `FILE`")
	flags.StringVar(&opts.metricsListen, "metrics-listen", "", "serve Prometheus metrics at `[HOST]:PORT`; with no HOST, on loopback")
	flags.BoolVar(&opts.background, "background", false, "return once the store is mounted; 'fusermount3 -u MOUNTPOINT' then ends it")
	flags.StringVar(&opts.log, "log", "", "once mounted, append messages to `FILE` (default standard error, or in the background the system log)")
	flags.StringArrayVarP(&opts.mountOptions, "options", "o", nil, "a `LIST` of flags as mount(8) gives them, such as public,scan_every=7d; implies --background")
	return cmd
}
