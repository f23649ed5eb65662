package nusmv

import (
	"fmt"
	"slices"
	"strings"

	"unroll/internal/core/trace"
	"unroll/internal/report/console"
	"unroll/internal/report/story"
)

// listing prints a name only when its value differs from the one printed last.
type listing struct {
	strings.Builder
	last map[string]string
}

func (l *listing) assign(name, value string) {
	if value != "" && value != l.last[name] {
		l.last[name] = value
		fmt.Fprintf(&l.Builder, "    %s = %s\n", console.Clean(name), value)
	}
}

// assignAll prints the input variables, or all the other signals, at an index of their values.
func (l *listing) assignAll(signals []story.Signal, inputs bool, index int) {
	for _, signal := range signals {
		if (signal.Input && !signal.Define) == inputs && index < len(signal.Values) {
			l.assign(signal.Name, signal.Values[index].Text)
		}
	}
}

func (p *Printer) trace(s *story.Story, description, kind string) string {
	p.traces++
	out := &listing{last: map[string]string{}}
	fmt.Fprintf(&out.Builder, "Trace Description: %s \nTrace Type: %s \n", description, kind)
	t := s.Trace
	hasInputs := len(t.InputVariables) > 0 || len(t.Moved) > 0
	for step := range s.Steps() {
		if hasInputs && step > 0 {
			p.inputs(out, s, step)
		}
		if step == t.Loop {
			out.WriteString("  -- Loop starts here\n")
		}
		fmt.Fprintf(&out.Builder, "  -> State: %d.%d <-\n", p.traces, step+1)
		out.assignAll(s.Signals, false, s.State(step))
	}
	// An AIGER circuit's last frame has inputs too, and its property may depend on them.
	if len(t.InputVariables) > 0 && len(t.Inputs) == s.Steps() {
		p.inputs(out, s, s.Steps())
	}
	return out.String()
}

func (p *Printer) inputs(out *listing, s *story.Story, step int) {
	fmt.Fprintf(&out.Builder, "  -> Input: %d.%d <-\n", p.traces, step+1)
	out.assignAll(s.Signals, true, step-1)
	moved := s.Moved(step)
	if moved == "" {
		return
	}
	out.assign("_process_selector_", moved)
	out.assign("running", trace.Bool(moved == story.TopProcess).Text)
	for _, process := range slices.Backward(p.Processes) {
		if process.Name != story.TopProcess {
			out.assign(process.Name+".running", trace.Bool(moved == process.Name).Text)
		}
	}
}
