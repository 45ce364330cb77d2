package main

import (
	"errors"
	"log/syslog"
	"os"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/record"
)

// diverted, once set, takes the messages in the place of the standard error that the program began with.
var diverted atomic.Pointer[func(message string)]

func warnf(format string, args ...any) {
	to := diverted.Load()
	if to != nil {
		(*to)(record.OneLine(cli.AskedLanguage().Sprintf(format, args...)))
		return
	}
	cli.Warn(os.Stderr, "archivefs", cli.LanguageOf(os.Stderr).Sprintf(format, args...))
}

// warnOf warns of an error, with its advice.
func warnOf(err error) { warnf("%s", advice.Explained{Err: err}) }

// divertMessages sends them to a file or, with none, to the system log. It lets go of standard error, whose reader may wait for its end.
func divertMessages(file *os.File) (err error) {
	write := func(message string) { cli.Warn(os.Stderr, record.FormatUTC(time.Now())+" archivefs", message) }
	if file == nil {
		if file, err = os.OpenFile(os.DevNull, os.O_WRONLY, 0); err != nil {
			return err
		}
		defer file.Close()
		write = func(message string) {
			// At boot the mount may be there before the system log is.
			if log, err := syslog.New(syslog.LOG_DAEMON|syslog.LOG_WARNING, "archivefs"); err == nil {
				_ = errors.Join(log.Warning(message), log.Close())
			}
		}
	}
	diverted.Store(&write)
	return unix.Dup3(int(file.Fd()), syscall.Stderr, 0)
}
