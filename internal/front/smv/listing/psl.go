package listing

// This file spells the operators that only PSL has. Package syntax says what their operands are.

import (
	"slices"
	"strings"

	"unroll/internal/front/smv/op"
	"unroll/internal/front/smv/syntax"
)

// spelledAsPSL writes e and reports true, unless it looks as it does in SMV.
func (s *speller) spelledAsPSL(e *syntax.Expr) bool {
	switch args := e.Args; {
	case e.Op == op.SERE:
		s.sequence(e)
	case e.Op == op.PSL:
		s.property(e)
	case e.Op == op.X:
		s.write("X(", args[0], ")")
	case e.Op == op.IfThenElse:
		s.write(args[0], " ? ", args[1], " : ", args[2])
	case e.Op == op.Bits && e.Text == "select":
		s.write("select(", args[0], ", ", args[1], ", ", args[2], ")")
	case e.Op == op.Range:
		s.write(args[0], ":", args[1])
	case e.Text == "^":
		s.write("(", args[0], " ", e.Text, " ", args[1], ")")
	default:
		return false
	}
	return true
}

func (s *speller) property(e *syntax.Expr) {
	name, args := e.Text, e.Args
	switch {
	case name == "!":
		s.write(args[0], "!")
	case name == "(":
		s.write("(", args[0], " |-> ", args[1], "!)")
	case name == "always", name == "never", name == "eventually!":
		s.write(name, " ")
		s.bracketIf(args[0].Op != op.SERE, func() { s.write(args[0]) })
	case strings.HasPrefix(name, "for"):
		s.replicator(e)
	case strings.HasPrefix(name, "w"):
		s.write(name, " (")
		s.list(args[:len(args)-1])
		s.write(") ", args[len(args)-1])
	case strings.HasPrefix(name, "next"), strings.HasPrefix(name, "X"):
		s.next(e)
	default:
		s.write("(", args[0], " ", name, " ", args[1], ")")
	}
}

func (s *speller) next(e *syntax.Expr) {
	rest := e.Args[1:]
	s.write(e.Text)
	if strings.HasPrefix(e.Text, "next_event") {
		s.write(" (", rest[0], ")")
		rest = rest[1:]
	}
	if len(rest) > 0 {
		s.write(" [", rest[0], "]")
	}
	if len(rest) > 0 || e.Text[0] != 'X' {
		s.write(" ")
	}
	s.write("(", e.Args[0], ")")
}

func (s *speller) replicator(e *syntax.Expr) {
	s.write("( ", strings.Fields(e.Text)[0], " ", e.Args[1], " in ")
	if values := slices.Clone(e.Args[2:]); len(values) == 0 {
		s.write("boolean")
	} else {
		slices.Reverse(values)
		s.write("{")
		s.list(values)
		s.write("}")
	}
	s.write(" : ", e.Args[0], " )")
}

// sequence puts each step and each operator in braces of its own, and keeps no others.
func (s *speller) sequence(e *syntax.Expr) {
	switch args := e.Args; {
	case e.Op != op.SERE:
		s.write("{", e, "}")
	case e.Text == "{":
		s.sequence(args[0])
	case e.Text[0] == '[':
		s.write("{")
		// The operand that the parser supplies has no text.
		if counts := e.Text == "[=" || e.Text == "[->"; counts {
			s.write(args[0])
		} else if args[0].Op != op.True || args[0].Text != "" {
			s.sequence(args[0])
		}
		s.write(e.Text)
		s.list(args[1:])
		s.write("]}")
	case e.Text == ";" && args[0].Op == op.SERE && args[0].Text == ";":
		// NuSMV groups these from the right.
		then := func(a, b *syntax.Expr) *syntax.Expr {
			return &syntax.Expr{Op: op.SERE, Text: ";", Args: []*syntax.Expr{a, b}}
		}
		s.sequence(then(args[0].Args[0], then(args[0].Args[1], args[1])))
	default:
		s.write("{")
		s.sequence(args[0])
		s.write(strings.Replace(" "+e.Text+" ", " ;", ";", 1))
		s.sequence(args[1])
		s.write("}")
	}
}
