package compare

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"unroll/internal/model"
	"unroll/variants"
)

// paperLargest is the largest ring of each variant that the paper checked.
var paperLargest = map[variants.Variant]int{variants.General: 4, variants.Modified: 6, variants.Extra: 8}

// ringProperties are those of every ring's model, in its order.
var ringProperties = []*model.Property{{Index: 0, Name: "elected"}, {Index: 1, Name: "one_leader"}, {Index: 2, Name: "max_uid"}}

// RingRow is the comparison on one ring.
type RingRow struct {
	Ring variants.Ring
	Comparison
}

// Rings compares the sides on each ring, and calls report with each row as it finishes. The
// rings of a variant come in ascending size, and a side that runs out skips the rest of them.
// The SAT side has the ring's lemma file; BDDs have no use for it.
func (r Runner) Rings(ctx context.Context, rings []variants.Ring, report func(RingRow) error) ([]RingRow, error) {
	var rows []RingRow
	for _, ring := range rings {
		source, err := ring.Model()
		if err != nil || ctx.Err() != nil {
			return rows, err
		}
		row, before := RingRow{Ring: ring, Comparison: Comparison{Properties: ringProperties}}, RingRow{}
		if len(rows) > 0 && rows[len(rows)-1].Ring.Variant == ring.Variant {
			before = rows[len(rows)-1]
		}
		run := func(name string, smaller Side, input string, command ...string) Side {
			if smaller.Status != "" && smaller.Status != Finished {
				return Side{Status: Skipped, Reason: "it did not finish a smaller ring"}
			}
			r.Progress(fmt.Sprintf("%s, %d nodes: running the %s side", ring.Variant, ring.Nodes, name))
			return r.run(ctx, []byte(input), command...)
		}
		row.SAT = run("SAT", before.SAT, "",
			"ring", "--engine", "sat", "--variant", string(ring.Variant), "-n", strconv.Itoa(ring.Nodes), "--uids", uidsText(ring))
		row.BDD = run("BDD", before.BDD, source, "check", "-", "--engine", "bdd")
		rows = append(rows, row)
		if err := report(row); err != nil {
			return rows, err
		}
	}
	return rows, nil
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

// Agreement is Differ if the sides differ on any property, and Agree if they agree on all.
func (c *Comparison) Agreement() Agreement {
	switch {
	case c.Count(Differ) > 0:
		return Differ
	case c.Count(Undecided) > 0:
		return Undecided
	}
	return Agree
}

// namedSide is a side with its name in tables.
type namedSide struct {
	name string
	Side
}

func (c *Comparison) sides() []namedSide { return []namedSide{{"SAT", c.SAT}, {"BDD", c.BDD}} }
