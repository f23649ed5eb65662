package temporal

import (
	"reflect"
	"testing"
)

func TestFold(t *testing.T) {
	no, yes, p, q := NewAtom(0), NewAtom(1), NewAtom(2), NewAtom(3)
	constant := func(atom int) (value, isConstant bool) { return atom == 1, atom <= 1 }
	window := &Window{From: 1, To: 2}
	for name, c := range map[string]struct{ formula, want *Formula }{
		"AG (EX TRUE | p)":    {New(AG, New(Or, New(EX, yes), p)), yes},
		"AG (AX FALSE | p)":   {New(AG, New(Or, New(AX, no), p)), New(AG, p)},
		"p & !EF TRUE":        {New(And, p, New(Not, New(EF, yes))), New(Not, yes)},
		"p & AF TRUE & EX q":  {New(And, p, New(AF, yes), New(EX, q)), New(And, p, New(EX, q))},
		"EG FALSE | AG FALSE": {New(Or, New(EG, no), New(AG, no)), no},
		"A[EX TRUE U p]":      {New(AU, New(EX, yes), p), New(AU, yes, p)},
		"E[p U EX FALSE]":     {New(EU, p, New(EX, no)), New(EU, p, no)},
		"p <-> EX FALSE":      {New(Iff, p, New(EX, no)), New(Iff, p, no)},
		"EBF 1..2 (TRUE & p)": {
			&Formula{Op: EF, Window: window, Args: []*Formula{New(And, yes, p)}},
			&Formula{Op: EF, Window: window, Args: []*Formula{p}},
		},
	} {
		if got := Fold(c.formula, constant); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
