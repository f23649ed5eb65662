package flatten

import (
	"unroll/internal/core/diag"
	"unroll/internal/front/smv/syntax"
)

// AddLemmas adds the main module of a lemma file to the model's. It refuses whatever
// could constrain the model, except for assignments, whose targets are not yet known.
func (h *Hierarchy) AddLemmas(modules []*syntax.Module) *Unit {
	b := h.build(modules, true)
	for _, module := range modules {
		for _, item := range module.Body {
			b.allowedInLemmas(item)
		}
	}
	b.checkClashes()
	return b.unit
}

// allowedInLemmas reports an item that a lemma file cannot have.
func (b *builder) allowedInLemmas(item syntax.Item) bool {
	switch item := item.(type) {
	case *syntax.Constraint:
		b.guard.Add(item.Keyword, "a lemma file cannot constrain the model, so it cannot have %s", b.guard.Sources.Text(item.Keyword))
		return false
	case *syntax.Spec:
		if item.Section != syntax.InvarSpec {
			b.guard.Add(item.Keyword, "a lemma must be an INVARSPEC; %s belongs in the model", b.guard.Sources.Text(item.Keyword))
			return false
		}
	case *syntax.Variable:
		if item.Section == syntax.InputVar {
			b.guard.Add(item.Name.Span, "a lemma file cannot declare an IVAR: a ghost is a VAR or a FROZENVAR")
			return false
		}
	case *syntax.Instance:
		if item.Process {
			b.guard.Add(item.Name.Span, "a lemma file cannot declare a process, which would change the model's schedule")
			return false
		}
	}
	return true
}

// capturedByLemmas reports whether a name and a symbol that look alike come from different files.
func (b *builder) capturedByLemmas(entry *Entry, symbol diag.Span) bool {
	sources := b.guard.Sources
	ghostParameter := entry.Kind == Parameter && entry.Span.From > symbol.From
	return sources.File(entry.Span) != sources.File(symbol) && !ghostParameter
}
