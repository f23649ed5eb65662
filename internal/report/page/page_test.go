package page

import (
	"strconv"
	"strings"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
	"unroll/internal/report/ring"
	"unroll/internal/report/story"
)

const markup = `</script><img src=x onerror="document.title='broken'"><!--`

// storyOf builds a story from a line of names and a line of values for each state.
func storyOf(names, moved string, loop int, states ...string) *story.Story {
	t := &trace.Trace{Moved: strings.Fields(moved), Loop: loop}
	for _, name := range strings.Fields(names) {
		t.StateVariables = append(t.StateVariables, trace.Variable{Name: name})
	}
	for _, state := range states {
		var row []trace.Value
		for _, text := range strings.Fields(state) {
			row = append(row, trace.Value{Text: text})
		}
		t.States = append(t.States, row)
	}
	narrator, _ := story.NewNarrator(&model.Model{}, nil)
	return narrator.Plain("name", "title", t)
}

func pageOf(s *story.Story, processes ...string) Page {
	m := &model.Model{System: &model.System{}}
	for _, name := range processes {
		m.Processes = append(m.Processes, model.Process{Name: name})
	}
	return Page{Run: &result.Run{Model: m}, Stories: []*story.Story{s}}
}

func lasso() Page {
	s := storyOf("<script> p.x", "p q p", 1, "a 0", "a 1", "b 1")
	s.Property = &model.Property{Name: markup, Text: markup}
	s.Title, s.Failure, s.Fairness = markup, &story.Note{Step: 2, Text: "fails: " + markup}, []story.Note{{Step: 3, Text: "p.running"}}
	p := pageOf(s, "main", "p", "q")
	p.Title = markup
	p.Run.Properties = []*result.Property{{Property: s.Property, Verdict: decision.False}}
	p.Run.Warnings = []model.Warning{{Code: "code", Message: markup}}
	return p
}

func TestInBrowser(t *testing.T) {
	b := newBrowser(t)
	checks := []func(*browser){stepsThroughALasso, namesAreOnlyText, filterNarrowsTheSignals, ringFollowsTheStep, longTraceIsWindowed}
	for _, check := range checks {
		check(b)
	}
	if n := b.events["Runtime.exceptionThrown"] + b.events["Log.entryAdded"]; n > 0 {
		t.Errorf("the browser complained %d times", n)
	}
	if n := b.events["Network.requestWillBeSent"]; n != len(checks) {
		t.Errorf("%d requests for %d pages", n, len(checks))
	}
}

func stepsThroughALasso(b *browser) {
	b.open(lasso())
	b.see("#lanes th", "pprocess|qprocess")
	b.see("#signals .changed", "b|a|1")
	b.see("#timeline thead .loop", "1|2|3")
	b.press("ArrowLeft", "ArrowRight")
	b.see("#now p", "Step 1 of 3: p moves|The loop starts here.|p.x\u00a0=\u00a01")
	b.press("ArrowRight")
	b.see("#lanes .current, #signals .current", "|●|b|1")
	b.press("ArrowRight")
	b.see("#now .loop, #now .fair", "Back in the state of step 1.|Fairness is met: p.running")
	b.press("ArrowRight")
	b.see("#position", "Step 2 of 3")
	for key, step := range map[string]string{"Home": "0", "l": "1", "F": "2", "End": "3"} {
		b.press(key)
		b.see("#timeline thead .current", step)
	}
}

func namesAreOnlyText(b *browser) {
	b.open(lasso())
	b.press("f")
	b.see("#signals th", "<script>|p.x")
	b.see("title", markup+" · unroll")
	b.see("#verdicts strong, #title, #now .failure", markup+"|"+markup+"|Fails: "+markup)
	if got := b.evaluate("`${document.scripts.length} scripts, ${document.images.length} images`"); got != "2 scripts, 0 images" {
		b.t.Errorf("the page has %v", got)
	}
}

func filterNarrowsTheSignals(b *browser) {
	b.open(lasso())
	b.press("/", "P", "*", "x", "Enter", "ArrowRight")
	b.see("#signals th, #count, #position", "Step 1 of 3|1 of 2 signals|p.x")
}

func ringFollowsTheStep(b *browser) {
	names := "node0.state node0.relay node0.vid node0.id2 q0.value node1.state node1.relay node1.vid node1.id2 q1.value"
	p := pageOf(storyOf(names, "node0", trace.NoLoop, "0 FALSE 7 0 8 0 TRUE 3 0 8", "2 FALSE 7 0 8 0 TRUE 3 0 7"), "node0", "node1")
	p.Ring = &ring.Layout{Variant: "extra", Size: 2, Empty: 8}
	b.open(p)
	b.see("#ring .message, #ring .relay text", "node1|relay|vid 3|UID 3")
	b.press("ArrowRight")
	b.see("#ring .message, #ring .mover text", "7|node0|active|vid 7|UID 7")
}

func longTraceIsWindowed(b *browser) {
	states := make([]string, 5000)
	for i := range states {
		states[i] = strconv.Itoa(i / 1000)
	}
	b.open(pageOf(storyOf("x", "", trace.NoLoop, states...)))
	b.press("End")
	b.see("#timeline .current", "4999|4")
	b.see("#timeline thead th:nth-child(2)", "4750")
}
