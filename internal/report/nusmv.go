package report

import (
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/report/nusmv"
	"unroll/internal/report/story"
)

// nusmvPrinter prints verdicts in a fixed order, since scripts count lines. Standard
// output gets only what NuSMV would print.
type nusmvPrinter struct {
	*Reporter
	lines nusmv.Printer
	// waiting are the properties still to print, and found the verdicts that came early.
	waiting []*model.Property
	found   map[int]*result.Property
}

func newNuSMVPrinter(r *Reporter, properties []*model.Property) *nusmvPrinter {
	return &nusmvPrinter{r, nusmv.Printer{Processes: r.model.Processes}, nusmv.Order(properties), map[int]*result.Property{}}
}

func (n *nusmvPrinter) verdict(p *result.Property) error {
	n.found[p.Index] = p
	for len(n.waiting) > 0 && n.found[n.waiting[0].Index] != nil {
		next := n.found[n.waiting[0].Index]
		n.waiting = n.waiting[1:]
		var counterexample *story.Story
		if next.Counterexample != nil {
			counterexample = n.narrator.WithDefines().Of(next)
		}
		if err := n.console.Out.Print(n.lines.Verdict(next, counterexample)); err != nil {
			return err
		}
	}
	return nil
}

func (n *nusmvPrinter) finish(run *result.Run) error {
	out := n.console.Err
	if len(run.Properties) == 0 {
		return out.Print(noProperties)
	}
	sections := []string{unknowns(out.Format, run.Properties)}
	if run.Lemmas != nil && len(run.Lemmas.Dropped) > 0 {
		sections = append(sections, lemmaList(out.Format, run.Lemmas))
	}
	for _, p := range run.Properties {
		if p.Explanation != nil {
			sections = append(sections, n.stepTable(out.Format, n.narrator.Of(p)))
		}
	}
	if run.Clash != nil {
		sections = append(sections, n.stepTable(out.Format, n.narrator.Clash(run.Clash)))
	}
	return printSections(out, sections...)
}

func (n *nusmvPrinter) simulation(s Simulation) error {
	return n.console.Out.Print(n.lines.Simulation(s.story(n.narrator.WithDefines())))
}
