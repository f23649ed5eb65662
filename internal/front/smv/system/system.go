// Package system builds the transition system of a checked program.
//
// Assignments become next-state functions. What the source leaves open is chosen by
// inputs that can only pick legal values, so only INVAR and TRANS give constraints.
package system

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/core/aig"
	"unroll/internal/core/bitvec"
	"unroll/internal/core/model"
	"unroll/internal/front/smv/blast"
	"unroll/internal/front/smv/ir"
	"unroll/internal/front/smv/limit"
	"unroll/internal/front/smv/syntax"
)

// Builder builds a model's system, and then that of its lemma file.
type Builder struct {
	// Encoder reads the next state as it is whichever process moves.
	*blast.Encoder
	guard     *limit.Guard
	system    *model.System
	variables map[*ir.Variable]*variable
	bits      int
	// running has the condition under which each process moves.
	running []aig.Lit
}

// variable is the encoding of a source variable.
type variable struct {
	*ir.Variable
	layout *blast.Layout
	// now is nil for a variable that is a function of others.
	now bitvec.Vector
	// firstLatch is the place of now[0] in the system's latches.
	firstLatch int
	// merged is the next value that the processes' assignments give together.
	merged bitvec.Vector
	// equation is the next value that a TRANS gives, if it is a function.
	equation *ir.Expr
	// suspect is set if an assignment may fail to give a value of the type.
	suspect bool
	inputs  []model.Input
}

// NewBuilder returns a builder with an empty system.
func NewBuilder(guard *limit.Guard) *Builder {
	b := &Builder{guard: guard, system: &model.System{Graph: aig.New()}, variables: map[*ir.Variable]*variable{}}
	everyStep := &view{Builder: b, process: ir.EveryStep}
	b.Encoder = blast.New(guard, b.system.Graph, everyStep)
	everyStep.encoder = b.Encoder
	return b
}

// addVariables appends a program's variables to the system, with their initial and next
// values. It returns the part of TRANS that those do not express.
func (b *Builder) addVariables(program *ir.Program) (step []aig.Lit) {
	b.Reserve(program)
	firstLatch := len(b.system.Latches)
	own := make([]*variable, len(program.Variables))
	for i, v := range program.Variables {
		own[i] = b.declare(v)
	}
	for _, s := range program.Suspects {
		if s.Assignment != nil {
			b.variables[s.Assignment.Variable].suspect = true
		}
	}
	remaining := b.extractEquations(program.Trans)
	b.mergeProcesses(program.Assignments)
	var facts, initially []aig.Lit
	for _, v := range own {
		if b.Poll(); v.hasLatches() {
			for i, next := range b.everyStep().next(v) {
				b.system.Latches[v.firstLatch+i].Next = next
			}
			if initially = append(initially, b.factsOf(v)...); v.suspect {
				facts = append(facts, b.Valid(v.layout, v.now))
			} else {
				facts = append(facts, b.factsOf(v)...)
			}
		}
		if v.equation != nil {
			step = append(step, b.Escapes(v.layout, v.equation).Not())
		}
	}
	b.system.Facts = append(b.system.Facts, facts...)
	b.initialise(program, initially, firstLatch)
	for _, v := range own {
		b.system.Inputs = append(b.system.Inputs, v.inputs...)
	}
	return append(step, b.truths(remaining)...)
}

func (b *Builder) truths(exprs []*ir.Expr) []aig.Lit {
	lits := make([]aig.Lit, len(exprs))
	for i, e := range exprs {
		lits[i] = b.Truth(e)
	}
	return lits
}

func (v *variable) hasLatches() bool {
	return v.Role != ir.Input && (v.Always == nil || v.Always.Value.Type.Set)
}

func (b *Builder) declare(source *ir.Variable) *variable {
	v := &variable{Variable: source, layout: b.Layout(source), firstLatch: len(b.system.Latches)}
	b.variables[source] = v
	b.bits += v.layout.Width
	b.guard.Tick()
	b.guard.Check(v.Span, b.bits, limit.StateBits, "bits in all variables together")
	if v.Role == ir.Input {
		v.now = b.Any(v.layout, b.choices(v))
	} else if v.hasLatches() {
		v.now = make(bitvec.Vector, v.layout.Width)
		for i := range v.now {
			v.now[i], _ = b.system.AddLatch(v.bitName(v.Name, i), model.ResetFree)
		}
	}
	return v
}

// bitName spells a bit so that no two look alike, although "#" may be part of a name.
func (v *variable) bitName(name string, bit int) string {
	if v.Type.Kind == ir.Boolean && bit == 0 && !strings.Contains(name, "#") {
		return name
	}
	return name + "#" + strconv.Itoa(bit)
}

// choices returns the supply of inputs that pick an input's value, or another variable's next one.
func (b *Builder) choices(v *variable) blast.Choices {
	return func(count int) bitvec.Vector {
		for len(v.inputs) < count {
			name := v.Name
			if v.Role != ir.Input {
				name = "next(" + name + ")"
			}
			v.inputs = append(v.inputs, model.Input{Name: v.bitName(name, len(v.inputs)), Lit: b.NewLeaf()})
		}
		bits := make(bitvec.Vector, count)
		for i := range bits {
			bits[i] = v.inputs[i].Lit
		}
		return bits
	}
}

// factsOf returns what holds of a variable's latches by construction.
func (b *Builder) factsOf(v *variable) []aig.Lit {
	facts := []aig.Lit{b.Valid(v.layout, v.now)}
	if v.Always != nil {
		facts = append(facts, b.Within(v.Now, v.Always.Value))
	}
	return slices.DeleteFunc(facts, func(fact aig.Lit) bool { return fact == aig.True })
}

// schedule adds the inputs that pick the process that moves.
func (b *Builder) schedule(program *ir.Program) (running []aig.Lit) {
	if program.Selector == nil {
		b.running = []aig.Lit{aig.True}
		return nil
	}
	selector := b.declare(program.Selector)
	b.system.Inputs = append(b.system.Inputs, selector.inputs...)
	for _, name := range program.Processes {
		b.Poll()
		code, _ := selector.layout.Code(name)
		process := model.Process{Name: name}
		for i, input := range selector.inputs {
			process.Select = append(process.Select, input.Lit.NotIf(code>>i&1 == 0))
		}
		b.system.Processes = append(b.system.Processes, process)
		b.running = append(b.running, b.Between(selector.now, code, code))
	}
	return b.running
}

// mergeProcesses gives each variable that some process assigns the value from the one
// that moves. A process that does not assign it keeps it.
func (b *Builder) mergeProcesses(assignments []*ir.Assignment) {
	steps := slices.DeleteFunc(slices.Clone(assignments), func(a *ir.Assignment) bool { return a.Time != syntax.Next || a.Variable.Ghost })
	slices.SortStableFunc(steps, func(x, y *ir.Assignment) int { return cmp.Compare(x.Process, y.Process) })
	var mover *view
	for _, a := range steps {
		b.Poll()
		if mover == nil || mover.process != a.Process {
			mover = &view{Builder: b, process: a.Process}
			mover.encoder = b.Fork(mover)
		}
		v := b.variables[a.Variable]
		if v.merged == nil {
			v.merged = v.now
		}
		v.merged = b.Mux(b.running[a.Process], mover.next(v), v.merged)
	}
}
