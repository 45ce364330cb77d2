package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"archivefs/internal/lang"
)

// usageWords are those of cobra's own template, longest first.
var usageWords = []lang.Text{
	lang.Text(`Use "{{.CommandPath}} [command] --help" for more information about a command.`),
	lang.Text("Additional Commands:"), lang.Text("Available Commands:"), lang.Text("Global Flags:"),
	lang.Text("Examples:"), lang.Text("Aliases:"), lang.Text("Usage:"), lang.Text("Flags:"),
}

// translateHelp has the help printed in the language of its output.
func translateHelp(root *cobra.Command) {
	english := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		output, isFile := cmd.OutOrStdout().(*os.File)
		if isFile && LanguageOf(output) != lang.English {
			putHelpInto(LanguageOf(output), root)
		}
		english(cmd, args)
	})
}

func putHelpInto(l lang.Language, root *cobra.Command) {
	VisitHelp(root, func(text *string) { *text = l.Text(*text) })
	var pairs []string
	for _, word := range usageWords {
		pairs = append(pairs, string(word), word.In(l))
	}
	pairs = append(pairs, ".FlagUsages", ".FlagUsages | sayDefault")
	cobra.AddTemplateFunc("sayDefault", strings.NewReplacer("(default ", "("+l.Text("default")+" ").Replace)
	root.SetUsageTemplate(strings.NewReplacer(pairs...).Replace(root.UsageTemplate()))
}

// VisitHelp gives visit each text of a program's help but the examples, which are commands.
func VisitHelp(cmd *cobra.Command, visit func(text *string)) {
	cmd.InitDefaultHelpFlag()
	// These have the verb's name in them, and would each need an entry.
	cmd.Flags().Lookup("help").Usage = "print this help"
	if cmd.Name() == "help" {
		cmd.Long = ""
	}
	texts := []*string{&cmd.Short}
	// What cobra says of installing a completion is mostly commands, and stays as it is.
	if !strings.Contains(cmd.CommandPath(), " completion") {
		texts = append(texts, &cmd.Long)
	}
	for _, group := range cmd.Groups() {
		texts = append(texts, &group.Title)
	}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { texts = append(texts, &flag.Usage) })
	for _, text := range texts {
		if *text != "" {
			visit(text)
		}
	}
	for _, verb := range cmd.Commands() {
		VisitHelp(verb, visit)
	}
}
