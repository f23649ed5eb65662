package shell

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/report/nusmv"
)

// Batch is what to do where there are no commands.
type Batch struct {
	// Bounded searches up to bmc_length, and leaves out CTL and COMPUTE.
	Bounded bool
	// Index, if not empty, is the only property to check. Otherwise all are but the Skipped kinds.
	Index   string
	Skipped []model.Kind
	// List prints the properties and checks none.
	List                bool
	Totality, Reachable bool
}

func (s *shell) batch(ctx context.Context) error {
	b := s.Batch
	if err := s.open(ctx, b.Bounded); err != nil {
		return err
	}
	if b.List {
		return s.showProperty(ctx, arguments{})
	}
	entries, err := s.batchEntries()
	if err != nil {
		return err
	}
	if b.Totality {
		if err := s.checkTotality(ctx, arguments{}); err != nil {
			return err
		}
	}
	if b.Bounded {
		bound, _ := natural(s.value("bmc_length"))
		err = s.searchEach(ctx, entries, func(e *entry) search {
			invariant := e.Property.Kind == model.Invar
			return search{bound: bound, loop: "*", silent: invariant, proves: invariant}
		})
	} else {
		err = s.decide(ctx, entries)
	}
	if err != nil || !b.Reachable {
		return err
	}
	space, err := s.measure(ctx)
	if err == nil {
		s.print(nusmv.Reachable(s.work.model, space.States, space.Diameter))
	}
	return err
}

func (s *shell) batchEntries() (entries []*entry, err error) {
	b := s.Batch
	if b.Index != "" {
		e, err := s.work.numbered(b.Index)
		if err == nil && b.Bounded && e.Property.Logic() != model.LTL && e.Property.Kind != model.Invar {
			err = errors.New("-bmc checks only invariants and properties of single paths")
		}
		return []*entry{e}, err
	}
	for _, kind := range []model.Kind{model.CTL, model.Compute, model.LTL, model.PSL, model.Invar} {
		switch own := s.work.ofKind(kind); {
		case slices.Contains(b.Skipped, kind):
		case !b.Bounded:
			entries = append(entries, s.agenda(own)...)
		default:
			for _, e := range own {
				if kind == model.Invar || e.Property.Logic() == model.LTL {
					entries = append(entries, e)
				} else {
					s.note("WARNING: -bmc does not check property %d, which is no invariant and no property of single paths", e.Number)
				}
			}
		}
	}
	return entries, nil
}
