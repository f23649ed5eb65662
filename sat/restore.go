package sat

import (
	"iter"
	"slices"
)

// The clauses of an eliminated variable are kept, for two uses. They give the
// variable its value in a model, and they come back if the caller mentions the
// variable again. So elimination needs no promise about later calls.

const absent = -1

type elimination struct {
	variable variable // zero once restored
	start    int      // of its clauses, which end where those of the next begin
	value    bool
}

type eliminated struct {
	forbidden bool
	growth    int // how many clauses an elimination may add
	count     int
	position  []int32 // by variable: the index in history, or absent
	history   []elimination
	clauses   []literal // each ends with noLiteral
	extended  bool      // the values in history belong to the present model
}

// terminated yields the clauses of a list in which each ends with noLiteral.
func terminated(list []literal) iter.Seq[[]literal] {
	return func(yield func([]literal) bool) {
		for len(list) > 0 {
			end := slices.Index(list, noLiteral)
			if !yield(list[:end]) {
				return
			}
			list = list[end+1:]
		}
	}
}

func (e *eliminated) has(v variable) bool { return e.count > 0 && e.position[v] != absent }

func (e *eliminated) begin(v variable) {
	e.position[v] = int32(len(e.history))
	e.history = append(e.history, elimination{variable: v, start: len(e.clauses)})
	e.count++
}

func (e *eliminated) keep(lits []literal) {
	e.clauses = append(append(reserve(e.clauses, len(lits)+1), lits...), noLiteral)
}

func (e *eliminated) clausesOf(i int) []literal {
	if i+1 < len(e.history) {
		return e.clauses[e.history[i].start:e.history[i+1].start]
	}
	return e.clauses[e.history[i].start:]
}

// KeepVariables switches variable elimination off.
func (s *cdcl) KeepVariables() { s.eliminated.forbidden = true }

// restore brings back v, and the variables eliminated later that its clauses mention.
func (s *cdcl) restore(v variable) {
	e := &s.eliminated
	var records []int
	revive := func(v variable) {
		records = append(records, int(e.position[v]))
		e.history[e.position[v]].variable = 0
		e.position[v] = absent
		e.count--
		s.activate(v)
	}
	revive(v)
	for i := 0; i < len(records); i++ { //nolint:intrange // the list grows
		for _, l := range e.clausesOf(records[i]) {
			if e.has(l.variable()) {
				revive(l.variable())
			}
		}
	}
	for _, i := range records {
		for clause := range terminated(e.clausesOf(i)) {
			s.addOriginal(clause)
		}
	}
}

func (s *cdcl) restoreAll() {
	e := &s.eliminated
	for i := range e.history {
		if v := e.history[i].variable; v != 0 {
			s.restore(v)
		}
	}
	e.history, e.clauses = nil, nil
}

// forgetRestored frees the room of the variables that have come back.
func (e *eliminated) forgetRestored() {
	old := *e
	e.count, e.history, e.clauses = 0, nil, e.clauses[:0]
	for i, record := range old.history {
		if record.variable != 0 {
			e.begin(record.variable)
			e.clauses = append(e.clauses, old.clausesOf(i)...)
		}
	}
}

// holds is the value of l in the model. A variable that the search left out is false.
func (s *cdcl) holds(l literal) bool {
	e := &s.eliminated
	if !e.has(l.variable()) {
		return (s.trail.values[l.variable().positive()] == isTrue) != l.negated()
	}
	if !e.extended {
		s.extendModel()
	}
	return e.history[e.position[l.variable()]].value != l.negated()
}

// extendModel makes each eliminated variable true only if one of its clauses needs that.
func (s *cdcl) extendModel() {
	e := &s.eliminated
	e.extended = true
	for i := len(e.history) - 1; i >= 0; i-- {
		record := &e.history[i]
		if record.value = false; record.variable == 0 {
			continue
		}
		for clause := range terminated(e.clausesOf(i)) {
			if !slices.ContainsFunc(clause, s.holds) {
				record.value = true
				break
			}
		}
	}
}
