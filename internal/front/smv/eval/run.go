// Package eval computes with the source's own values. It replays traces, and so checks
// the translation to bits, with which it shares no code. It also folds constants.
package eval

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"unroll/internal/core/trace"
	"unroll/internal/front/smv/ir"
)

// run evaluates expressions at the steps of one trace. The trace may have columns that
// the program lacks, and a variable that has no column has no value.
type run struct {
	trace *trace.Trace
	// columns gives each variable's place in the trace's states or inputs.
	columns map[*ir.Variable]int
	// stateVariables and inputVariables are by column, with nil for a foreign one.
	stateVariables, inputVariables []*ir.Variable
	selector                       *ir.Variable
	step                           int
	// state, inputs and next are the rows of the present step; the last two may be nil.
	state, inputs, next []ir.Value
	moved               ir.Value
	values              []ir.Value // by ID
	end                 func()
}

// newRun returns a run that must be ended, even with an error.
func (s *source) newRun(t *trace.Trace) (*run, error) {
	program, values := s.program, s.scratch.Get().(*[]ir.Value)
	r := &run{trace: t, columns: map[*ir.Variable]int{}, selector: program.Selector, values: *values}
	r.end = func() { s.scratch.Put(values) }
	byName := make(map[string]*ir.Variable, len(program.Variables))
	for _, v := range program.Variables {
		byName[v.Name] = v
	}
	match := func(columns []trace.Variable, inputs bool) []*ir.Variable {
		variables := make([]*ir.Variable, len(columns))
		for i, column := range columns {
			if v := byName[column.Name]; v != nil && (v.Role == ir.Input) == inputs {
				variables[i], r.columns[v] = v, i
			}
		}
		return variables
	}
	r.stateVariables, r.inputVariables = match(t.StateVariables, false), match(t.InputVariables, true)
	if len(t.States) == 0 || t.Loop < trace.NoLoop || t.Loop >= len(t.States) || len(t.Inputs) < r.steps() && len(r.inputVariables) > 0 {
		return r, errors.New("the trace has the wrong shape")
	}
	return r, nil
}

func (r *run) steps() int {
	if r.trace.IsLasso() {
		return len(r.trace.States)
	}
	return len(r.trace.States) - 1
}

// moveTo reads a state, and the step out of it if there is one.
func (r *run) moveTo(step int) (err error) {
	t := r.trace
	if r.next != nil && step == r.step+1 {
		r.state = r.next
	} else if r.state, err = parseRow(r.stateVariables, t.States[step]); err != nil {
		return err
	}
	r.step, r.inputs, r.next, r.moved = step, nil, nil, ir.Value{}
	if step >= r.steps() {
		return nil
	}
	if step < len(t.Moved) {
		r.moved = ir.Symbol(t.Moved[step])
	}
	if len(r.inputVariables) > 0 {
		if r.inputs, err = parseRow(r.inputVariables, t.Inputs[step]); err != nil {
			return err
		}
	}
	successor := step + 1
	if successor == len(t.States) {
		successor = t.Loop
	}
	r.next, err = parseRow(r.stateVariables, t.States[successor])
	return err
}

// compute evaluates a cone at the present step.
func (r *run) compute(cone []*ir.Expr) { Compute(cone, r.values, r.read) }

// Compute evaluates a cone from the values of its leaves. values is indexed by ID.
func Compute(cone []*ir.Expr, values []ir.Value, read func(leaf *ir.Expr) ir.Value) {
	operands := make([]ir.Value, 0, 16)
	for _, e := range cone {
		switch {
		case e.Const != nil:
			values[e.ID] = *e.Const
		case e.Variable != nil:
			values[e.ID] = read(e)
		default:
			operands = operands[:0]
			for _, arg := range e.Args {
				operands = append(operands, values[arg.ID])
			}
			values[e.ID] = Apply(e, operands)
		}
	}
}

func (r *run) read(leaf *ir.Expr) ir.Value {
	row := r.state
	switch {
	case leaf.Variable == r.selector:
		return r.moved
	case leaf.Variable.Role == ir.Input:
		row = r.inputs
	case leaf.Reads == ir.ReadsNext:
		row = r.next
	}
	if column, found := r.columns[leaf.Variable]; found && row != nil {
		return row[column]
	}
	return ir.Value{}
}

func parseRow(variables []*ir.Variable, texts []trace.Value) ([]ir.Value, error) {
	if len(texts) < len(variables) {
		return nil, errors.New("a row of the trace is too short")
	}
	row := make([]ir.Value, len(variables))
	for i, v := range variables {
		if v == nil {
			continue
		}
		row[i] = parse(v.Type, texts[i].Text)
		if !row[i].Defined() || v.Domain != nil && !v.Unbounded && !v.Domain.Contains(row[i]) {
			return nil, fmt.Errorf("%s cannot have the value %s", v.Name, texts[i].Text)
		}
	}
	return row, nil
}

// parse reads a value as a trace spells it.
func parse(t ir.Type, text string) ir.Value {
	switch {
	case text == "":
	case t.Kind == ir.Boolean:
		if text == "TRUE" || text == "FALSE" {
			return ir.Bool(text == "TRUE")
		}
	case t.IsWord():
		_, digits, _ := strings.Cut(text, "_")
		if n, ok := new(big.Int).SetString(digits, 10); ok {
			if text[0] == '-' {
				n.Neg(n)
			}
			if v := ir.Word(t, n); v.Word.Cmp(n) == 0 {
				return v
			}
		}
	case text[0] == '-' || text[0] >= '0' && text[0] <= '9':
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return ir.Int(n)
		}
	default:
		return ir.Symbol(text)
	}
	return ir.Value{}
}
