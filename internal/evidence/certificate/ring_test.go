package certificate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"unroll/internal/front/load"
	"unroll/variants"
)

func ringSource(t testing.TB, ring variants.Ring) load.File {
	t.Helper()
	text, err := ring.Model()
	if err != nil {
		t.Fatal(err)
	}
	return load.File{Name: "ring", Data: []byte(text)}
}

func ringCertificate(t testing.TB, ring variants.Ring) *Certificate {
	t.Helper()
	lemmas, _ := ring.Lemmas()
	m, err := load.Model(t.Context(), ringSource(t, ring), &load.File{Name: "lemmas", Data: []byte(lemmas)})
	if err != nil {
		t.Fatal(err)
	}
	return reread(t, runEngines(t, m, m.Properties, "induction", false))
}

func verifyRing(t testing.TB, c *Certificate, ring variants.Ring) string {
	t.Helper()
	v, err := NewVerifier(t.Context(), c, load.Options{}, ringSource(t, ring), nil)
	if err != nil {
		t.Fatal(err)
	}
	var statuses []string
	for _, p := range v.Model().Properties {
		f, err := v.Verify(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		statuses = append(statuses, string(f.Status))
	}
	return strings.Join(statuses, " ")
}

const (
	allVerified = "verified verified verified"
	allInvalid  = "invalid invalid invalid"
)

func TestEightNodeRing(t *testing.T) {
	ring := variants.Ring{Variant: variants.Extra, Nodes: 8}
	if got := verifyRing(t, ringCertificate(t, ring), ring); got != allVerified {
		t.Error(got)
	}
}

func TestRingCertificateIsRefused(t *testing.T) {
	ring := variants.Ring{Variant: variants.Extra, Nodes: 4}
	c := ringCertificate(t, ring)
	for fault, want := range map[variants.Fault]string{
		variants.NoFault: allVerified, variants.Unfair: "invalid verified verified",
		variants.KeepSmaller: allInvalid, variants.EarlyLeader: allInvalid, variants.NeverSurvive: allInvalid,
	} {
		if got := verifyRing(t, c, variants.Ring{Variant: ring.Variant, Nodes: ring.Nodes, Fault: fault}); got != want {
			t.Errorf("fault %q: got %s, want %s", fault, got, want)
		}
	}
	for i := range c.doc.Steps {
		s := &c.doc.Steps[i]
		s.Formulas = slices.DeleteFunc(s.Formulas, func(f formula) bool { return f.lemma == "control0" })
	}
	if got := verifyRing(t, c, ring); got != allInvalid {
		t.Errorf("without a needed lemma: %s", got)
	}
}

func BenchmarkVerifyRing(b *testing.B) {
	for _, nodes := range []int{8, 16} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			ring := variants.Ring{Variant: variants.Extra, Nodes: nodes}
			c := ringCertificate(b, ring)
			for b.Loop() {
				if got := verifyRing(b, c, ring); got != allVerified {
					b.Fatal(got)
				}
			}
		})
	}
}
