// Package encode loads an SMV, AIGER or BTOR2 model into a System, a circuit that the engines
// unroll into CNF, and checks its properties.
//
// Load a model, call Check with the engines of your choice, and read the Report. The
// circuit itself is not exposed, so that it is free to change.
package encode
