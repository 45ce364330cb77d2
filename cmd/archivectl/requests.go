package main

import (
	"errors"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/handout"
)

// addRequestFlags adds the flags that dip issue, export and extract share.
func addRequestFlags(cmd *cobra.Command, r *handout.Request) {
	flags := cmd.Flags()
	flags.StringArrayVar(&r.Documents, "document", nil, "hand out only the document with this `NAME`, or path in the package's folder; may be repeated")
	flags.StringVar(&r.Requester, "requester", "", "log who asked for it, as `TEXT`")
	flags.StringVar(&r.Purpose, "purpose", "", "log why, as `TEXT`")
	flags.BoolVar(&r.Public, "public", false, "hand out only what anyone may read: of a partly disclosed record, its redacted copies")
}

// handingOut is withArchive for a verb whose request may be refused.
func (g *global) handingOut(verb func(*cobra.Command, *archive.Archive, []string) error) func(*cobra.Command, []string) error {
	return g.withArchive(func(cmd *cobra.Command, a *archive.Archive, args []string) error {
		err := verb(cmd, a, args)
		if errors.Is(err, access.ErrRefused) {
			g.warnOf(err)
			return cli.Bad
		}
		return err
	})
}
