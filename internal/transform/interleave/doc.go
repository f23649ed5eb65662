// Package interleave reads a circuit as processes that take turns, and states the questions
// by which one schedule can stand for all. docs/processes.md has the rule and why it is sound.
//
// The scheduler is whatever is chosen anew at each step: the inputs, and the latches that
// only store inputs. Each of its values leaves a function from state to state, and each
// such function that does something is a process. No name plays a part.
package interleave
