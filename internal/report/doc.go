// Package report is the layer that says how results look: text on the terminal, JSON, and the
// files that were asked for. It may import core and evidence, and of transform only goal.
package report
