package liveness

import (
	"fmt"
	"slices"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
)

// lassoWithin returns the first fair lasso of goal that a finite path goes through, or
// nil. The path may be that of a system that extends the goal's.
func lassoWithin(goal model.Goal, path *model.Path) *model.Path {
	firstVisit := map[string]int{}
	lastMet := slices.Repeat([]int{-1}, len(goal.Fairness))
	key := make([]byte, len(goal.Latches))
	for i, frame := range goal.Frames(path) {
		for j, latch := range goal.Latches {
			key[j] = byte(frame.Word(latch.Lit))
		}
		loop, seen := firstVisit[string(key)]
		if !seen {
			firstVisit[string(key)] = i
		} else if !slices.ContainsFunc(lastMet, func(at int) bool { return at < loop }) {
			lasso := &model.Path{Start: path.Start[:len(goal.Latches)], Loop: loop}
			for _, row := range path.Inputs[:i] {
				lasso.Inputs = append(lasso.Inputs, row[:len(goal.Inputs)])
			}
			return lasso
		}
		for j, condition := range goal.Fairness {
			if frame.Bool(condition) {
				lastMet[j] = i
			}
		}
	}
	return nil
}

func refuted(goal model.Goal, lasso *model.Path, how string) (decision.Outcome, error) {
	if lasso == nil {
		return decision.Outcome{}, fmt.Errorf("%w: %s gave a path without a fair loop", decision.ErrSelfCheck, how)
	}
	if err := goal.Confirm(lasso); err != nil {
		return decision.Outcome{}, fmt.Errorf("%w: the lasso of %s: %w", decision.ErrSelfCheck, how, err)
	}
	return decision.Outcome{Verdict: decision.False, Method: how, Depth: len(lasso.Inputs), Path: lasso, Unshortened: true}, nil
}
