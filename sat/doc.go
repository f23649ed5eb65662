// Package sat decides the satisfiability of propositional formulas in
// conjunctive normal form, incrementally.
//
// [New] returns the built-in conflict-driven solver. [External] puts any
// program that reads DIMACS and answers in the format of the SAT competition
// behind the same [Solver] interface.
package sat
