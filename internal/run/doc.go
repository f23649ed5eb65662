// Package run is the layer that says who works on what, and whether an answer is fit to show. It may
// import core, solving, transform, evidence and engine.
package run
