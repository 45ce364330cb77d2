package main

import (
	"github.com/spf13/cobra"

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
