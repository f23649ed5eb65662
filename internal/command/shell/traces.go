package shell

// This file keeps the traces, and shows them again.

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"unroll/internal/core/model"
	"unroll/internal/report/nusmv"
)

func (s *shell) store(t *nusmv.Stored) *nusmv.Stored {
	s.work.traces = append(s.work.traces, t)
	t.Number = len(s.work.traces)
	return t
}

func pluginOf(text string) (nusmv.Plugin, error) {
	n, err := natural(text)
	if err == nil && !nusmv.Plugin(n).Known() {
		err = fmt.Errorf("trace plugin %d is not supported; 0 and 1 are text, 4 and 6 are XML", n)
	}
	return nusmv.Plugin(n), err
}

// view is how the variables say to print a trace. Their values were checked when they were set.
func (s *shell) view() nusmv.View {
	plugin, _ := pluginOf(s.value("default_trace_plugin"))
	pattern, hidden := regexp.MustCompilePOSIX(s.value("traces_regexp")), s.value("traces_hiding_prefix")
	defines, withNext := s.isSet("traces_show_defines"), s.isSet("traces_show_defines_with_next")
	return nusmv.View{Plugin: plugin, Shows: func(symbol model.Symbol) bool {
		return (hidden == "" || !strings.HasPrefix(symbol.Name, hidden)) && pattern.MatchString(symbol.Name) &&
			(defines || !symbol.Defined) && (withNext || symbol.Role != model.OfNext)
	}}
}

func (s *shell) showTraces(_ context.Context, a arguments) (err error) {
	view := s.view()
	if view.Plugin, err = pluginOf(a.or('p', s.value("default_trace_plugin"))); err != nil {
		return err
	}
	if a.has('v') && view.Plugin == nusmv.Changes {
		view.Plugin = nusmv.AllValues
	}
	if shows := view.Shows; a.has('d') {
		view.Shows = func(symbol model.Symbol) bool { return !symbol.Defined && shows(symbol) }
	}
	var traces []*nusmv.Stored
	if s.work != nil {
		traces = s.work.traces
	}
	switch {
	case len(traces) == 0:
		s.note("There are no traces currently available.")
		return nil
	case a.has('t') && len(traces) == 1:
		s.note("There is 1 trace currently available.")
		return nil
	case a.has('t'):
		s.note("There are %d traces currently available.", len(traces))
		return nil
	case len(a.operands) > 0 && a.has('a'):
		return errors.New("give -a or a trace's number, not both")
	case len(a.operands) > 0:
		if traces, err = slice(traces, a.operands[0], &view); err != nil {
			return err
		}
	case !a.has('a'):
		traces = traces[len(traces)-1:]
	}
	for _, t := range traces {
		if view.Plugin == nusmv.Changes || view.Plugin == nusmv.AllValues {
			s.print(fmt.Sprintf("    <!-- ################### Trace number: %d ################### -->\n", t.Number))
		}
		path := a.options['o']
		if folder, name := filepath.Split(path); a.has('a') {
			path = fmt.Sprint(folder, t.Number, "_", name)
		}
		if !a.has('o') {
			s.print(t.Print(view))
		} else if err := s.save(path, t.Print(view)); err != nil {
			return err
		}
	}
	return nil
}

// slice reads TRACE[.FROM[:[TO]]] into the view. A negative state counts from the end.
func slice(traces []*nusmv.Stored, text string, view *nusmv.View) ([]*nusmv.Stored, error) {
	number, states, sliced := strings.Cut(text, ".")
	n, err := natural(number)
	if err != nil || n < 1 || n > len(traces) {
		return nil, fmt.Errorf("there is no trace %q: they are numbered from 1 to %d", number, len(traces))
	}
	if length := traces[n-1].States(); sliced {
		state := func(text string) int {
			i, _ := strconv.Atoi(text)
			if i < 0 {
				return length + 1 + i
			}
			return i
		}
		from, to, _ := strings.Cut(states, ":")
		if view.From, view.To = state(from), length; to != "" {
			view.To = state(to)
		}
		if view.From < 1 || view.From > view.To || view.To > length {
			return nil, fmt.Errorf("trace %d has no states %q: it has %d", n, states, length)
		}
	}
	return traces[n-1 : n], nil
}
