package main

import (
	"maps"
	"slices"

	"github.com/beevik/etree"
	"github.com/spf13/cobra"

	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/signature/xmlsig"
)

func (g *global) schemaCommand() *cobra.Command {
	schemas := map[string]func() *etree.Element{"neo2": neo.XSD, "neo3": neo3.MetadataXSD, "neo3-packaging": neo3.PackagingXSD}
	return &cobra.Command{
		Use:       "schema neo2|neo3|neo3-packaging",
		Short:     "Print an XML Schema made from the standard's element table",
		Example:   "  archivectl schema neo2 > neo2.xsd && xmllint --huge --noout --schema neo2.xsd record.neo",
		ValidArgs: slices.Sorted(maps.Keys(schemas)),
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		RunE: func(_ *cobra.Command, args []string) error {
			_, err := g.stdout.Write(xmlsig.File(schemas[args[0]]()))
			return err
		},
	}
}
