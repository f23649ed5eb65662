package induction

// This file works on the goals while the lemmas are still being proved. What it finds on the
// hope that they hold is held back until every one of them does, and is otherwise thrown away.

import (
	"cmp"
	"context"
	"slices"

	"unroll/internal/core/decision"
	"unroll/internal/core/diag"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/engine"
	"unroll/internal/transform/lemma"
)

type lemmaRun struct {
	job engine.Job
	// hope ends when a lemma fails.
	hope context.Context
	// Once done is closed, there is a result or an error.
	done   chan struct{}
	result *lemma.Result
	err    error
}

func runWithLemmas(ctx context.Context, job engine.Job) error {
	hope, doubt := context.WithCancel(context.Background())
	defer doubt()
	r, m := &lemmaRun{job: job, hope: hope, done: make(chan struct{})}, job.Model()
	go func() {
		defer close(r.done)
		r.err = pace.Spawn(ctx, func(ctx context.Context) (err error) {
			r.result, err = lemma.Prove(ctx, m, invariantProperties(m), job.Options(), func() {
				doubt()
				job.LemmaFailed()
			})
			if err == nil {
				job.ReportLemmas(r.result.Lemmas)
			}
			return err
		})
		if r.err != nil {
			doubt()
		}
	}()
	err := job.EachGoal(ctx, r.check)
	waitErr := pace.Block(ctx, func() { <-r.done })
	return cmp.Or(r.err, err, waitErr)
}

func (r *lemmaRun) check(ctx context.Context, g model.Goal) (decision.Outcome, error) {
	m, haunted := r.job.Model(), g
	haunted.System = m.WithGhosts(g.System)
	hoping, stop := context.WithCancel(ctx)
	defer stop()
	defer context.AfterFunc(r.hope, stop)()
	outcome, err := check(hoping, haunted.Clone(), &knowledge{invariants: lemma.Claimed(m)}, r.job.Options())
	if err != nil && !pace.Stopped(err) || outcome.Verdict == decision.False {
		return outcome, err
	}
	if err := r.wait(ctx); err != nil {
		return decision.Outcome{}, err
	}
	switch {
	case len(r.result.Proved) == 0:
		return checkAlone(ctx, r.job, g)
	case err != nil || len(r.result.Dropped) > 0:
		outcome, err = check(ctx, haunted.Clone(), &knowledge{invariants: slices.Clone(r.result.Invariants)}, r.job.Options())
	}
	if outcome.Verdict == decision.True {
		outcome.Method += ", " + diag.Count(len(r.result.Proved), "lemma")
		outcome.Proof = outcome.Proof.After(r.result.Steps...)
	}
	return outcome, err
}

// wait returns nil once there is a result.
func (r *lemmaRun) wait(ctx context.Context) error {
	err := pace.Block(ctx, func() {
		select {
		case <-r.done:
		case <-ctx.Done():
		}
	})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	return r.err
}
