// Package induction proves properties by k-induction.
//
// A safety property holds if it holds in the first k states of every path (the base
// case), and any k states in a row that meet it are followed by another (the step case).
// The step case considers only paths that visit no state twice, which makes the method
// complete. Most properties need help to close at a small k: the lemmas of a lemma file,
// each used only once it is proved, and invariants that simulation suggests.
//
// A liveness property holds if no fair loop breaks it. That is shown from the signals
// that must stop changing on any loop, or else by k-induction on a system that watches
// for a loop.
package induction
