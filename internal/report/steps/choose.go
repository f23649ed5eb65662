package steps

import (
	"slices"

	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// signalLayout picks the layout that shows the most without drowning the reader.
func (s sheet) signalLayout() layout {
	// What the property reads is prominent even if it never changes.
	var varying, steady, prominent []*story.Signal
	read := func(signal *story.Signal) bool { return signal.Distance == story.Read }
	all := s.Ranked()
	for _, signal := range all {
		runs := s.distinctRuns(signal)
		if runs > 1 {
			varying = append(varying, signal)
		} else if runs == 1 {
			steady = append(steady, signal)
		}
		if runs > 1 || read(signal) {
			prominent = append(prominent, signal)
		}
	}
	fitting := s.fitting(varying)
	switch {
	case len(all) > 0 && s.fitting(all) == len(all):
		return s.gridLayout(all, nil, 0)
	case s.Steps() == 1:
		return s.listLayout(all)
	case len(prominent) > 0 && s.fitting(prominent) == len(prominent):
		return s.gridLayout(prominent, slices.DeleteFunc(steady, read), 0)
	case fitting > 0 && fitting == len(varying):
		return s.gridLayout(varying, steady, 0)
	case fitting > 0 && !s.Chosen && !read(varying[fitting]) && s.isCrowded(varying):
		return s.gridLayout(varying[:fitting], steady, len(varying)-fitting)
	default:
		return s.listLayout(all)
	}
}

// distinctRuns counts the stretches in which a signal keeps one value, up to two.
func (s sheet) distinctRuns(signal *story.Signal) int {
	runs := 0
	for step := 0; step < s.Steps() && runs < 2; step++ {
		if s.Changed(signal, step) {
			runs++
		}
	}
	return runs
}

// omissions says how to see what a layout has left out.
func (s sheet) omissions(what string) string {
	return "\n" + s.Paragraph(console.Faint, "", what+" Choose variables with --show PATTERN, or see all with --show '*' or --html FILE.")
}
