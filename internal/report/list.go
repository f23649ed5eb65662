package report

import (
	"strconv"

	"unroll/internal/core/model"
	"unroll/internal/report/console"
	"unroll/internal/report/jsonform"
	"unroll/internal/report/story"
)

const noProperties = "The model has no properties.\n"

// List prints properties without checking them.
func List(c *console.Console, properties []*model.Property, asJSON bool) error {
	if asJSON {
		return jsonform.List(c.Out, properties)
	}
	if len(properties) == 0 {
		return c.Out.Print(noProperties)
	}
	columns := []console.Column{{Title: "#", Right: true}, {Title: "name"}, {Title: "kind"}, {Title: "property", Wraps: true}}
	rows := make([][]console.Cell, len(properties))
	for i, p := range properties {
		rows[i] = console.Cells(strconv.Itoa(p.Index), p.Name, string(p.Kind), story.Formula(p))
	}
	return c.Out.Print(c.Out.Table(columns, rows))
}
