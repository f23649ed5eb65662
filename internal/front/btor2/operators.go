package btor2

// This file says which sorts each operator takes and gives.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// signature is a rule for sorts.
type signature uint8

const (
	leaf signature = iota + 1
	unary
	reduction
	extension
	slicing
	connective
	equality
	comparison
	binary
	concatenation
	reading
	choice
	writing
)

var signatures = func() map[string]signature {
	all := map[string]signature{}
	for rule, names := range map[signature]string{
		leaf:       "input state const constd consth zero one ones",
		unary:      "not inc dec neg",
		reduction:  "redand redor redxor",
		extension:  "uext sext",
		connective: "iff implies",
		equality:   "eq neq",
		comparison: "ugt ugte ult ulte sgt sgte slt slte uaddo saddo usubo ssubo umulo smulo udivo sdivo",
		binary:     "and nand or nor xor xnor add sub mul udiv sdiv urem srem smod sll srl sra rol ror",
		slicing:    "slice", concatenation: "concat", reading: "read", choice: "ite", writing: "write",
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = rule
		}
	}
	return all
}()

func (s signature) operands() int {
	switch {
	case s == leaf:
		return 0
	case s <= slicing:
		return 1
	case s <= reading:
		return 2
	}
	return 3
}

// resultOf returns the sort that the operands give a node. numbers follow them on the line.
func (p *parser) resultOf(n *node, numbers []int) (*sort, error) {
	rule, bit := signatures[n.operator], p.word(1)
	if rule == leaf {
		return n.sort, nil
	}
	first := n.args[0].sort
	takesArrays := rule == equality || rule >= reading
	if !takesArrays && slices.ContainsFunc(n.args, func(arg *node) bool { return arg.sort.isArray() }) {
		return nil, errors.New("it takes no array")
	}
	if (rule == reading || rule == writing) && !first.isArray() {
		return nil, fmt.Errorf("its first operand is %v, not an array", first)
	}
	switch rule {
	case reduction:
		return bit, nil
	case extension:
		return p.word(first.bits + numbers[0]), nil
	case slicing:
		if numbers[0] >= first.bits || numbers[0] < numbers[1] {
			return nil, fmt.Errorf("%v has no bits from %d down to %d", first, numbers[0], numbers[1])
		}
		return p.word(numbers[0] - numbers[1] + 1), nil
	case concatenation:
		return p.word(first.bits + n.args[1].sort.bits), nil
	case connective:
		return bit, expect(n.args, bit, bit)
	case equality, comparison:
		return bit, expect(n.args, first, first)
	case reading:
		return first.element, expect(n.args, first, first.index)
	case writing:
		return first, expect(n.args, first, first.index, first.element)
	case choice:
		return n.args[1].sort, expect(n.args, bit, n.args[1].sort, n.args[1].sort)
	default:
		return first, expect(n.args, first, first)
	}
}

func expect(args []*node, sorts ...*sort) error {
	for i, arg := range args {
		if arg.sort != sorts[i] {
			return fmt.Errorf("operand %d is %v, where it needs %v", arg.id, arg.sort, sorts[i])
		}
	}
	return nil
}
