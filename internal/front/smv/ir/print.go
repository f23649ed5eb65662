package ir

import (
	"strings"

	"unroll/internal/front/smv/op"
)

// String spells e with full names, and leaves out the end of a long expression.
func (e *Expr) String() string {
	var p printer
	p.expr(e, op.Loosest, 0)
	if p.cut {
		p.text.WriteString(" ...")
	}
	return p.text.String()
}

type printer struct {
	text strings.Builder
	cut  bool
}

const longestText = 400

func (p *printer) write(parts ...string) {
	for _, part := range parts {
		if !p.cut {
			p.text.WriteString(part)
		}
	}
}

// expr writes e, in parentheses unless it binds tighter than outer.
func (p *printer) expr(e *Expr, outer op.Precedence, depth int) {
	if p.cut = p.cut || max(depth, p.text.Len()) > longestText; p.cut {
		return
	}
	depth++
	switch {
	case e.Name != "":
		p.write(e.Name)
	case e.Op == op.Variable:
		p.write(e.Variable.Name)
	case e.Op == op.NextVariable:
		p.write("next(", e.Variable.Name, ")")
	case e.Const != nil:
		p.write(e.Const.Trace(e.Type).Text)
	case e.Op == op.Alias:
		p.expr(e.Args[0], outer, depth)
	case e.Op == op.Not, e.Op == op.Negate && outer != op.Prefix:
		p.write(e.Op.String())
		p.expr(e.Args[0], op.Prefix, depth)
	case e.Op == op.Case:
		p.list("case ", e.Args, op.IfThenElse.Precedence(), depth, " : ", "; ")
		p.write("; esac")
	case e.Op == op.Select:
		p.selection(e, depth)
	case e.Op == op.Bits:
		p.expr(e.Args[0], op.Prefix, depth)
		p.list("[", e.Args[1:], op.Loosest, depth, ":")
		p.write("]")
	case e.Op.Precedence() > outer:
		p.list("", e.Args, e.Op.Precedence(), depth, " "+e.Op.String()+" ")
	case e.Op.Precedence() != op.Loosest, e.Op == op.Negate:
		p.list("(", []*Expr{e}, op.Loosest, depth, "")
		p.write(")")
	default:
		p.list(e.Op.String()+"(", e.Args, op.Loosest, depth, ", ")
		p.write(")")
	}
}

// list writes args with the separators taking turns between them.
func (p *printer) list(opening string, args []*Expr, outer op.Precedence, depth int, separators ...string) {
	p.write(opening)
	for i, arg := range args {
		if i > 0 {
			p.write(separators[(i-1)%len(separators)])
		}
		p.expr(arg, outer, depth)
	}
}

// selection writes a[i] by taking the index out of the name of a's first element.
func (p *printer) selection(e *Expr, depth int) {
	first, last := printer{}, printer{}
	first.expr(e.Args[2], op.Prefix, depth+longestText/8)
	last.expr(e.Args[len(e.Args)-1], op.Prefix, depth+longestText/8)
	a, b := first.text.String(), last.text.String()
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	opening := strings.LastIndexByte(a[:same], '[') + 1
	_, rest, closed := strings.Cut(a[opening:], "]")
	if opening == 0 || !closed {
		p.list("[", e.Args[2:], op.Loosest, depth, ", ")
		p.list("][", e.Args[:1], op.Loosest, depth, "")
		p.write("]")
		return
	}
	p.list(a[:opening], e.Args[:1], op.Loosest, depth, "")
	p.write("]", rest)
}
