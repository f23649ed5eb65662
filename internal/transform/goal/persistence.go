package goal

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
)

// Persistence returns a liveness goal with no monitor, such that p holds if the goal has no
// path. It exists if p follows from F G q for a propositional q, as F q and G (a -> F q) do.
// The goal's last fairness condition is !q. A path of it need not refute p.
func Persistence(m *model.Model, p *model.Property) (model.Goal, bool) {
	reading, ok := Reading(p)
	if !ok || TooWide(p) {
		return model.Goal{}, false
	}
	g := model.Goal{System: m.Clone(), Liveness: true}
	// These read as "F G of this signal makes the formula hold at every step", "at every
	// late step", and "this signal makes it hold at the same step".
	always, late, now := signals{}, signals{}, signals{}
	normal := temporal.Negation(temporal.New(temporal.Not, reading))
	for _, f := range subformulas(normal) {
		switch last := len(f.Args) - 1; f.Op {
		case temporal.Atom:
			now[f], late[f] = p.Atoms[f.Atom], p.Atoms[f.Atom]
		case temporal.Not:
			now[f], late[f] = now[f.Args[0]].Not(), now[f.Args[0]].Not()
		case temporal.And:
			always[f], late[f], now[f] = g.Graph.AndAll(always.of(f)...), g.Graph.AndAll(late.of(f)...), g.Graph.AndAll(now.of(f)...)
		case temporal.Or:
			// F G (a | b) says nothing of F G a or of F G b, so one of them has to do.
			always[f], now[f] = anyOne(always.of(f)), g.Graph.OrAll(now.of(f)...)
			late[f] = anyOne(append([]aig.Lit{now[f]}, late.of(f)...))
		case temporal.Finally:
			always[f], late[f], now[f] = late[f.Args[0]], late[f.Args[0]], now[f.Args[0]]
		case temporal.Next, temporal.Globally, temporal.Releases:
			always[f], late[f] = always[f.Args[last]], late[f.Args[last]]
		case temporal.Until:
			late[f], now[f] = late[f.Args[last]], now[f.Args[last]]
		}
	}
	g.Fairness = append(g.Fairness, always[normal].Not())
	return g, always[normal] != aig.False
}

// signals has False for a formula that no signal is known to imply.
type signals map[*temporal.Formula]aig.Lit

func (s signals) of(f *temporal.Formula) []aig.Lit {
	lits := make([]aig.Lit, len(f.Args))
	for i, arg := range f.Args {
		lits[i] = s[arg]
	}
	return lits
}

func anyOne(lits []aig.Lit) aig.Lit {
	for _, l := range lits {
		if l != aig.False {
			return l
		}
	}
	return aig.False
}
