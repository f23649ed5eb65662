package syntax

import (
	"strings"

	"unroll/internal/front/smv/op"
)

// role is what a keyword or a punctuation mark can do. An operator is op.Name where there is none.
type role struct {
	infix    op.Op
	temporal op.Op // written before its operand
	function op.Op
	// arity is the number of a function's arguments, or 0 for any number.
	arity int
	// opensSection is set for the keywords at which parsing resumes after an error.
	opensSection bool
}

var (
	noRole = &role{}
	roles  = makeRoles()
)

const (
	sectionKeywords = `MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE
		COMPASSION SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE ISA FUN`
	otherKeywords = `NAME IN MIN MAX A E BU process array of boolean word Word case esac init self TRUE FALSE
		READ WRITE CONSTARRAY typeof`
)

var (
	arities = map[op.Op]int{
		op.Next: 1, op.Abs: 1, op.Min: 2, op.Max: 2, op.Count: 0, op.SizeOf: 1, op.Extend: 2, op.Resize: 2,
		op.ToWord: 1, op.ToBool: 1, op.ToInt: 1, op.ToSigned: 1, op.ToUnsigned: 1,
		op.UnsignedConstant: 2, op.SignedConstant: 2,
	}
	boundedCTL = map[string]op.Op{"EBF": op.EF, "ABF": op.AF, "EBG": op.EG, "ABG": op.AG}
)

// roleOf spares most tokens the map: no key has that length and last character.
func roleOf(text string) *role {
	if len(text) >= 16 || keyLengths[text[len(text)-1]]>>len(text)&1 == 0 {
		return nil
	}
	return roles[text]
}

// keyLengths has, for each last character, a bit for each length of a key in roles.
var keyLengths = func() (lengths [256]uint16) {
	for key := range roles {
		lengths[key[len(key)-1]] |= 1 << len(key)
	}
	return lengths
}()

func makeRoles() map[string]*role {
	all := map[string]*role{}
	for word := range strings.FieldsSeq(sectionKeywords) {
		all[word] = &role{opensSection: true}
	}
	for word := range strings.FieldsSeq(otherKeywords) {
		all[word] = noRole
	}
	for _, o := range op.Infix() {
		all[o.String()] = &role{infix: o}
	}
	for o, arity := range arities {
		all[o.String()] = &role{function: o, arity: arity}
	}
	for _, o := range []op.Op{op.X, op.G, op.F, op.Y, op.Z, op.H, op.O, op.EX, op.AX, op.EF, op.AF, op.EG, op.AG} {
		all[o.String()] = &role{temporal: o}
	}
	for word, o := range boundedCTL {
		all[word] = &role{temporal: o}
	}
	return all
}
