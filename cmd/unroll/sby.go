package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/command"
	"unroll/internal/run/check"
	"unroll/internal/solving"
	"unroll/sat"
)

func init() {
	register(subcommand{name: "sby", summary: "Serve as the solver of SymbiYosys's aiger engine.", raw: serveSby})
}

const sbyUsage = `Usage: unroll sby [+OPTION | DEPTH] FILE

Prints one AIGER witness for the whole design: 0 if every property holds, 1 and a trace if one
fails, and 2 if neither is known. With a DEPTH, 2 says that none fails within so many steps.

Examples:
  SUPROVE="unroll sby" sby job.sby    # modes prove and live, engine "aiger suprove"
  AIGBMC="unroll sby" sby job.sby     # mode bmc, engine "aiger aigbmc"

A +OPTION changes nothing. UNROLL_TIMEOUT and UNROLL_MEMORY set the limits (default none, and 4G).
`

// serveSby prints its own errors. SymbiYosys reads both streams, and takes a line that starts
// with u, or is one digit, for an answer.
func serveSby(ctx context.Context, streams console, args []string) (exitCode, error) {
	if slices.Contains(args, "-h") || slices.Contains(args, "--help") {
		_, err := io.WriteString(streams.stdout, sbyUsage)
		return exitOK, err
	}
	answer, err := answerSby(ctx, streams.stdin, args)
	code := exitOK
	if err != nil {
		var message strings.Builder
		if code = fail(ctx, console{stderr: &message}, err); errors.Is(err, command.ErrDepthNotCovered) {
			code = exitUnknown
		}
		for line := range strings.Lines(message.String()) {
			answer.Notes = append(answer.Notes, "error: "+strings.TrimSuffix(line, "\n"))
		}
	}
	for _, note := range answer.Notes {
		_, _ = fmt.Fprintln(streams.stderr, note)
	}
	_, err = io.WriteString(streams.stdout, answer.Witness)
	return code, err
}

func answerSby(ctx context.Context, stdin io.Reader, args []string) (none command.DesignAnswer, err error) {
	var l limits
	if err := l.readEnvironment(); err != nil {
		return none, err
	}
	options := solving.Options{Bound: solving.Unbounded, Memory: int64(l.memory), NewSolver: sat.New}
	args = slices.DeleteFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "+") })
	if len(args) == 2 {
		if options.Bound, err = strconv.Atoi(args[0]); err != nil || options.Bound < 0 {
			return none, fmt.Errorf("the depth %q is no number from 0 up", args[0])
		}
		args = args[1:]
	}
	if len(args) != 1 {
		return none, errors.New("expected [+OPTION | DEPTH] FILE; see unroll sby --help")
	}
	ctx, cancel := l.impose(ctx)
	defer cancel()
	m, err := new(reading).load(ctx, args[0], stdin)
	if err != nil {
		return none, err
	}
	return command.AnswerDesign(ctx, m, check.Config{Options: options, Jobs: runtime.GOMAXPROCS(0)})
}
