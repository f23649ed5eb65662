// Package bmc finds counterexamples by bounded model checking: finite paths into a
// bad state, and lassos whose loop meets every fairness condition. It never proves.
//
// The transition relation is unrolled one frame at a time into an incremental
// solver. A model made of processes is also unrolled in sweeps, in which the
// processes take turns, because refuting every interleaving of a hundred steps is
// hopeless and following one is easy.
package bmc
