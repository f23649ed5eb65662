package bddcheck

import (
	"context"
	"slices"
	"sync"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/solving/bdd"
)

// pool hands out the machines of one model, and frees each when nobody needs it any more.
type pool struct {
	model       *model.Model
	layout      layout
	budget      *bdd.Budget
	wantsProofs bool

	mutex sync.Mutex
	// planned has the questions, not asked yet, that need no monitor.
	planned map[*model.Property]question
	cones   []*cone
	tenancy map[*cone]*tenancy
}

type tenancy struct {
	machine *machine
	// users counts the questions that are being answered or still to be asked.
	users int
}

func newPool(ctx context.Context, m *model.Model, memory int64) (*pool, error) {
	m = withTurns(m)
	p := &pool{
		model: m, layout: layoutOf(m), budget: bdd.NewBudget(memory),
		planned: map[*model.Property]question{}, tenancy: map[*cone]*tenancy{},
	}
	var err error
	if p.layout.solitary, err = solitaryWords(ctx, m.System, p.layout.words); err != nil {
		return nil, err
	}
	justice := newJusticeSystem(m)
	var properties []*model.Property
	for _, property := range m.Properties {
		if err := pace.Poll(ctx); err != nil {
			return nil, err
		}
		if property.Formula != nil && !needsMonitor(m, property) {
			p.planned[property] = newQuestion(m, property, justice)
			properties, p.cones = append(properties, property), append(p.cones, p.planned[property].cone)
		}
	}
	p.cones = mergeCones(p.cones)
	for i, property := range properties {
		q := p.planned[property]
		q.cone = p.cones[i]
		p.planned[property] = q
		p.enter(q.cone)
	}
	return p, nil
}

// enter counts one more user of a cone's machine. The pool is locked.
func (p *pool) enter(c *cone) {
	if p.tenancy[c] == nil {
		p.tenancy[c] = &tenancy{}
	}
	p.tenancy[c].users++
}

// questionFor returns the property's question, which must then be answered.
func (p *pool) questionFor(property *model.Property) question {
	p.mutex.Lock()
	q, planned := p.planned[property]
	delete(p.planned, property)
	p.mutex.Unlock()
	if planned {
		return q
	}
	q = newQuestion(p.model, property, justiceSystem{System: p.model.System})
	canShare := len(q.cone.conditions) == 0 && !p.model.ReadsInput(q.cone.signals...)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if at := slices.IndexFunc(p.cones, q.cone.fitsIn); canShare && at >= 0 {
		q.cone = p.cones[at]
	}
	p.enter(q.cone)
	return q
}

// answer decides a question on the machine of its cone.
func (p *pool) answer(ctx context.Context, q question) (outcome decision.Outcome, err error) {
	p.mutex.Lock()
	t := p.tenancy[q.cone]
	if t.machine == nil {
		t.machine = newMachine(q.cone, p.layout, p.budget)
	}
	p.mutex.Unlock()
	defer p.leave(q.cone)
	err = t.machine.do(ctx, func(c checker) { outcome = q.decide(c) })
	return outcome, err
}

func (p *pool) leave(c *cone) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t := p.tenancy[c]
	if t.users--; t.users == 0 {
		t.machine.manager.Close()
		delete(p.tenancy, c)
	}
}
