package system

// This file says when a run meets what the source gives no meaning to. Up to the first such
// moment the circuit is exact. In that moment it makes a value up, so a constraint that reads
// the value must not be allowed to hide the fault.

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/op"
	"unroll/internal/front/smv/syntax"
	"unroll/internal/solving/cnf"
	"unroll/sat"
)

// moment is the making of a state: an initial one, or the one after a step.
type moment struct {
	*Builder
	initial bool
	// later turns a signal of the state that is being made into one of the frame.
	later func(aig.Lit) aig.Lit
	// madeUp says of a variable that its assignment fails.
	madeUp      map[*ir.Variable]aig.Lit
	constraints []timed
}

// timed is an expression over a step, or with ofState over the state that is being made.
type timed struct {
	*ir.Expr
	ofState bool
}

// Faults returns the faults of a model that has been built, or nil if there can be none. An
// initial state that is at fault is an error, unless an integer overflows in it.
func (b *Builder) Faults(program *ir.Program) *model.Faults {
	if len(program.Suspects) == 0 && !slices.ContainsFunc(program.Variables, func(v *ir.Variable) bool { return v.Unbounded }) {
		return nil
	}
	readsState := func(c ir.Condition) bool { return c.Args[0].Reads&ir.ReadsState != 0 }
	faults := &model.Faults{MayBlock: len(program.Invar)+len(program.Trans) > 0 || slices.ContainsFunc(program.Fairness, readsState)}
	start := b.newMoment(program, true)
	for _, fault := range start.faults(program) {
		encoder := cnf.NewEncoder(b.Graph, sat.New())
		possible, err := encoder.Possible(b.guard.Context(), append(b.validity(program), fault.Signal)...)
		switch {
		case err != nil:
			b.guard.Stop(err)
		case possible && fault.Message != "":
			b.guard.Stop(&model.FaultError{Message: fault.Message + "\n   this happens in an initial state"})
		case possible:
			faults.AtStart = true
			return faults
		}
	}
	faults.List, faults.None = b.newMoment(program, false).faults(program), aig.True
	for _, fault := range faults.List {
		faults.None = b.And(faults.None, fault.Signal.Not())
	}
	return faults
}

func (b *Builder) validity(program *ir.Program) (valid []aig.Lit) {
	for _, source := range program.Variables {
		if v := b.variables[source]; v.hasLatches() {
			valid = append(valid, b.Valid(v.layout, v.now))
		}
	}
	return valid
}

func (b *Builder) newMoment(program *ir.Program, initial bool) *moment {
	m := &moment{Builder: b, initial: initial, later: func(l aig.Lit) aig.Lit { return l }, madeUp: map[*ir.Variable]aig.Lit{}}
	m.addConstraints(program.Invar, true)
	if initial {
		m.addConstraints(program.Init, true)
	} else {
		m.later = b.system.NextState().Copy
		m.addConstraints(program.Trans, false)
	}
	for _, s := range program.Suspects {
		if a := s.Assignment; a != nil && m.concerns(s) {
			m.madeUp[a.Variable] = b.Or(m.madeUp[a.Variable], m.happens(s))
		}
	}
	// A value that a TRANS gives is made up too, where it lacks one.
	for _, source := range program.Variables {
		if equation := b.variables[source].equation; equation != nil && !initial {
			m.madeUp[source] = b.Lacks(equation)
		}
	}
	return m
}

func (m *moment) addConstraints(open []*ir.Expr, ofState bool) {
	seen := map[*ir.Expr]bool{}
	for open = slices.Clone(open); len(open) > 0; open = open[1:] {
		switch e := open[0]; {
		case seen[e]:
		case e.Const == nil && (e.Op == op.And || e.Op == op.Alias):
			open = append(open, e.Args...)
		default:
			m.constraints = append(m.constraints, timed{e, ofState})
		}
		seen[open[0]] = true
	}
}

func (m *moment) concerns(s ir.Suspect) bool {
	return s.Time == syntax.Always || (s.Time == syntax.Initially) == m.initial
}

func (m *moment) at(e timed, signal aig.Lit) aig.Lit {
	if e.ofState {
		return m.later(signal)
	}
	return signal
}

func (m *moment) happens(s ir.Suspect) aig.Lit {
	signal := m.Lacks(s.Root)
	if s.Escapes {
		signal = m.And(signal.Not(), m.Escapes(m.Layout(s.Assignment.Variable), s.Root))
	}
	if s.Assignment != nil && s.Time == syntax.Next {
		signal = m.And(signal, m.running[s.Assignment.Process])
	}
	return m.at(timed{ofState: s.Time != syntax.Next}, signal)
}

// faults lists the overflows first.
func (m *moment) faults(program *ir.Program) []model.Fault {
	var legal, assigned []aig.Lit
	for _, c := range m.constraints {
		legal = append(legal, m.Or(m.excused(c), m.at(c, m.Truth(c.Expr))))
	}
	chosen := m.chosenIntegers(program)
	for _, a := range program.Assignments {
		if m.initial && a.Time != syntax.Next {
			value := timed{a.Value, true}
			kept := m.OrAll(m.madeUp[a.Variable], m.excused(value), m.Within(a.Variable.Now, a.Value))
			if legal = append(legal, kept); !m.readsAny(value, chosen) {
				assigned = append(assigned, kept)
			}
		}
	}
	overflow := aig.False
	for i := range chosen {
		overflow = m.Or(overflow, m.And(m.AndAll(assigned...), m.mayOverflow(chosen[i:])))
	}
	faults, isLegal := []model.Fault{{}}, m.AndAll(legal...)
	for _, s := range program.Suspects {
		switch {
		case !m.concerns(s):
		case s.Message == "":
			overflow = m.Or(overflow, m.And(isLegal, m.happens(s)))
		case s.Observed && !s.Root.OnSteps():
			faults = append(faults, model.Fault{Signal: m.happens(s), Message: s.Message})
		default:
			faults = append(faults, model.Fault{Signal: m.And(isLegal, m.happens(s)), Message: s.Message})
		}
	}
	faults[0].Signal = overflow
	return faults
}

// excused says that e has no value, or reads one that is made up.
func (m *moment) excused(e timed) aig.Lit {
	excuses := []aig.Lit{m.at(e, m.Lacks(e.Expr))}
	for _, v := range m.sources(e) {
		excuses = append(excuses, m.madeUp[v])
	}
	return m.OrAll(excuses...)
}

// sources returns the variables whose values in this moment e depends on, itself or through their assignments.
func (m *moment) sources(root timed) (variables []*ir.Variable) {
	seen := map[*ir.Variable]bool{}
	for open := []timed{root}; len(open) > 0; open = open[1:] {
		for _, e := range ir.Cone(open[0].Expr) {
			m.guard.Tick()
			if v := m.variableIn(timed{e, open[0].ofState}); v != nil && !seen[v] {
				seen[v], variables, open = true, append(variables, v), append(open, m.definitions(v)...)
			}
		}
	}
	return variables
}

// variableIn returns the variable of a leaf that gets its value in this moment, or else nil.
func (m *moment) variableIn(e timed) *ir.Variable {
	if e.Variable != nil && (e.OnSteps() || e.ofState && (m.initial || e.Variable.Role != ir.Frozen)) {
		return e.Variable
	}
	return nil
}

func (m *moment) definitions(v *ir.Variable) (values []timed) {
	assignments := append([]*ir.Assignment{v.Always}, v.Steps...)
	if m.initial {
		assignments = []*ir.Assignment{v.Always, v.Initial}
	} else if equation := m.variables[v].equation; equation != nil {
		values = append(values, timed{Expr: equation})
	}
	for _, a := range assignments {
		if a != nil {
			values = append(values, timed{a.Value, a.Time != syntax.Next})
		}
	}
	return values
}

func (m *moment) readsAny(e timed, variables []*ir.Variable) bool {
	return len(variables) > 0 && slices.ContainsFunc(m.sources(e), func(v *ir.Variable) bool { return slices.Contains(variables, v) })
}
