package listing_test

import (
	"strings"
	"testing"

	"unroll/internal/core/model"
	"unroll/internal/front/smv"
)

func load(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := smv.Load(t.Context(), smv.File{Name: "m.smv", Data: []byte(text)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const declarations = `MODULE main VAR a : boolean; b : boolean; n : 0..3; w : word[4]; s : signed word[4]; r : array 0..3 of boolean;
`

// The right sides are what NuSMV 2.7.0 prints.
func TestFormulas(t *testing.T) {
	for spec, want := range map[string]string{
		"SPEC a & b & a | b -> a xor b":                  "((((a & b) & a) | b) -> (a xor b))",
		"SPEC AG EF !!a":                                 "AG (EF !(!a))",
		"SPEC !AG n = 1 & E[a U AX b]":                   "(!(AG n = 1) & E [ a U (AX b) ] )",
		"SPEC A[a BU 1..02 b] | EBF 0..3 ABG 1..2 a":     "(A [ a BU 1..2 b ]  | EBF 0..3 (ABG 1..2 a))",
		"COMPUTE MAX[a, AG b]":                           "MAX [ a , (AG b) ] ",
		"LTLSPEC G F a U Y b":                            "(( G ( F a)) U ( Y b))",
		"LTLSPEC (a V b) T a":                            "!(!(!(!a U !b)) S !a)",
		"LTLSPEC !G[1,2] X a & (a U[0,3] b)":             "(! G [1,2]  X a & ((a) U [0,3] (b)))",
		"INVARSPEC n - 1 - n * 2 mod 3 = -(-004)":        "(n - 1) - n * 2 mod 3 = -(-4)",
		"INVARSPEC (n mod 2) * 2 in {1, {2}, 3}":         "(n mod 2) * 2 in (1 union 2) union 3",
		"PSLSPEC always (a -> next! (n == 1 until_ b))":  "always ((a -> next! ((n = 1 until_ b))))",
		"PSLSPEC {a;b;a[*];[+]} |=> {{a}|{b}}!":          "({{a}; {{b}; {{{a}[*]}; {[+]}}}} |=> {{a} | {b}}!)",
		"PSLSPEC {{a;b};a[->]}(b ^ a)":                   "({{{a}; {b}}; {a[->]}} |-> (b ^ a)!)",
		"PSLSPEC forall i in {0:1, 3} : X[2](r[i])":      "( forall i in {3, 0:1} : X [2] (r[i]) )",
		"PSLSPEC next_event_a(a)[1:2](X b) && never {a}": "(next_event_a (a) [1:2] (X(b)) & never {a})",
		"INVARSPEC n in -1..2":                           "n in (-1 .. 2)",
		"INVARSPEC abs(n - 1) < max(n, min(1, 2))":       " (n - 1 >= 0 ? n - 1 : -(n - 1))  <  (n <  (1 < 2 ? 1 : 2)  ?  (1 < 2 ? 1 : 2)  : n) ",
		"INVARSPEC case a : b; TRUE : r[n]; esac":        "case\na : b;\nTRUE : r[n];\nesac",
		"INVARSPEC (!w)[1:0] :: 0b_01 = 0h_f":            "(!w)[1 : 0] :: 0ud2_1 = 0ud4_15",
		"INVARSPEC -0sb4_1111 < -0sd4_2 + s":             "- -0sd4_1 < -0sd4_2 + s",
		"INVARSPEC extend(w, 1) = resize(w, 5)":          "extend(w , 1) = resize(w, 5)",
		"INVARSPEC count(a, next(b)) -- why\n= toint(a)": "count(a, next(b)) = toint(a)",
	} {
		if got := load(t, declarations+spec).Properties[0].NuSMVText(); got != want {
			t.Errorf("%s:\n got %q\nwant %q", spec, got, want)
		}
	}
}

func TestAFormulaTooLongToExpandKeepsItsText(t *testing.T) {
	formula := strings.Repeat("abs(", 40) + strings.Repeat("n", 1000) + strings.Repeat(")", 40) + " < 4"
	m := load(t, "MODULE main VAR "+strings.Repeat("n", 1000)+" : 0..3; INVARSPEC "+formula)
	if got := m.Properties[0].NuSMVText(); got != formula {
		t.Errorf("got %d bytes", len(got))
	}
}

func TestConeSizes(t *testing.T) {
	const flags = "MODULE main VAR a : boolean; b : boolean; c : boolean; d : boolean; one : 1..1;\n"
	for text, want := range map[string]int{
		"INVARSPEC one = 1": 0,
		"ASSIGN next(a) := b; init(b) := c; INVARSPEC a":                      3,
		"ASSIGN next(b) := a; INVARSPEC a":                                    1,
		"INIT a & b TRANS (next(a) | c) & d INVARSPEC a":                      2,
		"DEFINE both := a & b; INIT both INVARSPEC a":                         2,
		"FAIRNESS a | b ASSIGN b := c; INVARSPEC a & d":                       4,
		"VAR p : process m(a); INVARSPEC a MODULE m(x) ASSIGN next(x) := !x;": 2,
	} {
		m := load(t, flags+text)
		for range 2 {
			if got := m.Listing.ConeSize(m.Properties[0]); got != want {
				t.Errorf("%s: got %d, want %d", text, got, want)
			}
		}
	}
}

func TestOrderOfSymbols(t *testing.T) {
	m := load(t, `MODULE m VAR z : {up, down}; DEFINE z1 := z; z2 := z;
		MODULE main DEFINE a := 1; b := 2; VAR one : 3..3; p : process m; q : process m; DEFINE c := 3; t := [4, 5];`)
	var names []string
	for _, symbol := range m.Listing.Symbols() {
		names = append(names, symbol.Name+strings.Join(append([]string{""}, symbol.Values...), ":"))
	}
	const want = "p.z:up:down q.z:up:down _process_selector_:main:q:p b a t[0] t[1] c p.z2 p.z1 q.z2 q.z1 one running q.running p.running"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("got %s", got)
	}
}
