package main

import (
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/lang"
)

func (g *global) accessLogCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "access-log",
		Short:   "Check a mount's access log",
		Example: "  archivectl access-log verify access.log.1 access.log",
		Args:    cobra.ArbitraryArgs,
		RunE:    needsVerb,
	}
	cmd.AddCommand(g.accessLogVerifyCommand())
	return cmd
}

func (g *global) accessLogVerifyCommand() *cobra.Command {
	var head string
	cmd := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Check the hash chain of an access log, and print its head",
		Long: `Check the hash chain of an access log, and print its head. Give rotated files oldest first. No store is needed.
The exit status is 1 if a line was edited, removed, inserted or moved.

Keep the head where the log's writers cannot change it. Only with --head does a later check
detect an end that was cut off, or a chain that was computed again.`,
		Example: `  archivectl access-log verify access.log.2 access.log.1 access.log
  archivectl access-log verify access.log --head "$(cat noted-head)"`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if cmd.Flags().Changed("head") && !access.IsLogHash(head) {
				return cli.Usagef("--head takes the 64 hexadecimal digits that an earlier check printed")
			}
			report, err := access.VerifyLog(files, head)
			if err != nil {
				return err
			}
			emit(&g.output, report)
			g.printLogReport(report)
			if !report.Intact {
				return cli.Bad
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&head, "head", "", "require the chain to hold `HASH`, the head that an earlier check printed")
	return cmd
}

func (g *global) printLogReport(report access.LogReport) {
	for _, fault := range report.Faults {
		g.printf("%s:%d: %s", fault.File, fault.Line, fault.Message)
	}
	verdict := lang.Text("The chain is intact.")
	if !report.Intact {
		verdict = lang.Text("The chain is broken.")
	} else if report.Chained == 0 {
		verdict = lang.Text("The chain is empty.")
	}
	g.printf("%s Lines: %d chained, %d from release 0.1.0, %d torn.", verdict, report.Chained, report.Legacy, report.Torn)
	if report.Uncovered > 0 {
		g.printf("Lines that no hash covers: %d.", report.Uncovered)
	}
	if report.Follows != "" {
		g.printf("It continues an earlier file, whose head is %s.", report.Follows)
	}
	if report.Intact && report.Head != "" {
		g.printf("head %s", report.Head)
	}
}
