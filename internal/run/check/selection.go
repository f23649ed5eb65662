package check

import (
	"fmt"
	"slices"
	"strconv"

	"unroll/internal/core/diag"
	"unroll/internal/core/model"
)

// Select returns the properties with the given names or indices, in declaration order.
// No selectors select all.
func Select(m *model.Model, selectors []string) ([]*model.Property, error) {
	if len(selectors) == 0 {
		return m.Properties, nil
	}
	for _, selector := range selectors {
		if !slices.ContainsFunc(m.Properties, func(p *model.Property) bool { return selects(m, selector, p) }) {
			return nil, noSuchProperty(m, selector)
		}
	}
	return slices.DeleteFunc(slices.Clone(m.Properties), func(p *model.Property) bool {
		return !slices.ContainsFunc(selectors, func(selector string) bool { return selects(m, selector, p) })
	}), nil
}

func selects(m *model.Model, selector string, p *model.Property) bool {
	if index, err := strconv.Atoi(selector); err == nil {
		return index == p.Index
	}
	return selector != "" && (selector == p.Name || (m.Format != model.SMV && selector == p.Text))
}

func noSuchProperty(m *model.Model, selector string) error {
	if len(m.Properties) == 0 {
		return fmt.Errorf("no property %q: the model has none", selector)
	}
	if _, err := strconv.Atoi(selector); err == nil {
		return fmt.Errorf("no property %s: the indices run from 0 to %d", selector, len(m.Properties)-1)
	}
	var names []string
	for _, p := range m.Properties {
		if p.Name != "" {
			names = append(names, p.Name)
		}
	}
	if hint := diag.DidYouMean(selector, names); hint != "" {
		return fmt.Errorf("no property %q%s", selector, hint)
	}
	return fmt.Errorf("no property %q; --list shows them", selector)
}
