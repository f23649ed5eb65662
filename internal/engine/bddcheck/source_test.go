package bddcheck

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/evidence/counterexample"
	"unroll/internal/front/smv"
	"unroll/variants"
)

var allRings = flag.Bool("all-rings", false, "also check the larger known rings")

func load(t testing.TB, source string) *model.Model {
	t.Helper()
	m, err := smv.Load(t.Context(), smv.File{Name: "test.smv", Data: []byte(source)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// verdicts decides every property, and replays each counterexample on the source.
func verdicts(t testing.TB, m *model.Model) string {
	t.Helper()
	var words []string
	for i, outcome := range checkAll(t, m, 0) {
		if outcome.Verdict == decision.False {
			if _, err := counterexample.FromPath(m, m.Properties[i], outcome.Path); err != nil {
				t.Errorf("%s: %v", m.Properties[i].Text, err)
			}
		}
		words = append(words, outcome.Verdict.String())
	}
	return strings.Join(words, " ")
}

func loadRing(t testing.TB, ring variants.Ring) *model.Model {
	t.Helper()
	source, err := ring.Model()
	if err != nil {
		t.Fatal(err)
	}
	return load(t, source)
}

func TestKnownRings(t *testing.T) {
	table, err := os.ReadFile("../../../../shared/ring/expected.tsv")
	if err != nil {
		t.Skip("the known answers are not here")
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Fields(line)
		ring := variants.Ring{Variant: variants.Variant(fields[0]), Fault: variants.Fault(strings.TrimPrefix(fields[3], "-"))}
		if ring.Nodes, _ = strconv.Atoi(fields[1]); !*allRings && (ring.Nodes > 4 || ring.Nodes == 4 && fields[2] != "3,0,3,0") {
			continue
		}
		for item := range strings.SplitSeq(fields[2], ",") {
			if uid, err := strconv.Atoi(item); err == nil {
				ring.UIDs = append(ring.UIDs, uid)
			}
		}
		m := loadRing(t, ring)
		space, err := Measure(t.Context(), m, 0)
		if got := fmt.Sprint(verdicts(t, m), " ", space.States, " ", space.Diameter); err != nil || got != strings.Join(fields[4:], " ") {
			t.Errorf("%s: got %s, %v", line, got, err)
		}
	}
}

// counter never finishes its search, and has a violation three steps deep.
const counter = `MODULE main
VAR n : unsigned word[60]; small : boolean;
ASSIGN
  init(n) := 0ud60_0;
  next(n) := n + 0ud60_1;
  init(small) := TRUE;
  next(small) := small & n != 0ud60_2;
INVARSPEC n[59:59] = 0ud1_0
INVARSPEC small
CTLSPEC AG small
`

func TestEasyPropertiesPassAHardOne(t *testing.T) {
	m := load(t, counter)
	machines, hard := poolFor(t, m, 0), make(chan error)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, err := machines.check(ctx, m.Properties[0])
		hard <- err
	}()
	time.Sleep(10 * time.Millisecond)
	for i, p := range m.Properties[1:] {
		if got, err := machines.check(t.Context(), p); err != nil || got.Verdict != decision.False || got.Depth != 3 {
			t.Errorf("%s: got %+v, %v", p.Text, got, err)
		}
		if i == 0 {
			cancel()
			if err := <-hard; !errors.Is(err, context.Canceled) {
				t.Errorf("the hard property ended with %v", err)
			}
		}
	}
	cancel()
}

func TestCancelledCallsLeaveSoundWorkBehind(t *testing.T) {
	m := loadRing(t, variants.Ring{Variant: variants.Extra, Nodes: 4, Fault: variants.KeepSmaller})
	machines := poolFor(t, m, 0)
	for limit := 100 * time.Microsecond; ; limit += limit / 2 {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		got, err := machines.check(ctx, m.Properties[2])
		cancel()
		if err == nil {
			if _, err := counterexample.FromPath(m, m.Properties[2], got.Path); err != nil {
				t.Error(err)
			}
			break
		}
	}
	if got, err := machines.check(t.Context(), m.Properties[0]); err != nil || got.Verdict != decision.True {
		t.Errorf("elected: got %+v, %v", got, err)
	}
}

func TestGivesUpAtTheMemoryLimit(t *testing.T) {
	m := loadRing(t, variants.Ring{Variant: variants.Extra, Nodes: 7})
	for _, got := range checkAll(t, m, 2<<20) {
		if got.Verdict != decision.Unknown || got.Reason.Cause != decision.BDDsTooLarge {
			t.Errorf("got %+v", got)
		}
	}
}

func TestSmallModels(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"a product needs cut points": {`
			VAR a : unsigned word[12]; b : unsigned word[12]; p : unsigned word[12];
			ASSIGN init(a) := 0ud12_1; init(b) := 0ud12_3; init(p) := 0ud12_0;
			  next(a) := a < 0ud12_40 ? a + 0ud12_1 : a; next(b) := b < 0ud12_50 ? b + 0ud12_1 : b; next(p) := a * b;
			INVARSPEC p <= 0ud12_2000  INVARSPEC p != 0ud12_2000  CTLSPEC AF AG p = a * b`, "true false true"},
		"a loop closes outside the cone": {`
			VAR wait : boolean; clock : 0..6;
			ASSIGN init(clock) := 0; next(clock) := (clock + 1) mod 7;
			CTLSPEC AF !wait  LTLSPEC F G wait`, "false false"},
		"a loop of the cone never closes, but another does": {`
			IVAR hold : boolean;
			VAR wait : boolean; clock : unsigned word[15];
			ASSIGN init(clock) := 0ud15_0; next(clock) := hold ? clock : clock + 0ud15_1;
			CTLSPEC AF !wait`, "false"},
		"a formula on steps has its step": {`FROZENVAR v : boolean; LTLSPEC G !next(v)`, "false"},
		"only LTL honours compassion": {`
			VAR ask : boolean; get : boolean;
			FAIRNESS ask  COMPASSION (ask, get)
			LTLSPEC G F get  CTLSPEC AG AF get`, "true false"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := verdicts(t, load(t, "MODULE main "+c.source)); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func BenchmarkRing(b *testing.B) {
	m := loadRing(b, variants.Ring{Variant: variants.Extra, Nodes: 8, UIDs: []int{0, 4, 2, 6, 1, 5, 3, 7}})
	for b.Loop() {
		checkAll(b, m, 0)
	}
}
