package mount

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fuse"
)

const (
	// signalPoll is how often the signals of an interrupted caller are looked at.
	signalPoll = 100 * time.Millisecond
	// unseenPatience is how long an interrupted caller waits if its signals cannot be seen, as from another PID namespace.
	unseenPatience = 30 * time.Second
	// endingSignals is the mask of those that ask a program to end. The kernel turns most others that will end it into SIGKILL.
	endingSignals = 1<<(syscall.SIGKILL-1) | 1<<(syscall.SIGINT-1) | 1<<(syscall.SIGTERM-1) | 1<<(syscall.SIGQUIT-1) | 1<<(syscall.SIGABRT-1)
)

var errInterrupted = errors.New("the caller was interrupted")

// await returns the result of work that may wait for the store, or errInterrupted once the caller is told to end.
// The work then goes on alone, so it must use nothing of the request's, and its result is given to discard, if that is set.
func await[T any](ctx context.Context, work func() (T, error), discard func(T)) (T, error) {
	var result T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			// go-fuse does the same for its own goroutines, so that one request cannot end the mount.
			cause := recover()
			if cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		result, err = work()
	}()
	if outlasts(ctx, done) {
		return result, err
	}
	if discard != nil {
		go func() {
			<-done
			if err == nil {
				discard(result)
			}
		}()
	}
	var none T
	return none, errInterrupted
}

// outlasts waits for done, and reports false if the caller is told to end first.
// The kernel interrupts a request for any signal, however harmless, and only once. So the caller is watched from then on.
func outlasts(ctx context.Context, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-ctx.Done():
	}
	interrupted := time.Now()
	for {
		select {
		case <-done:
			return true
		case <-time.After(signalPoll):
		}
		pending, err := pendingSignals(ctx)
		if pending&endingSignals != 0 || err != nil && time.Since(interrupted) > unseenPatience {
			return false
		}
	}
}

// pendingSignals returns the mask of the signals that the calling thread will get once it has its answer.
func pendingSignals(ctx context.Context) (uint64, error) {
	caller, known := fuse.FromContext(ctx)
	if !known {
		return 0, errors.New("the kernel did not name the caller")
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", caller.Pid))
	if err != nil {
		return 0, err
	}
	var pending, blocked uint64
	for line := range strings.Lines(string(status)) {
		field, value, _ := strings.Cut(line, ":")
		mask, _ := strconv.ParseUint(strings.TrimSpace(value), 16, 64) // other fields are not masks
		switch field {
		case "SigPnd", "ShdPnd":
			pending |= mask
		case "SigBlk":
			blocked = mask
		}
	}
	return pending &^ blocked, nil
}
