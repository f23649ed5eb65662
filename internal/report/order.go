package report

import (
	"unroll/internal/core/model"
	"unroll/internal/core/result"
)

// queue puts verdicts that come in any order into a fixed one.
type queue struct {
	waiting []*model.Property
	early   map[int]*result.Property
}

func newQueue(order []*model.Property) *queue {
	return &queue{waiting: order, early: map[int]*result.Property{}}
}

// add returns the verdicts whose turn has come.
func (q *queue) add(p *result.Property) (due []*result.Property) {
	q.early[p.Index] = p
	for ; len(q.waiting) > 0 && q.early[q.waiting[0].Index] != nil; q.waiting = q.waiting[1:] {
		due = append(due, q.early[q.waiting[0].Index])
	}
	return due
}
