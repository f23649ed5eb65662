package proof

import (
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Formulas are signals cut loose from their system: a small circuit of their own
// whose leaves carry the names of latches and inputs.
type Formulas struct {
	Graph *aig.Graph
	Names map[aig.Node]string
	Roots []aig.Lit
}

// Capture copies signals out of sys.
func Capture(sys *model.System, signals []aig.Lit) Formulas {
	f := Formulas{Graph: aig.New(), Names: map[aig.Node]string{}}
	index := sys.Index()
	f.Roots = aig.NewCopier(sys.Graph, f.Graph, func(n aig.Node) aig.Lit {
		leaf := f.Graph.NewLeaf()
		if i, ok := index.Latch(n); ok {
			f.Names[leaf.Node()] = sys.Latches[i].Name
		} else if i, ok := index.Input(n); ok {
			f.Names[leaf.Node()] = sys.Inputs[i].Name
		}
		return leaf
	}).CopyAll(signals)
	return f
}

// Bind builds the formulas in sys.Graph. It fails if sys lacks one of their names.
func (f Formulas) Bind(sys *model.System) ([]aig.Lit, error) {
	if len(f.Roots) == 0 {
		return nil, nil
	}
	leaves := make(map[string]aig.Lit, len(sys.Latches)+len(sys.Inputs))
	for _, latch := range sys.Latches {
		leaves[latch.Name] = latch.Lit
	}
	for _, input := range sys.Inputs {
		leaves[input.Name] = input.Lit
	}
	var missing error
	signals := aig.NewCopier(f.Graph, sys.Graph, func(n aig.Node) aig.Lit {
		leaf, ok := leaves[f.Names[n]]
		if !ok {
			missing = fmt.Errorf("the model has no bit named %q", f.Names[n])
		}
		return leaf
	}).CopyAll(f.Roots)
	if missing != nil {
		return nil, missing
	}
	return signals, nil
}

// BindAll builds the formulas of all the steps in sys.Graph.
func BindAll(steps []Step, sys *model.System) ([]aig.Lit, error) {
	var all []aig.Lit
	for _, step := range steps {
		signals, err := step.Formulas.Bind(sys)
		if err != nil {
			return nil, err
		}
		all = append(all, signals...)
	}
	return all, nil
}
