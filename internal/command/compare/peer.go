package compare

// This file runs NuSMV as a side.

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"strings"
	"time"

	"unroll/internal/front/load"
)

const nusmvProgram = "NuSMV"

// runNuSMV checks a model with dynamic variable ordering, without which NuSMV stalls on small rings.
func (r Runner) runNuSMV(ctx context.Context, source []byte) Side {
	if ctx.Err() != nil {
		return Side{Status: Skipped, Reason: context.Cause(ctx).Error()}
	}
	m, err := load.Model(ctx, load.File{Name: "model", Data: source}, nil)
	if err != nil {
		return Side{Status: Failed, Reason: err.Error()}
	}
	file, err := os.CreateTemp("", "unroll-*.smv")
	if err != nil {
		return Side{Status: Failed, Reason: err.Error()}
	}
	defer os.Remove(file.Name()) //nolint:errcheck // nothing depends on it
	_, err = file.Write(source)
	if err := errors.Join(err, file.Close()); err != nil {
		return Side{Status: Failed, Reason: err.Error()}
	}

	limited, cancel := r.within(ctx, 0)
	defer cancel()
	var stdout, stderr bytes.Buffer
	child := exec.CommandContext(limited, nusmvProgram, "-dynamic", file.Name())
	child.Stdout, child.Stderr, child.WaitDelay = &stdout, &stderr, time.Second
	began := time.Now()
	runErr := child.Run()
	elapsed := time.Since(began)

	output, err := ParseNuSMV(nusmvProgram, stdout.Bytes())
	switch {
	case runErr != nil && ctx.Err() != nil:
		return Side{Status: Incomplete, Reason: context.Cause(ctx).Error()}
	case runErr != nil && limited.Err() != nil:
		return Side{Status: TimedOut, Reason: r.ranOut()}
	case runErr != nil || err != nil:
		complaint, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
		return Side{Status: Failed, Reason: cmp.Or(complaint, cmp.Or(runErr, err).Error())}
	}
	answers, _ := output.Match(m.Properties)
	side := Side{Usage: new(childUsage(child.ProcessState))}
	side.setAnswers(answers)
	side.setTimes(elapsed, child.ProcessState)
	return side
}
