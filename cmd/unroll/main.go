// Command unroll checks SMV, AIGER and BTOR2 models. Each subcommand has a file of its
// own that declares its flags and calls the packages that do the work.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"unroll/internal/core/decision"
	"unroll/internal/core/pace"
	screen "unroll/internal/report/console"
)

// exitCode is the process's exit status.
type exitCode int

const (
	exitOK         exitCode = 0
	exitFalse      exitCode = 1
	exitBadInput   exitCode = 2
	exitUnknown    exitCode = 3
	exitSelfCheck  exitCode = 4
	exitClosedPipe exitCode = 141 // what a shell shows for SIGPIPE
)

// console is the three standard streams.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
}

// errInterrupted is the cause of the context's cancellation after Ctrl-C.
var errInterrupted = errors.New("interrupted")

func main() {
	// Catching SIGPIPE turns it into a write error, so that clean-up still runs.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	streams := console{os.Stdin, os.Stdout, os.Stderr}
	ctx := interruptible()
	run := dispatch
	if name := impersonated(os.Args[0]); name != "" {
		run = func(ctx context.Context, streams console, args []string) (exitCode, error) {
			return standIn(ctx, streams, name, args)
		}
	}
	code, err := run(ctx, streams, os.Args[1:])
	if err != nil {
		code = fail(ctx, streams, err)
	}
	os.Exit(int(code))
}

// interruptible returns a context that the first Ctrl-C cancels. A second one kills the process.
func interruptible() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals)
		cancel(errInterrupted)
	}()
	return context.WithValue(ctx, abortKey{}, cancel)
}

// fail prints err and picks its exit code.
func fail(ctx context.Context, streams console, err error) exitCode {
	if screen.IsClosedPipe(err) {
		return exitClosedPipe
	}
	code := exitBadInput
	_, panicked := errors.AsType[*pace.PanicError](err)
	switch {
	case panicked || errors.Is(err, decision.ErrSelfCheck):
		code = exitSelfCheck
	case errors.Is(err, context.DeadlineExceeded):
		code, err = exitUnknown, errors.New("the time ran out before there was anything to report; raise --timeout")
	case errors.Is(err, context.Canceled):
		code, err = exitUnknown, cmp.Or(context.Cause(ctx), errInterrupted)
	}
	_, _ = fmt.Fprintln(streams.stderr, err)
	return code
}
