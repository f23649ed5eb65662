package compare

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"

	"unroll/variants"
)

const (
	panelWidth, panelHeight = 480, 320
	legendLineHeight        = 20
)

// panel is one of the paper's four figures.
type panel struct {
	title string
	value func(*Usage) float64
}

var panels = []panel{
	{"Time (s)", func(u *Usage) float64 { return u.Seconds }},
	{"Page faults", func(u *Usage) float64 { return float64(u.PageFaults) }},
	{"Peak virtual memory (MB)", func(u *Usage) float64 { return megabytes(u.VirtualBytes) }},
	{"Peak resident memory (MB)", func(u *Usage) float64 { return megabytes(u.ResidentBytes) }},
}

// colours stay apart for colour-blind readers.
var colours = map[variants.Variant]drawing.Color{
	variants.General:  {R: 0xD5, G: 0x5E, A: 0xFF},
	variants.Modified: {G: 0x9E, B: 0x73, A: 0xFF},
	variants.Extra:    {G: 0x72, B: 0xB2, A: 0xFF},
}

// look is how a side is drawn. The colour is the variant's.
type look struct {
	label  string
	dashes []float64
}

func lookOf(row RingRow, side string) look {
	switch {
	case side == bddSide:
		return look{"BDD", []float64{5, 4}}
	case side == nusmvSide:
		return look{"NuSMV -dynamic", []float64{2, 4}}
	case row.usedLemmas(side):
		return look{"SAT with lemmas", nil}
	}
	return look{"SAT without lemmas", []float64{14, 4}}
}

// curve is one side on the rings of one variant.
type curve struct {
	variant variants.Variant
	side    string
	look
	nodes []int
	usage []*Usage
}

func (c *curve) style() chartdraw.Style {
	colour := colours[c.variant]
	return chartdraw.Style{StrokeColor: colour, StrokeWidth: 2, StrokeDashArray: c.dashes, DotColor: colour, DotWidth: 3}
}

// curvesOf has a point for each run that finished: the cost of any other is only a lower bound.
func curvesOf(rows []RingRow) []*curve {
	var curves []*curve
	for _, row := range rows {
		for _, side := range row.sides() {
			at := slices.IndexFunc(curves, func(c *curve) bool { return c.variant == row.Ring.Variant && c.side == side.name })
			if at < 0 {
				at, curves = len(curves), append(curves, &curve{variant: row.Ring.Variant, side: side.name, look: lookOf(row, side.name)})
			}
			if c := curves[at]; side.Status == Finished {
				c.nodes, c.usage = append(c.nodes, row.Ring.Nodes), append(c.usage, side.Usage)
			}
		}
	}
	return curves
}

// WritePlot draws the four figures against ring size, on a log scale, as one SVG image.
func WritePlot(w io.Writer, rows []RingRow) error {
	if len(rows) == 0 {
		return errors.New("no ring was run, so there is nothing to plot")
	}
	sides := len(rows[0].sides())
	legendHeight := (sides+2)*legendLineHeight + 4
	curves, width, height := curvesOf(rows), 2*panelWidth, 2*panelHeight+legendHeight
	var image bytes.Buffer
	fmt.Fprintf(&image, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", width, height)
	image.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	place := func(x, y, width, height int, draw func(io.Writer) error) error {
		fmt.Fprintf(&image, `<svg x="%d" y="%d" width="%d" height="%d">`, x, y, width, height)
		defer image.WriteString("</svg>\n")
		return draw(&image)
	}
	err := place(0, 2*panelHeight, width, legendHeight, func(w io.Writer) error { return drawLegend(w, curves, sides, legendHeight) })
	for i, p := range panels {
		err = errors.Join(err, place(i%2*panelWidth, i/2*panelHeight, panelWidth, panelHeight, func(w io.Writer) error {
			return p.chart(rows, curves).Render(chartdraw.SVG, w)
		}))
	}
	if err != nil {
		return err
	}
	_, err = w.Write(append(image.Bytes(), "</svg>\n"...))
	return err
}

func (p panel) chart(rows []RingRow, curves []*curve) chartdraw.Chart {
	chart := chartdraw.Chart{
		Title: p.title, TitleStyle: chartdraw.Style{FontStyle: chartdraw.FontStyle{FontSize: 12}},
		Width: panelWidth, Height: panelHeight,
		Background:     chartdraw.Style{Padding: chartdraw.Box{Top: 40, Left: 20, Right: 20, Bottom: 10}},
		XAxis:          sizeAxis(rows),
		YAxisSecondary: chartdraw.YAxis{Style: chartdraw.Hidden()},
	}
	var exponents []float64
	for _, c := range curves {
		series := chartdraw.ContinuousSeries{Style: c.style()}
		for i, usage := range c.usage {
			if value := p.value(usage); value > 0 {
				series.XValues, series.YValues = append(series.XValues, float64(c.nodes[i])), append(series.YValues, math.Log10(value))
			}
		}
		if series.XValues != nil {
			chart.Series, exponents = append(chart.Series, series), append(exponents, series.YValues...)
		}
	}
	if exponents == nil {
		// The library draws no axes without a series.
		exponents, chart.Title = []float64{0}, p.title+": no figures"
		chart.Series = []chartdraw.Series{chartdraw.ContinuousSeries{XValues: []float64{float64(rows[0].Ring.Nodes)}, YValues: exponents}}
	}
	chart.YAxis = logAxis(slices.Min(exponents), slices.Max(exponents))
	return chart
}

func sizeAxis(rows []RingRow) chartdraw.XAxis {
	least, most := rows[0].Ring.Nodes, rows[0].Ring.Nodes
	for _, row := range rows {
		least, most = min(least, row.Ring.Nodes), max(most, row.Ring.Nodes)
	}
	// The unlabelled ticks at the ends keep the points off the frame.
	axis := chartdraw.XAxis{Name: "nodes", Ticks: []chartdraw.Tick{{Value: float64(least) - 0.3}}}
	for nodes := least; nodes <= most; nodes += 1 + (most-least)/12 {
		axis.Ticks = append(axis.Ticks, chartdraw.Tick{Value: float64(nodes), Label: strconv.Itoa(nodes)})
	}
	axis.Ticks = append(axis.Ticks, chartdraw.Tick{Value: float64(most) + 0.3})
	return axis
}

// logAxis labels values that are exponents, and spans the round numbers next to least and most.
func logAxis(least, most float64) chartdraw.YAxis {
	grid := chartdraw.Style{StrokeColor: drawing.Color{R: 0xDD, G: 0xDD, B: 0xDD, A: 0xFF}, StrokeWidth: 1}
	axis, multiples := chartdraw.YAxis{GridMajorStyle: grid, GridMinorStyle: grid}, []float64{1}
	if most-least < 3 {
		multiples = []float64{1, 2, 5}
	}
	for exponent := int(math.Floor(least)); ; exponent++ {
		for _, multiple := range multiples {
			value := multiple * math.Pow10(exponent)
			tick := chartdraw.Tick{Value: math.Log10(value), Label: strconv.FormatFloat(value, 'f', max(0, -exponent), 64)}
			if tick.Value <= least {
				axis.Ticks = nil
			}
			if axis.Ticks = append(axis.Ticks, tick); tick.Value > most && len(axis.Ticks) > 1 {
				return axis
			}
		}
	}
}

// drawLegend gives each variant a column.
func drawLegend(w io.Writer, curves []*curve, sides, height int) error {
	const columnWidth, lineHeight, sampleWidth = 300, legendLineHeight, 50
	canvas := chartdraw.SVG(2*panelWidth, height)
	write := func(text string, x, line int) {
		canvas.ResetStyle()
		canvas.SetFont(chartdraw.GetDefaultFont())
		canvas.SetFontSize(10)
		canvas.SetFontColor(chartdraw.DefaultTextColor)
		canvas.Text(text, x, (line+1)*lineHeight+4)
	}
	for i, c := range curves {
		x, line := 40+i/sides*columnWidth, i%sides
		c.style().GetStrokeOptions().WriteDrawingOptionsToRenderer(canvas)
		canvas.MoveTo(x, (line+1)*lineHeight)
		canvas.LineTo(x+sampleWidth, (line+1)*lineHeight)
		canvas.Stroke()
		write(fmt.Sprintf("%s, %s", c.variant, c.label), x+sampleWidth+8, line)
		if line == 0 {
			write(fmt.Sprintf("largest in the paper: %d nodes", paperLargest[c.variant]), x+sampleWidth+8, sides)
		}
	}
	return canvas.Save(w)
}
