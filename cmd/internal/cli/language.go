package cli

import (
	"cmp"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"archivefs/internal/lang"
)

const languageVariable = "ARCHIVEFS_LANG"

// languageFlag is the language that the user has asked for, if any.
type languageFlag struct {
	language lang.Language
	isSet    bool
}

// asked is the process's own, like its environment.
var asked languageFlag

// localePattern matches ko, ko-KR and ko_KR.UTF-8, and has the language and the character set.
var localePattern = regexp.MustCompile(`^([a-z]+)(?:[-_][a-z]+)?(?:\.([^@]+))?(?:@.*)?$`)

func parseLocale(locale string) (language, charset string) {
	found := localePattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(locale)))
	if found == nil {
		return "", ""
	}
	return found[1], strings.ReplaceAll(found[2], "-", "")
}

// Set implements pflag.Value.
func (f *languageFlag) Set(text string) error {
	name, _ := parseLocale(text)
	switch name {
	case "ko":
		*f = languageFlag{lang.Korean, true}
	case "en":
		*f = languageFlag{lang.English, true}
	default:
		return lang.Errorf("give ko or en")
	}
	return nil
}

func (*languageFlag) String() string { return "" }

// Type implements pflag.Value.
func (*languageFlag) Type() string { return "LANGUAGE" }

// addLanguageFlag adds --lang, and reads the variable that stands in for it.
func addLanguageFlag(root *cobra.Command) error {
	root.PersistentFlags().Var(&asked, "lang", "speak this `LANGUAGE`, ko or en (default $ARCHIVEFS_LANG, or on a terminal the locale's)")
	text := os.Getenv(languageVariable)
	if text == "" {
		return nil
	}
	if err := asked.Set(text); err != nil {
		return Usagef("%s is %q: %w", languageVariable, text, err)
	}
	return nil
}

// findLanguageFlag looks for --lang among arguments that could not all be parsed.
func findLanguageFlag(args []string) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.Usage = func() {}
	flags.Var(&asked, "lang", "")
	_ = flags.Parse(args) // the first fault is the one to report
}

// AskedLanguage returns the language of --lang or of the variable, or else English. It is that of a file or a pipe.
func AskedLanguage() lang.Language { return asked.language }

// LanguageOf returns the language for an output. The locale counts only at a terminal, so that no script's text changes unasked.
func LanguageOf(output *os.File) lang.Language {
	if asked.isSet || !IsTerminal(output) {
		return asked.language
	}
	name, charset := parseLocale(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")))
	// The programs write UTF-8, which a terminal in EUC-KR would garble.
	if name == "ko" && (charset == "" || charset == "utf8") {
		return lang.Korean
	}
	return lang.English
}

// IsTerminal reports whether a person is at the other end of a file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
