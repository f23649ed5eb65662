package shell

// This file keeps the list of properties.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/front/load"
	"unroll/internal/report/nusmv"
)

type entry struct {
	nusmv.Entry
	// added is nil for a property of the file. Otherwise Property is only fit for printing,
	// so that the list does not keep a model for each formula.
	added *load.Formula
	cone  int
}

func (e *entry) coneSize() int {
	if e.added != nil {
		return e.cone
	}
	return e.Property.Listing.ConeSize(e.Property)
}

var kindLetters = map[byte]model.Kind{'c': model.CTL, 'l': model.LTL, 'i': model.Invar, 's': model.PSL, 'q': model.Compute}

// anyKind chooses properties of all kinds.
const anyKind model.Kind = ""

func kindOf(a arguments, letters string) (model.Kind, error) {
	if given := a.among(letters); len(given) > 0 {
		return kindLetters[given[0]], a.atMostOne(letters)
	}
	return anyKind, nil
}

func (s *shell) add(ctx context.Context, kind model.Kind, text, name string) (*entry, error) {
	if kind == anyKind {
		return nil, errors.New("give the formula's kind: " + kindUsage)
	}
	if name != "" && s.work.named(name) != nil {
		return nil, fmt.Errorf("there is a property named %s already", name)
	}
	formula := load.Formula{Kind: kind, Text: text}
	m, added, err := s.with(ctx, formula)
	if err != nil {
		return nil, err
	}
	p := added[0]
	printed := &model.Property{Kind: kind, Name: cmp.Or(name, p.Name), Instance: p.Instance, Text: p.NuSMVText()}
	e := &entry{nusmv.Entry{Property: printed, Number: len(s.work.entries)}, &formula, m.Listing.ConeSize(p)}
	s.work.entries = append(s.work.entries, e)
	return e, nil
}

func (s *shell) addProperty(ctx context.Context, a arguments) error {
	kind, err := kindOf(a, "clisq")
	if err == nil && !a.has('p') {
		return errors.New("give the formula with -p")
	} else if err == nil {
		_, err = s.add(ctx, kind, a.options['p'], a.options['n'])
	}
	return err
}

func (w *work) named(name string) *entry {
	if at := slices.IndexFunc(w.entries, func(e *entry) bool { return e.Property.Name == name }); at >= 0 && name != "" {
		return w.entries[at]
	}
	return nil
}

func (w *work) numbered(text string) (*entry, error) {
	n, err := natural(text)
	if err != nil {
		return nil, err
	}
	if n >= len(w.entries) {
		return nil, fmt.Errorf("there is no property %d: the list has %d, numbered from 0", n, len(w.entries))
	}
	return w.entries[n], nil
}

func (w *work) ofKind(kind model.Kind) []*entry {
	return slices.DeleteFunc(slices.Clone(w.entries), func(e *entry) bool { return kind != anyKind && e.Property.Kind != kind })
}

// choose returns the property that -n, -P or -p gives, or else all of a kind.
func (s *shell) choose(ctx context.Context, a arguments, kind model.Kind) ([]*entry, error) {
	var e *entry
	err := a.atMostOne("nPp")
	switch {
	case err != nil:
	case a.has('p'):
		e, err = s.add(ctx, kind, a.options['p'], "")
	case a.has('n'):
		e, err = s.work.numbered(a.options['n'])
	case a.has('P'):
		if e = s.work.named(a.options['P']); e == nil {
			err = fmt.Errorf("no property is named %q", a.options['P'])
		}
	default:
		return s.work.ofKind(kind), nil
	}
	if err == nil && kind != anyKind && e.Property.Kind != kind {
		err = fmt.Errorf("property %d is of the kind %s, not %s", e.Number, e.Property.Kind, kind)
	}
	return []*entry{e}, err
}

// agenda returns the entries that are still open, in the order in which NuSMV checks them.
func (s *shell) agenda(entries []*entry) []*entry {
	open := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.Verdict != decision.Unknown })
	if len(open) > 1 && s.isSet("use_coi_size_sorting") {
		for _, e := range open {
			e.cone = e.coneSize()
		}
		slices.SortStableFunc(open, func(a, b *entry) int { return cmp.Compare(a.cone, b.cone) })
	}
	return open
}

// resolve returns a model that has all the entries' properties, and those in the same order.
func (s *shell) resolve(ctx context.Context, entries ...*entry) (*model.Model, []*model.Property, error) {
	var formulas []load.Formula
	for _, e := range entries {
		if e.added != nil {
			formulas = append(formulas, *e.added)
		}
	}
	m, added, err := s.with(ctx, formulas...)
	if err != nil {
		return nil, nil, err
	}
	properties := make([]*model.Property, len(entries))
	for i, e := range entries {
		if e.added != nil {
			properties[i], added = added[0], added[1:]
		} else {
			properties[i] = m.Properties[e.Property.Index]
		}
	}
	return m, properties, nil
}

func (s *shell) showProperty(ctx context.Context, a arguments) error {
	format := a.or('F', "tabular")
	kind, err := kindOf(a, "cliq")
	if err = cmp.Or(err, a.atMostOne("utf"), oneOf("tabular", "xml")(format)); err != nil {
		return err
	}
	entries, err := s.choose(ctx, a, kind)
	if err != nil {
		return err
	}
	var shown []*nusmv.Entry
	for _, e := range entries {
		if len(a.among("utf")) == 0 || a.has("utf"[e.Verdict]) && e.Value == "" {
			shown = append(shown, &e.Entry)
		}
	}
	switch {
	case a.has('s'):
		s.print(fmt.Sprintf("Current number of stored properties: %d\n", len(s.work.entries)))
	case format == "xml":
		s.print(nusmv.XMLTable(shown))
	default:
		s.print(nusmv.Table(shown))
	}
	return nil
}
