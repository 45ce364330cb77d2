package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"archivefs/internal/format/all"
	"archivefs/internal/signature/xmlsig"
)

func (g *global) schemaCommand() *cobra.Command {
	schemas := all.Schemas()
	var names []string
	for _, schema := range schemas {
		names = append(names, schema.Name)
	}
	return &cobra.Command{
		Use:       "schema " + strings.Join(names, "|"),
		Short:     "Print an XML Schema made from the standard's element table",
		Example:   "  archivectl schema neo2 > neo2.xsd && xmllint --huge --noout --schema neo2.xsd record.neo",
		ValidArgs: names,
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		RunE: func(_ *cobra.Command, args []string) error {
			schema := schemas[slices.Index(names, args[0])]
			_, err := g.stdout.Write(xmlsig.File(schema.Build()))
			return err
		},
	}
}
