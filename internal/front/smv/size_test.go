package smv_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"unroll/internal/front/smv"
)

// lines joins format with each number below count, and with its successor as the second argument.
func lines(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"%.0[2]s\n", i, "", i+1)
	}
	return text.String()
}

// generatedModel returns about so many bytes of what a generator writes: a ring of small
// controllers with a chain of DEFINEs through all of them, used before it is declared.
func generatedModel(size int) string {
	const unit = `VAR s%[1]d : {idle, busy, done}; n%[1]d : 0..9; w%[1]d : unsigned word[8];
DEFINE any%[1]d := any%[3]d | s%[1]d = done;
ASSIGN init(s%[1]d) := idle; init(n%[1]d) := 0;
next(s%[1]d) := case s%[1]d = idle : {idle, busy}; s%[1]d = busy : any%[3]d ? done : busy; s%[1]d = done : idle; esac;
next(n%[1]d) := case n%[1]d < 9 & s%[3]d = busy : n%[1]d + 1; TRUE : n%[3]d; esac;
next(w%[1]d) := w%[1]d + w%[3]d;
INVARSPEC s%[1]d = done -> n%[1]d != 7`
	count := size / len(lines(1, strings.ReplaceAll(unit, "d ", "d000 ")))
	return "MODULE main\n" + lines(count, unit) + fmt.Sprintf("DEFINE any%d := FALSE; s%[1]d := s0; n%[1]d := n0; w%[1]d := w0;", count)
}

func BenchmarkLoad(b *testing.B) {
	for _, size := range []int{500_000, 5_000_000} {
		text := generatedModel(size)
		b.Run(fmt.Sprint(size/1000, "kB"), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				load(b, text)
			}
		})
	}
}

// Each link is used twice, so expanding a chain would never end, and a small stack shows
// that no pass recurses along one.
func TestLongChainsAreSharedAndNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	const links = 3000
	for name, text := range map[string]string{
		"booleans":    "DEFINE " + lines(links, "d%[1]d := b ? d%[3]d : !d%[3]d;") + "d@ := x = 1; INVARSPEC d0 = next(d0)",
		"integers":    "DEFINE " + lines(links, "d%[1]d := b ? d%[3]d : 3 - d%[3]d;") + "d@ := 3 / max(x, 1); ASSIGN next(x) := d0;",
		"sets":        "DEFINE " + lines(links, "d%[1]d := b ? d%[3]d : {d%[3]d, x};") + "d@ := 0..2; ASSIGN next(x) := d0; INVARSPEC x in d0",
		"always":      lines(links, "VAR v%[1]d : 0..3; ASSIGN v%[1]d := b ? v%[3]d : 0;") + "DEFINE v@ := x; INVARSPEC v0 = next(v0)",
		"next values": lines(links, "VAR v%[1]d : 0..3; ASSIGN init(v%[1]d) := v%[3]d; next(v%[1]d) := next(v%[3]d);") + "DEFINE v@ := x;",
		"instances":   "VAR " + lines(links, "m%[1]d : link(m%[3]d.out);") + "m@ : link(b); INVARSPEC m0.out MODULE link(p) DEFINE out := p xor p;",
	} {
		t.Run(name, func(t *testing.T) {
			m := load(t, "MODULE main VAR b : boolean; x : 0..3;\n"+strings.ReplaceAll(text, "@", fmt.Sprint(links)))
			if m.Graph.Len() > 100*links {
				t.Errorf("%d nodes", m.Graph.Len())
			}
			replayResetPath(t, m)
		})
	}
}

func TestFaultsDeepInACircuitAreJudgedExactly(t *testing.T) {
	// Every link keeps d0 equal to x, but only the whole chain shows it.
	text := "MODULE main VAR x : boolean; y : boolean; b : array 0..199 of boolean; DEFINE " +
		lines(200, "d%[1]d := (d%[3]d xor b[%[1]d]) xor b[%[1]d];") + "d200 := x; ASSIGN next(y) := case d0 : y; %s : !y; esac;"
	load(t, fmt.Sprintf(text, "!x"))
	if _, err := tryLoad(t.Context(), fmt.Sprintf(text, "x")); err == nil || !strings.Contains(err.Error(), "when x = FALSE") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{strings.Repeat(" ", smv.MaxFileBytes), "the limit is 64 MB"},
		{"INVARSPEC " + strings.Repeat("(", 200_000), "levels of nesting"},
		{"INVARSPEC 0 = 1" + strings.Repeat(" + 1", 200_000), "levels of nesting"},
		{"VAR a : " + strings.Repeat("array 0..0 of ", 200_000), "levels of nesting"},
		{"VAR a : array 0..2000 of array 0..2000 of boolean;", "variables and array elements"},
		{"VAR a : array -1152921504606846976..1152921504606846976 of boolean;", "variables and array elements"},
		{"VAR a : array 0..99 of word[65536];", "bits in all variables"},
		{"VAR v : word[9000]; w : word[9000]; INVARSPEC v * w = w", "gates"},
		{"VAR w : word[65537];", "from 1 to 65536 bits"},
		{"VAR x : 0..2000000000; INVARSPEC x * x * x > 0", "the limit is 2^60"},
		{"VAR w : word[64]; INVARSPEC toint(w) > 0", "the limit is 2^60"},
		{"VAR a : m0; " + lines(40, "MODULE m%[1]d VAR a : m%[3]d; b : m%[3]d;") + "MODULE m40", "instances of modules"},
		{"VAR a : m0; " + lines(1500, "MODULE m%[1]d VAR a : m%[3]d;") + "MODULE m1500", "levels of modules"},
		{"VAR " + strings.Repeat("a", 5000) + " : boolean;", "characters in a full name"},
	} {
		if _, err := tryLoad(t.Context(), "MODULE main "+c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40s: got %.200v, want %q", c.text, err, c.want)
		}
	}
}
