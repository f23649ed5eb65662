package ring

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"unroll/internal/command"
	"unroll/internal/front/load"
	"unroll/internal/report/story"
	"unroll/variants"
)

func randomStories(t *testing.T, variant string, uids []int, seeds uint64) []*story.Story {
	t.Helper()
	text, err := variants.Ring{Variant: variants.Variant(variant), Nodes: len(uids), UIDs: uids}.Model()
	if err != nil {
		t.Fatal(err)
	}
	file, _ := load.Read(t.Context(), "-", strings.NewReader(text))
	m, err := load.Model(t.Context(), file, nil)
	if err != nil {
		t.Fatal(err)
	}
	narrator, _ := story.NewNarrator(m, nil)
	var stories []*story.Story
	for seed := range seeds {
		run, err := command.Simulate(t.Context(), m, command.Simulation{Steps: 300, Seed: seed, Memory: 1 << 30})
		if err != nil {
			t.Fatal(err)
		}
		stories = append(stories, narrator.Plain("", "", run.Trace))
	}
	return stories
}

var (
	sends    = regexp.MustCompile(`^(?:sends \w+ =|passes on) (\d+)$`)
	receives = regexp.MustCompile(`^(?:receives \w+ =|takes) (\d+)`)
)

// TestWordsAgreeWithTheAlgorithm plays the words on queues of its own: each node must be
// said to receive what its neighbour was said to send, in that order.
func TestWordsAgreeWithTheAlgorithm(t *testing.T) {
	uids := []int{7, 40, 0, 12}
	for variant := range phases {
		for _, s := range randomStories(t, variant, uids, 3) {
			run := (&Layout{Variant: variant, Size: len(uids), Empty: 41}).Retell(s)
			queues := make([][]string, len(uids))
			for i, step := range run.Steps[1:] {
				if moved := !slices.Equal(s.Trace.States[i], s.Trace.States[i+1]); step.Changed != moved {
					t.Fatalf("%s, step %d: %q, but a change is %v", variant, i+1, step.Action, moved)
				}
				if step.Changed && !play(queues, step, variant) {
					t.Fatalf("%s, step %d: %q with %v on the links", variant, i+1, step.Action, queues)
				}
			}
			var ends []string
			for _, node := range run.Steps[len(run.Steps)-1].Nodes {
				ends = append(ends, strings.Replace(string(node.Mode)+" "+node.VID, "relay "+node.VID, "relay", 1))
			}
			if slices.Sort(ends); strings.Join(ends, ", ") != "leader 40, relay, relay, relay" {
				t.Errorf("%s ends with %v", variant, ends)
			}
		}
	}
}

func play(queues [][]string, step Step, variant string) bool {
	in, out := step.Mover, (step.Mover+1)%len(queues)
	sent, received := sends.FindStringSubmatch(step.Action), receives.FindStringSubmatch(step.Action)
	if strings.HasPrefix(step.Action, "passes on") && variant != "modified" {
		received = sent
	}
	if received != nil {
		if len(queues[in]) == 0 || queues[in][0] != received[1] {
			return false
		}
		queues[in] = queues[in][1:]
	}
	if sent != nil {
		queues[out] = append(queues[out], sent[1])
	}
	// The general variant leaves id3 in its buffer until it has decided.
	shown := step.Links[out].Messages
	if variant == buffered && step.Nodes[out].phase == decide {
		shown = shown[1:]
	}
	return slices.Equal(shown, queues[out])
}

func TestOverflowNamesTheLostMessages(t *testing.T) {
	overflows := 0
	for _, s := range randomStories(t, buffered, []int{5, 9}, 8) {
		sent := make([][]string, 2)
		for _, step := range (&Layout{Variant: buffered, Size: 2}).Retell(s).Steps {
			action, loss, overflowed := strings.Cut(step.Action, ": ")
			if message := sends.FindStringSubmatch(action); message != nil {
				sent[step.Mover] = append(sent[step.Mover], message[1])
			}
			if overflowed {
				overflows++
				link, all := step.Links[1-step.Mover], sent[step.Mover]
				if loss != link.Name+" wraps, 2 messages lost" || !slices.Equal(link.Lost, all[len(all)-2:]) {
					t.Errorf("%s: %v, after sending %v", loss, link.Lost, all)
				}
			}
		}
	}
	if overflows == 0 {
		t.Error("no run overflowed")
	}
}

func TestAnotherModelIsNotRetold(t *testing.T) {
	s := randomStories(t, "extra", []int{0, 1}, 1)[0]
	if run := (&Layout{Variant: buffered, Size: 2}).Retell(s); run != nil {
		t.Errorf("got %v", run.Steps[0])
	}
}
