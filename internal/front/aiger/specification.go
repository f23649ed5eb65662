package aiger

import "unroll/internal/core/model"

// specification is a property in the file's own literals.
type specification struct {
	kind model.Kind
	// entry is the section's letter and the position in it, such as b2.
	entry  string
	symbol string
	atoms  []Literal
}

// specifications lists the properties in the order of model.Model.Properties.
func (f *File) specifications() []specification {
	var specs []specification
	bad, letter := f.badStates()
	for i, signal := range bad {
		specs = append(specs, specification{model.Bad, entryName(letter, i), signal.Symbol, []Literal{signal.Literal ^ 1}})
	}
	for i, justice := range f.Justice {
		atoms := justice.Conditions
		if len(atoms) == 0 {
			atoms = []Literal{1} // any fair path breaks the property
		}
		specs = append(specs, specification{model.Justice, entryName('j', i), justice.Symbol, atoms})
	}
	return specs
}
