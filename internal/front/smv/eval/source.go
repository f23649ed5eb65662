package eval

import (
	"slices"
	"strings"
	"sync"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/front/smv/ir"
)

// source is a model.Source. It is safe for concurrent use.
type source struct {
	program   *ir.Program
	rules     func() *rules
	catalogue func() *catalogue
	// scratch lends tables of values, which a part of a large program must not pay for.
	scratch *sync.Pool
}

// NewSource returns the evaluator of a model whose properties are the program's Specs.
func NewSource(program *ir.Program) model.Source {
	return newSource(program, &sync.Pool{New: func() any { return new(make([]ir.Value, program.Size)) }})
}

func newSource(program *ir.Program, scratch *sync.Pool) *source {
	return &source{
		program: program, scratch: scratch,
		rules:     sync.OnceValue(func() *rules { return newRules(program) }),
		catalogue: sync.OnceValue(func() *catalogue { return newCatalogue(program) }),
	}
}

func (s *source) atoms(property *model.Property) []*ir.Expr {
	if property == nil || property.Index < 0 || property.Index >= len(s.program.Specs) {
		return nil
	}
	return s.program.Specs[property.Index].Atoms
}

func (s *source) Reads(property *model.Property) []string {
	var names []string
	for _, v := range variablesOf(s.program, s.atoms(property)...) {
		names = append(names, v.Name)
	}
	return names
}

func (s *source) Defines() []model.Define {
	defines := make([]model.Define, len(s.program.Defines))
	for i, e := range s.program.Defines {
		defines[i] = model.Define{Variable: trace.Variable{Name: e.Name, Kind: e.Type.Column(), Width: int(e.Type.Width)}, OnSteps: e.OnSteps()}
	}
	return defines
}

func (s *source) Evaluate(t *trace.Trace, names []string) [][]trace.Value {
	byName := map[string]*ir.Expr{}
	for _, e := range s.program.Defines {
		byName[e.Name] = e
	}
	defines := make([]*ir.Expr, len(names))
	for i, name := range names {
		defines[i] = byName[name]
	}
	cone := ir.Cone(slices.DeleteFunc(slices.Clone(defines), func(e *ir.Expr) bool { return e == nil })...)
	rows := make([][]trace.Value, len(t.States))
	r, err := s.newRun(t)
	defer r.end()
	for step := range rows {
		rows[step] = make([]trace.Value, len(names))
		if err != nil || r.moveTo(step) != nil {
			continue
		}
		r.compute(cone)
		for i, e := range defines {
			if e != nil {
				rows[step][i] = spell(r.valueOf(e), e.Type)
			}
		}
	}
	return rows
}

// spell writes a set as NuSMV's traces do.
func spell(v ir.Value, t ir.Type) trace.Value {
	const mostMembers = 64
	switch {
	case v.Set == nil || v.Set.Len() > mostMembers:
		return v.Trace(t)
	case v.Kind == ir.Boolean && v.Set.Len() == 2:
		return trace.Value{Kind: trace.Symbol, Text: "TRUE, FALSE"}
	}
	var members []string
	for member := range v.Set.Members() {
		if v.Kind == ir.Boolean {
			member.Kind = ir.Boolean
		}
		members = append(members, member.Trace(t).Text)
	}
	return trace.Value{Kind: trace.Symbol, Text: strings.Join(members, ", ")}
}

// valueOf returns a computed value, or none if it needs a step that the trace lacks.
func (r *run) valueOf(e *ir.Expr) ir.Value {
	if e.OnSteps() && r.next == nil {
		return ir.Value{}
	}
	return r.values[e.ID]
}
