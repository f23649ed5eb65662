package randomsim

import (
	"context"
	"math/bits"
	"slices"

	"unroll/internal/core/model"
)

// findLasso walks, and returns a fair lasso among the visited states or nil.
func findLasso(ctx context.Context, goal model.Goal, r *record) (*model.Path, error) {
	initial := r.walk.Live
	v, err := explore(ctx, goal, r)
	if err != nil || len(v.edges) == 0 {
		return nil, err
	}
	component := v.components()
	fair := v.fairComponents(component)
	var sources []int32
	for lanes := initial; lanes != 0; lanes &= lanes - 1 {
		sources = append(sources, v.starts[bits.TrailingZeros64(lanes)])
	}
	stem := v.route(sources, func(e edge) bool { return fair[component[e.from]] })
	if stem == nil {
		return nil, nil
	}
	first, entry := stem[0].from, stem[len(stem)-1].from
	stem = stem[:len(stem)-1]
	path := &model.Path{Start: laneOf(r.start, slices.Index(v.starts[:], first)), Loop: len(stem)}
	for _, e := range append(stem, v.fairLoop(entry, component)...) {
		path.Inputs = append(path.Inputs, r.inputsAt(int(e.tick), int(e.lane)))
	}
	return path, nil
}

// fairComponents marks the components that have a loop and meet every fairness condition.
func (v *visited) fairComponents(component []int32) []bool {
	// met counts the conditions that a component meets, up to the first that it does not.
	met := slices.Repeat([]int{none}, len(component))
	inner := slices.DeleteFunc(slices.Clone(v.edges), func(e edge) bool { return component[e.from] != component[e.to] })
	for _, e := range inner {
		met[component[e.from]] = 0
	}
	for condition := range v.conditions {
		for _, e := range inner {
			if met[component[e.from]] == condition && v.meets(e, condition) {
				met[component[e.from]]++
			}
		}
	}
	fair := make([]bool, len(component))
	for i := range fair {
		fair[i] = met[i] == v.conditions
	}
	return fair
}

// fairLoop returns a loop from entry, which is in a fair component. It goes each time
// to the nearest step that meets a new condition.
func (v *visited) fairLoop(entry int32, component []int32) []edge {
	var loop []edge
	unmet := make([]int, v.conditions)
	for i := range unmet {
		unmet[i] = i
	}
	for at := entry; len(unmet) > 0 || at != entry || loop == nil; {
		loop = append(loop, v.route([]int32{at}, func(e edge) bool {
			if len(unmet) == 0 {
				return e.to == entry
			}
			return component[e.to] == component[entry] && slices.ContainsFunc(unmet, func(c int) bool { return v.meets(e, c) })
		})...)
		last := loop[len(loop)-1]
		at, unmet = last.to, slices.DeleteFunc(unmet, func(c int) bool { return v.meets(last, c) })
	}
	return loop
}
