package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"archivefs/internal/advice"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

type usageError struct{ error }

func (e usageError) In(l lang.Language) string { return l.Error(e.error) }

// Usagef returns an error for wrong usage.
func Usagef(format string, args ...any) error { return usageError{lang.Errorf(format, args...)} }

// explain returns an error with its advice. One that the catalogue lacks gets a statement of its kind, with its English after that.
func explain(l lang.Language, err error, status Status) string {
	text := advice.Explained{Err: err}.In(l)
	if l == lang.English || l.Error(err) != err.Error() {
		return text
	}
	switch status {
	case Usage:
		return l.Sprintf("the command or its input is wrong: %s", text)
	case Bad:
		return l.Sprintf("it is refused or damaged: %s", text)
	}
	return l.Sprintf("the work could not be done: %s", text)
}

// parseError is what cobra or pflag says of a command line.
type parseError struct {
	error
	cmd *cobra.Command
}

func (e parseError) In(l lang.Language) string {
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](e.error)
	lacking, isLacking := errors.AsType[*pflag.ValueRequiredError](e.error)
	invalid, isInvalid := errors.AsType[*pflag.InvalidValueError](e.error)
	_, isOurs := errors.AsType[usageError](e.error)
	switch {
	case l == lang.English || isOurs:
		return l.Error(e.error)
	case isUnknown:
		return l.Sprintf("there is no flag %q", unknown.GetSpecifiedName())
	case isLacking:
		return l.Sprintf("--%s needs a value", lacking.GetSpecifiedName())
	case isInvalid:
		return l.Sprintf("--%s cannot be %q: %v", invalid.GetFlag().Name, invalid.GetValue(), invalid.Unwrap())
	case hasWrongArguments(e.cmd):
		return l.Sprintf("the arguments are too many, too few or wrong (%v)", e.error)
	}
	return e.Error()
}

func hasWrongArguments(cmd *cobra.Command) bool {
	return cmd.Flags().Parsed() && cmd.ValidateArgs(cmd.Flags().Args()) != nil
}

// printError prints the error that has ended a program, and what else may help.
func printError(w io.Writer, l lang.Language, cmd *cobra.Command, err error, status Status) {
	Warn(w, cmd.Root().Name(), strings.Join(strings.Fields(explain(l, err, status)), " "))
	_, unparsed := errors.AsType[parseError](err)
	if unparsed && hasWrongArguments(cmd) {
		_, _ = fmt.Fprintln(w, l.Text("Usage:"), strings.TrimSuffix(cmd.UseLine(), " [flags]"))
	} else if errors.Is(err, fs.ErrPermission) {
		_, _ = fmt.Fprintln(w, advice.CheckPermissions.In(l))
	}
	if status == Usage {
		_, _ = fmt.Fprintln(w, l.Sprintf("Run '%s --help' for usage.", cmd.CommandPath()))
	}
}

// Warn writes a line for the user to standard error.
func Warn(w io.Writer, program, message string) {
	_, _ = fmt.Fprintf(w, "%s: %s\n", program, record.OneLine(message))
}
