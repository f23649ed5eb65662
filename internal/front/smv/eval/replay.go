package eval

import (
	"errors"
	"fmt"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/syntax"
)

// rule is the assignments and constraints that hold at one kind of moment.
type rule struct {
	assignments []*ir.Assignment
	constraints []*ir.Expr
	cone        []*ir.Expr
}

type rules struct {
	initial, state, step rule
	// moves holds the next assignments of each process, so that a step computes only one's.
	moves     []rule
	processes map[string]int
}

func newRules(program *ir.Program) *rules {
	r := &rules{moves: make([]rule, max(1, len(program.Processes))), processes: map[string]int{}}
	for i, name := range program.Processes {
		r.processes[name] = i
	}
	r.initial.constraints, r.state.constraints, r.step.constraints = program.Init, program.Invar, program.Trans
	for _, a := range program.Assignments {
		holder := &r.state
		switch a.Time {
		case syntax.Initially:
			holder = &r.initial
		case syntax.Next:
			holder = &r.moves[a.Process]
		}
		holder.assignments = append(holder.assignments, a)
	}
	r.initial.prepare()
	r.state.prepare()
	r.step.prepare()
	for i := range r.moves {
		r.moves[i].prepare()
	}
	return r
}

func (r *rule) prepare() {
	roots := slices.Clone(r.constraints)
	for _, a := range r.assignments {
		roots = append(roots, a.Value)
	}
	r.cone = ir.Cone(roots...)
}

func (s *source) Replay(t *trace.Trace, property *model.Property) (*model.Replay, error) {
	r, err := s.newRun(t)
	defer r.end()
	if err != nil {
		return nil, err
	}
	if len(r.columns) < len(s.program.Variables) {
		return nil, errors.New("the trace lacks a variable of the model")
	}
	groups := [][]*ir.Expr{s.atoms(property), sides(s.program.Fairness, 0), sides(s.program.Compassion, 0), sides(s.program.Compassion, 1)}
	watched := slices.Concat(groups...)
	cone, rows := ir.Cone(watched...), make([][]bool, len(watched))
	for step := range t.States {
		if err := r.moveTo(step); err != nil {
			return nil, fmt.Errorf("state %d: %w", step, err)
		}
		if err := r.obey(s.rules()); err != nil {
			return nil, fmt.Errorf("state %d: %w", step, err)
		}
		r.compute(cone)
		for i, e := range watched {
			if v := r.valueOf(e); v.Defined() || (i >= len(groups[0]) && (r.next != nil || !e.OnSteps())) {
				rows[i] = append(rows[i], v.Is(true))
			} else if r.next != nil || !e.OnSteps() {
				return nil, fmt.Errorf("state %d: %s has no value", step, e)
			}
		}
	}
	replay := &model.Replay{}
	for i, field := range []*[][]bool{&replay.Atoms, &replay.Fairness, &replay.Triggers, &replay.Responses} {
		*field, rows = rows[:len(groups[i])], rows[len(groups[i]):]
	}
	return replay, nil
}

func sides(conditions []ir.Condition, side int) []*ir.Expr {
	exprs := make([]*ir.Expr, len(conditions))
	for i, condition := range conditions {
		exprs[i] = condition.Args[side]
	}
	return exprs
}

// obey fails unless the present state, and the step out of it, keep to the model.
func (r *run) obey(all *rules) error {
	inForce := []*rule{&all.state}
	if r.step == 0 {
		inForce = append(inForce, &all.initial)
	}
	if r.next != nil {
		process, known := all.processes[r.moved.Symbol]
		if !known && r.selector != nil {
			return fmt.Errorf("there is no process %q", r.moved.Symbol)
		}
		if err := r.keepsTheRest(process); err != nil {
			return err
		}
		inForce = append(inForce, &all.step, &all.moves[process])
	}
	for _, rule := range inForce {
		if err := r.meet(rule); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) meet(rule *rule) error {
	r.compute(rule.cone)
	for _, a := range rule.assignments {
		v, row := a.Variable, r.state
		if a.Time == syntax.Next {
			row = r.next
		}
		actual, allowed := row[r.columns[v]], r.values[a.Value.ID]
		if !within(actual, allowed) {
			return fmt.Errorf("%s is %s, but its assignment gives %s", a.Left(), actual.Trace(v.Type).Text, allowed.Trace(v.Type).Text)
		}
	}
	for _, e := range rule.constraints {
		if !r.values[e.ID].Is(true) {
			return fmt.Errorf("the constraint %s is broken", e)
		}
	}
	return nil
}

// keepsTheRest checks the variables that are frozen, or that only other processes assign.
func (r *run) keepsTheRest(process int) error {
	for column, v := range r.stateVariables {
		if r.state[column].Equal(r.next[column]) {
			continue
		}
		if v.Role == ir.Frozen || len(v.Steps) > 0 && v.NextIn(process) == nil {
			return fmt.Errorf("%s changes on a step that must keep it", v.Name)
		}
	}
	return nil
}
