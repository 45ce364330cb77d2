// Package cli is what the two programs share: exit statuses, signals, flag types, the language, the version and the manuals.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/exchange/transport"
	"archivefs/internal/fixity/seal"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/store"
)

// Status is an exit status. As an error it is silent: what caused it has been printed.
type Status int

// The exit statuses.
const (
	OK Status = iota
	// Bad is a package that is damaged, missing or refused.
	Bad
	Usage
	// Failed is work that could not be done.
	Failed
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// After returns the status of a run that goes on past an error. Once it is Bad, it stays so.
func (s Status) After(err error) Status {
	if s == Bad {
		return Bad
	}
	return StatusOf(err)
}

// Err returns the status as an error, or nil for OK.
func (s Status) Err() error {
	if s == OK {
		return nil
	}
	return s
}

// Main runs a program and returns its exit status. The first SIGINT or SIGTERM ends the command's context.
func Main(root *cobra.Command, args []string) Status {
	// A crash then ends with SIGABRT. Go would exit 2, which means wrong usage.
	debug.SetTraceback("crash")
	if os.Getenv("GOMEMLIMIT") == "" {
		limitMemory()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // so that a second one kills
	// Any error before this hook is about flags, arguments or the verb.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	root.SilenceErrors, root.SilenceUsage = true, true
	addVersion(root)
	if err := addLanguageFlag(root); err != nil {
		Warn(root.ErrOrStderr(), root.Name(), err.Error())
		return Usage
	}
	if len(args) == 2 && args[0] == manualsFlag {
		if err := writeManuals(root, args[1]); err != nil {
			Warn(root.ErrOrStderr(), root.Name(), err.Error())
			return Failed
		}
		return OK
	}
	translateHelp(root)
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	status, isSilent := errors.AsType[Status](err)
	switch {
	case isSilent || err == nil:
		return status
	case !started:
		findLanguageFlag(args)
		err, status = parseError{err, cmd}, Usage
	case ctx.Err() != nil:
		err, status = lang.Errorf("interrupted"), Failed
	default:
		status = StatusOf(err)
	}
	printError(root.ErrOrStderr(), LanguageOf(os.Stderr), cmd, err, status)
	return status
}

// StatusOf is the one place where errors become exit statuses.
func StatusOf(err error) Status {
	_, usage := errors.AsType[usageError](err)
	_, misplaced := errors.AsType[*archive.PathError](err)
	_, damage := errors.AsType[*store.Damage](err)
	switch {
	case err == nil:
		return OK
	case usage || misplaced || draft.IsFault(err) || errors.Is(err, archive.ErrIndexInStore):
		return Usage
	case errors.Is(err, archive.ErrTrustUnreadable):
		return Failed
	case damage || errors.Is(err, archive.ErrUnknownID) || errors.Is(err, archive.ErrBadTrust) || errors.Is(err, seal.ErrNotSealed) || envelope.IsFault(err) ||
		errors.Is(err, transport.ErrRefused) || errors.Is(err, lifecycle.ErrForbidden) || errors.Is(err, access.ErrRefused):
		return Bad
	}
	return Failed
}
