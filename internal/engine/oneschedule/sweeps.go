package oneschedule

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/pace"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/internal/transform/interleave"
)

// maxSweeps bounds a run that is followed to its end.
const maxSweeps = 1 << 14

// sweeps is round robin unrolled from the initial states. Only its last state is ever asked
// about, because a run that breaks what is asked can stay broken.
type sweeps struct {
	system   *interleave.System
	stoppers []int
	options  solving.Options
	encoder  *cnf.Encoder

	start, state interleave.State
	// running has a row for each sweep, and says of each process that it has not stopped.
	running [][]aig.Lit
	// restless is set once some run is taken never to come to rest.
	restless bool
}

func newSweeps(system *interleave.System, stoppers []int, options solving.Options) *sweeps {
	s := &sweeps{system: system, stoppers: stoppers, options: options, encoder: cnf.NewEncoder(aig.New(), options.NewSolver())}
	start, initial := system.Start(s.encoder.Graph)
	s.encoder.Assert(s.encoder.Graph.Conjuncts(initial...)...)
	s.start, s.state = start, slices.Clone(start)
	return s
}

func (s *sweeps) depth() int { return len(s.running) }

func (s *sweeps) lastRunning() []aig.Lit {
	if s.depth() == 0 {
		return slices.Repeat([]aig.Lit{aig.True}, len(s.system.Processes))
	}
	return s.running[s.depth()-1]
}

// bytesPerGate is about what a gate costs with its clauses.
const bytesPerGate = 200

// extend unrolls to the given depth, or reports that a limit forbids it.
func (s *sweeps) extend(ctx context.Context, depth int) (bool, error) {
	g := s.encoder.Graph
	if depth > maxSweeps || !s.options.Allows(depth*len(s.system.Processes)) {
		return false, nil
	}
	for s.depth() < depth {
		if err := pace.Poll(ctx); err != nil || (s.options.Memory > 0 && int64(g.Len())*bytesPerGate > s.options.Memory) {
			return false, err
		}
		running := slices.Clone(s.lastRunning())
		for _, p := range s.stoppers {
			running[p] = g.And(running[p], g.NewLeaf())
		}
		for i, p := range s.system.Processes {
			p.Move(g, s.state, running[i])
		}
		s.running = append(s.running, running)
	}
	return true, nil
}

// still returns the signal that no running process is enabled.
func (s *sweeps) still() aig.Lit {
	g, moving := s.encoder.Graph, slices.Clone(s.lastRunning())
	for i, p := range s.system.Processes {
		moving[i] = g.And(moving[i], p.Enabled.All(g, s.state))
	}
	return g.OrAll(moving...).Not()
}

// refute returns a run whose last state breaks the claim. If there is none, the claim is assumed from now on.
func (s *sweeps) refute(ctx context.Context, claim aig.Lit) (*interleave.Run, error) {
	if found, err := s.encoder.Possible(ctx, claim.Not()); !found {
		if err == nil {
			s.encoder.Assert(s.encoder.Graph.Conjuncts(claim)...)
		}
		return nil, err
	}
	values := s.encoder.Values()
	run := &interleave.Run{Start: make(interleave.State, len(s.start)), Stops: map[int]int{}}
	for i, bit := range s.start {
		run.Start[i] = aig.Const(values.Bool(bit))
	}
	for _, p := range s.stoppers {
		if stop := slices.IndexFunc(s.running, func(running []aig.Lit) bool { return !values.Bool(running[p]) }); stop >= 0 {
			run.Stops[p] = stop
		}
	}
	return run, nil
}

// answer is what the sweeps say of a claim. It is empty if they say nothing.
type answer struct {
	proved bool
	// refutation is a run that breaks the claim.
	refutation *interleave.History
}

// atRest asks whether every run comes to rest where holds does. With inPassing, a run that
// breaks it on the way refutes it too.
func (s *sweeps) atRest(ctx context.Context, holds interleave.Function, inPassing bool) (answer, error) {
	watch := func(state interleave.State) bool { return !inPassing || holds.Holds(state) }
	for !s.restless {
		g := s.encoder.Graph
		run, err := s.refute(ctx, g.And(s.still(), holds.All(g, s.state)))
		if run == nil {
			return answer{proved: err == nil}, err
		}
		h, err := s.system.Replay(ctx, *run, maxSweeps, watch)
		if err != nil {
			return answer{}, err
		}
		if h.Ending == interleave.Arrived || (h.Ending == interleave.Rests && !holds.Holds(h.End)) {
			return answer{refutation: h}, nil
		}
		extended := false
		if h.Ending == interleave.Rests {
			if extended, err = s.extend(ctx, deeper(s.depth(), h.Sweeps)); err != nil {
				return answer{}, err
			}
		}
		s.restless = !extended
	}
	return answer{}, nil
}

// eventually asks whether every run reaches a state where holds does, which no step undoes.
func (s *sweeps) eventually(ctx context.Context, holds interleave.Function) (answer, error) {
	for {
		run, err := s.refute(ctx, holds.All(s.encoder.Graph, s.state))
		if run == nil {
			return answer{proved: err == nil}, err
		}
		h, err := s.system.Replay(ctx, *run, maxSweeps, func(state interleave.State) bool { return !holds.Holds(state) })
		if err != nil || h.Ending == interleave.GoesOn {
			return answer{}, err
		}
		if h.Ending != interleave.Arrived {
			return answer{refutation: h}, nil
		}
		if extended, err := s.extend(ctx, deeper(s.depth(), h.Sweeps)); !extended {
			return answer{}, err
		}
	}
}

// deeper returns the next depth to try, once a run has been seen to need so many sweeps.
// Spare sweeps cost the last query little, and each one saves the search for a slower run.
func deeper(depth, needed int) int { return max(needed+needed/8, depth+1) }
