package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/doctor"
	"archivefs/internal/lang"
)

func (g *global) doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "Check FUSE, permissions, free space, trust, replicas and the index, and say how to mend each",
		Long: `Check FUSE, permissions, free space, trust, replicas and the index, and say how to mend each. Run it as the user
who works with the store. It changes no package, and reads none. It also says which optional programs are missing.
Exit status 3 means that a check has failed, and 1 that damage is known. A warning leaves it 0.`,
		Example: "  archivectl doctor",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			checks := doctor.FUSE()
			if config, err := g.config(); err != nil {
				checks = append(checks, doctor.NoStore(err))
			} else {
				checks = append(checks, doctor.Examine(config)...)
			}
			checks = append(checks, doctor.Programs()...)
			status := cli.OK
			for _, c := range checks {
				emit(&g.output, c)
				g.printf("%-8s %-12s %s", lang.Word(c.Status), c.Name, c.Message)
				if !c.Fix.IsZero() {
					g.printf("%21s %s", lang.Text("to mend it:"), c.Fix)
				}
				switch c.Status {
				case doctor.Damaged:
					status = cli.Bad
				case doctor.Failed:
					status = cmp.Or(status, cli.Failed)
				}
			}
			return status.Err()
		},
	}
}
