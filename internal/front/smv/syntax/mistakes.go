package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"unroll/internal/core/diag"
	"unroll/internal/front/smv/op"
)

func (p *parser) fail(span diag.Span, message string) {
	p.guard.Add(span, "%s", message)
	panic(bailout{})
}

// unexpected reports that the token is not what the grammar wants, or a likelier cause.
func (p *parser) unexpected(wanted string) {
	if span, cause, ok := p.otherLogic(wanted); ok {
		p.fail(span, cause)
	}
	if p.token.kind == illegal {
		p.fail(p.token.span, describeIllegal(p.token.text))
	}
	if span, cause, ok := p.likelyCause(wanted); ok {
		p.fail(span, cause)
	}
	// What is missing at the end of a line is reported there, not on the next one.
	last := p.previous[0]
	if last.text != "" && (p.token.kind == endOfFile || wanted == `";"` && p.startsLine()) {
		p.fail(last.span, fmt.Sprintf("expected %s after %q", wanted, last.text))
	}
	p.fail(p.token.span, fmt.Sprintf("expected %s, found %q", wanted, p.token.text))
}

func (p *parser) startsLine() bool {
	gap := diag.Span{From: p.previous[0].span.To, To: p.token.span.From}
	return strings.Contains(p.guard.Sources.Text(gap), "\n")
}

func (p *parser) notAName(wanted string) {
	if p.token.kind == reserved && isLetter(p.token.text[0]) && !p.token.role.opensSection {
		p.fail(p.token.span, reservedWord(p.token.text))
	}
	p.unexpected(wanted)
}

func reservedWord(word string) string {
	return fmt.Sprintf("%q is a reserved word and cannot be a name", word)
}

var foreignOperators = map[string]string{"==": "=", "&&": "&", "||": "|", "<>": "!=", "=>": "->", "=<": "<=", "<=>": "<->"}

// likelyCause recognises the habits of other languages in the tokens around an error.
func (p *parser) likelyCause(wanted string) (diag.Span, string, bool) {
	last := p.previous[0]
	for _, t := range []token{p.token, last, p.previous[1]} {
		if keyword, ok := miscased(t); ok && (t != p.previous[1] || keyword == "case") {
			return t.span, fmt.Sprintf("keywords are case-sensitive: write %s, not %s", keyword, t.text), true
		}
	}
	if proper, ok := foreignOperators[last.text+p.token.text]; ok && last.span.To == p.token.span.From {
		return last.span.Through(p.token.span), fmt.Sprintf("SMV writes %q as %q", last.text+p.token.text, proper), true
	}
	switch {
	case p.at("READ"), p.at("WRITE"), p.at("CONSTARRAY"):
		return p.token.span, p.token.text + " works on unbounded arrays, which are a feature of nuXmv", true
	case p.at("init") && wanted == "an expression":
		return p.token.span, "init() can stand only on the left of an assignment", true
	case p.at("(") && last.kind == identifier && last.span.To == p.token.span.From:
		return last.span, fmt.Sprintf("there is no function %q%s", last.text, diag.DidYouMean(last.text, functionNames())), true
	case last.kind == reserved && (wanted == `"("` && last.role.function != op.Name || wanted == `"["` && len(last.text) == 1):
		return last.span, fmt.Sprintf("%q is a reserved word, and needs %s after it", last.text, wanted), true
	case last.kind == identifier && last.text == "URGENT":
		return last.span, "URGENT belongs to timed models, which only nuXmv can check", true
	}
	return diag.Span{}, "", false
}

// miscased returns the keyword that an identifier spells in the wrong case.
func miscased(t token) (string, bool) {
	if t.kind != identifier || len(t.text) < 3 {
		return "", false
	}
	if upper := strings.ToUpper(t.text); roles[upper] != nil && roles[upper].opensSection {
		return upper, true
	}
	lower := strings.ToLower(t.text)
	return lower, roles[lower] != nil
}

func functionNames() []string {
	names := []string{"init"}
	for operator := range op.X {
		if _, ok := arities[operator]; ok {
			names = append(names, operator.String())
		}
	}
	return names
}

// NotAType explains a word that looks like a type but can only be a module's name.
func NotAType(word string) (cause string, ok bool) {
	switch strings.ToLower(word) {
	case "integer", "int":
		return "give a range, such as 0..255, or write integer", true
	case "real", "clock", "continuous":
		return fmt.Sprintf("the type %s is a feature of nuXmv; only finite types can be checked", word), true
	case "boolean", "bool":
		return "keywords are case-sensitive: write boolean, not " + word, true
	}
	return "", false
}

// lookalikes maps what word processors and other languages write to what SMV has.
var lookalikes = map[rune]string{
	'~': "!", '¬': "!", '∧': "&", '∨': "|", '→': "->", '⇒': "->", '↔': "<->", '⇔': "<->",
	'□': "G", '◇': "F", '◊': "F", '○': "X", '≠': "!=", '≤': "<=", '≥': ">=", '×': "*", '%': "mod", '^': "xor", '…': "..", '；': ";", '：': ":", '，': ",",
}

func describeIllegal(text string) string {
	r, _ := utf8.DecodeRuneInString(text)
	switch {
	case r == '#':
		return "this is a preprocessor line: give --pre cpp, or start a comment with --"
	case r == '@':
		return fmt.Sprintf("the annotation %s is a feature of nuXmv", strings.Fields(text)[0])
	case strings.HasPrefix(text, "/--"):
		return `this comment has no closing "--/"`
	case r == '/':
		return `a comment starts with "--", or stands between "/--" and "--/"`
	case isDigit(text[0]):
		return "real numbers are a feature of nuXmv; only finite types can be checked"
	case r == 0:
		return "this is no text file: it holds a NUL byte"
	case r == '\x1b':
		return "this is a terminal's colour code: save the model as plain text"
	case r == '−' || unicode.Is(unicode.Pd, r):
		return fmt.Sprintf(`%q (%U) is a typographic dash: write "-", or "--" to start a comment`, r, r)
	case unicode.In(r, unicode.Pi, unicode.Pf) || r == '„':
		return fmt.Sprintf("%q (%U) is a typographic quote, which SMV does not have", r, r)
	case lookalikes[r] != "":
		return fmt.Sprintf("SMV writes %q as %q", string(r), lookalikes[r])
	case unicode.IsLetter(r):
		return fmt.Sprintf("%q (%U) cannot be part of a name: only the letters A to Z and a to z can", r, r)
	}
	return fmt.Sprintf("unexpected character %q (%U)", r, r)
}
