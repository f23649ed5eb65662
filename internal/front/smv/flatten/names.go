package flatten

import (
	"slices"
	"strconv"

	"unroll/internal/core/diag"
	"unroll/internal/front/smv/op"
	"unroll/internal/front/smv/syntax"
)

// Kind is what a name stands for.
type Kind uint8

// The kinds of names.
const (
	Prefix Kind = iota // only the start of longer names, as a is in VAR a.b : boolean
	Instance
	Variable
	Define
	Table // an array DEFINE, whose elements are entries of their own
	Parameter
	Running
	Selector
)

// Entry is a node in the tree of names.
type Entry struct {
	Kind Kind
	// ID numbers the entries of a hierarchy from 0.
	ID int
	// Name is the full name, as main would write it. That of main is empty.
	Name string
	Span diag.Span
	// Scope is the instance in which Value or Declaration is to be read.
	Scope       *Entry
	Value       *syntax.Expr
	Declaration *syntax.Variable
	Definition  *syntax.Define
	// Process is the number of the process that an Instance or a Running belongs to.
	Process int
	// Elements are those of a Table.
	Elements []*Entry

	parent   *Entry
	key      string // the last step of the name: "x" or "[3]"
	children map[string]*Entry
	// target is what a Parameter names, once that is known.
	target    *Entry
	following bool
}

// LastStep returns the end of e's name: "x" or "[3]".
func (e *Entry) LastStep() string { return e.key }

// HasValue reports whether e is more than a place for other names.
func (e *Entry) HasValue() bool { return e.Kind != Prefix && e.Kind != Instance }

// Members returns the names that can follow e and a dot, sorted.
func (e *Entry) Members() []string {
	var members []string
	for key := range e.Follow().children {
		if !isIndex(key) {
			members = append(members, key)
		}
	}
	slices.Sort(members)
	return members
}

// Resolve returns the entry of the longest declared start of a reference, and the Member
// and Index steps that come after it. Without such a start it returns nil and every step.
func (e *Entry) Resolve(reference *syntax.Expr) (*Entry, []*syntax.Expr) {
	if reference.Op == op.Name {
		return e.children[reference.Text], nil
	}
	head, steps := Steps(reference)
	var entry *Entry
	switch head.Op {
	case op.Self:
		entry = e
	case op.Name:
		entry = e.children[head.Text]
	}
	for entry != nil && len(steps) > 0 {
		child := entry.Follow().children[keyOf(steps[0])]
		if child == nil {
			break
		}
		entry, steps = child, steps[1:]
	}
	return entry, steps
}

// Steps splits a reference such as a.b[i] into its head and its steps, from left to right.
func Steps(reference *syntax.Expr) (head *syntax.Expr, steps []*syntax.Expr) {
	for head = reference; head.Op == op.Member || head.Op == op.Index; head = head.Args[0] {
		steps = append(steps, head)
	}
	slices.Reverse(steps)
	return head, steps
}

// Follow returns the entry that a parameter names. Any other entry, and a parameter
// that stands for a computation, is its own result.
func (e *Entry) Follow() *Entry {
	if e.Kind != Parameter || e.following {
		return e
	}
	if e.target == nil {
		e.following = true
		if entry, rest := e.Scope.Resolve(e.Value); entry != nil && len(rest) == 0 {
			e.target = entry.Follow()
		}
		e.following = false
	}
	if e.target == nil {
		return e
	}
	return e.target
}

// keyOf returns the key of a step, or "" for an index that is no plain number.
func keyOf(step *syntax.Expr) string {
	if step.Op == op.Member {
		return step.Text
	}
	index, sign := step.Args[1], 1
	if index.Op == op.Negate {
		index, sign = index.Args[0], -1
	}
	if index.Op != op.Integer {
		return ""
	}
	n, err := strconv.Atoi(index.Text)
	if err != nil {
		return ""
	}
	return indexKey(sign * n)
}

func indexKey(index int) string { return "[" + strconv.Itoa(index) + "]" }

func isIndex(key string) bool { return key[0] == '[' }
