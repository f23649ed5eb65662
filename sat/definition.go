package sat

import "slices"

// Clauses define a variable if they leave it no choice, whatever the other variables are.

// findDefinition moves clauses that define pivot to the front of both lists, and
// returns how many. Without a definition it counts all clauses.
func (e *eliminator) findDefinition(pivot literal, positive, negative []watch) (int, int) {
	if p, n := e.findConjunction(pivot, positive, negative); p > 0 {
		return p, n
	}
	if n, p := e.findConjunction(pivot.not(), negative, positive); n > 0 {
		return p, n
	}
	if p, n := e.findSmallGate(pivot.variable(), positive, negative); p > 0 {
		return p, n
	}
	return len(positive), len(negative)
}

// findConjunction looks for output = a ∧ b ∧ …: one clause with output, and a
// binary clause with its negation for each operand.
func (e *eliminator) findConjunction(output literal, with, against []watch) (int, int) {
	a, analysis := &e.solver.clauses, &e.solver.analysis
	operand := func(entry watch) literal {
		if lits := a.literals(entry.clause); len(lits) == 2 {
			return lits[0] ^ lits[1] ^ output.not()
		}
		return noLiteral
	}
	for _, entry := range against {
		if l := operand(entry); l != noLiteral {
			analysis.mark(l.variable(), signMark(l.not()))
		}
	}
	base := slices.IndexFunc(with, func(entry watch) bool {
		return !slices.ContainsFunc(a.literals(entry.clause), func(l literal) bool {
			return l != output && analysis.marks[l.variable()] != signMark(l)
		})
	})
	analysis.unmarkFrom(0)
	if base < 0 {
		return 0, 0
	}
	with[0], with[base] = with[base], with[0]
	lits := a.literals(with[0].clause)
	return 1, moveToFront(against, func(entry watch) bool { return slices.Contains(lits, operand(entry).not()) })
}

// findSmallGate tries, by truth table, the clauses in which output is the highest
// variable: encoders number a gate after its operands.
func (e *eliminator) findSmallGate(output variable, positive, negative []watch) (int, int) {
	columns := [...]uint64{
		0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
		0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
	}
	operands := make([]variable, 0, len(columns))
	free := ^uint64(0) // the rows in which output can be either
	defining := func(entry watch) bool {
		lits := e.solver.clauses.literals(entry.clause)
		if slices.Max(lits).variable() != output {
			return false
		}
		satisfied := uint64(0)
		for _, l := range lits {
			if l.variable() == output {
				continue
			}
			i := slices.Index(operands, l.variable())
			if i < 0 {
				if i = len(operands); i == len(columns) {
					return false
				}
				operands = append(operands, l.variable())
			}
			satisfied |= columns[i] ^ -uint64(l&1)
		}
		free &= satisfied
		return true
	}
	if p, n := moveToFront(positive, defining), moveToFront(negative, defining); free == 0 {
		return p, n
	}
	return 0, 0
}

func moveToFront(list []watch, chosen func(watch) bool) int {
	count := 0
	for i, entry := range list {
		if chosen(entry) {
			list[i], list[count] = list[count], entry
			count++
		}
	}
	return count
}
