package compare

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"unroll/internal/core/model"
	"unroll/variants"
)

// paperLargest is the largest ring of each variant that the paper checked.
var paperLargest = map[variants.Variant]int{variants.General: 4, variants.Modified: 6, variants.Extra: 8}

// ringProperties are those of every ring's model, in its order.
var ringProperties = []*model.Property{{Index: 0, Name: "elected"}, {Index: 1, Name: "one_leader"}, {Index: 2, Name: "max_uid"}}

// The sides, as tables name them.
const (
	satSide      = "SAT"
	bddSide      = "BDD"
	noLemmasSide = "no-lemmas"
	nusmvSide    = "NuSMV"
)

// Experiment says which sides check the rings. There are always a SAT and a BDD side.
type Experiment struct {
	// NoLemmas keeps the ring's lemma file from the SAT side. No other side has it.
	NoLemmas bool
	further  []string
}

// NewExperiment returns the experiment with the named further sides: no-lemmas and nusmv.
func NewExperiment(noLemmas bool, further []string) (Experiment, error) {
	e := Experiment{NoLemmas: noLemmas}
	for _, given := range further {
		name, known := map[string]string{"no-lemmas": noLemmasSide, "nusmv": nusmvSide}[strings.ToLower(given)]
		switch {
		case !known:
			return e, fmt.Errorf("--also: there is no side %q; choose no-lemmas or nusmv", given)
		case name == noLemmasSide && noLemmas:
			return e, errors.New("give --no-lemmas or --also no-lemmas, not both")
		case name == nusmvSide:
			if _, err := exec.LookPath(nusmvProgram); err != nil {
				return e, fmt.Errorf("--also nusmv needs %s, which is not on PATH", nusmvProgram)
			}
		}
		if !slices.Contains(e.further, name) {
			e.further = append(e.further, name)
		}
	}
	return e, nil
}

func (e Experiment) sideNames() []string { return append([]string{satSide, bddSide}, e.further...) }

// RingRow is the comparison on one ring.
type RingRow struct {
	Ring variants.Ring
	// Lemmas is set if the SAT side had the ring's lemma file.
	Lemmas bool
	Comparison
}

func (row RingRow) usedLemmas(side string) bool { return row.Lemmas && side == satSide }

// Rings compares the sides on each ring, and calls report with each row as it finishes. The
// rings of a variant come in ascending size, and a side that runs out skips the rest of them.
func (r Runner) Rings(ctx context.Context, e Experiment, rings []variants.Ring, report func(RingRow) error) ([]RingRow, error) {
	var rows []RingRow
	for _, ring := range rings {
		source, err := ring.Model()
		if err != nil || ctx.Err() != nil {
			return rows, err
		}
		var smaller, sides []namedSide
		if len(rows) > 0 && rows[len(rows)-1].Ring.Variant == ring.Variant {
			smaller = rows[len(rows)-1].sides()
		}
		row := RingRow{Ring: ring, Lemmas: !e.NoLemmas}
		for i, name := range e.sideNames() {
			side := Side{Status: Skipped, Reason: "it did not finish a smaller ring"}
			if smaller == nil || smaller[i].Status == Finished {
				side = r.ringSide(ctx, row, name, []byte(source))
			}
			sides = append(sides, namedSide{name, side})
		}
		row.Comparison = Comparison{Properties: ringProperties, SAT: sides[0].Side, BDD: sides[1].Side, further: sides[2:]}
		rows = append(rows, row)
		if err := report(row); err != nil {
			return rows, err
		}
	}
	return rows, nil
}

func (r Runner) ringSide(ctx context.Context, row RingRow, name string, source []byte) Side {
	ring := row.Ring
	r.Progress(fmt.Sprintf("%s, %d nodes: running the %s side", ring.Variant, ring.Nodes, name))
	switch name {
	case bddSide:
		return r.run(ctx, source, "check", "-", "--engine", "bdd")
	case nusmvSide:
		return r.runNuSMV(ctx, source)
	}
	command := []string{"ring", "--engine", "sat", "--variant", string(ring.Variant), "-n", strconv.Itoa(ring.Nodes), "--uids", uidsText(ring)}
	if !row.usedLemmas(name) {
		command = append(command, "--no-lemmas")
	}
	return r.run(ctx, nil, command...)
}

func uidsText(ring variants.Ring) string {
	if ring.UIDs == nil {
		return "any"
	}
	items := make([]string, len(ring.UIDs))
	for i, uid := range ring.UIDs {
		items[i] = strconv.Itoa(uid)
	}
	return strings.Join(items, ",")
}

// Agreement is Differ if any two sides differ on a property, and otherwise Agree if the SAT
// and BDD sides agree on all.
func (c *Comparison) Agreement() Agreement {
	switch {
	case slices.ContainsFunc(c.Properties, c.disputed):
		return Differ
	case c.Count(Undecided) > 0:
		return Undecided
	}
	return Agree
}

func (c *Comparison) disputed(p *model.Property) bool {
	sides := c.sides()
	return slices.ContainsFunc(sides, func(a namedSide) bool {
		return slices.ContainsFunc(sides, func(b namedSide) bool { return agreement(a.answer(p.Index), b.answer(p.Index)) == Differ })
	})
}

// namedSide is a side with its name in tables.
type namedSide struct {
	name string
	Side
}

func (c *Comparison) sides() []namedSide {
	return append([]namedSide{{satSide, c.SAT}, {bddSide, c.BDD}}, c.further...)
}
