package smv_test

import (
	"reflect"
	"slices"
	"testing"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
)

const lemmaModel = `MODULE worker(start)
VAR state : {rest, work};
ASSIGN init(state) := rest; next(state) := state = rest ? work : rest;
FAIRNESS running
MODULE main
IVAR poke : boolean;
VAR level : 0..2; slots : array 0..1 of boolean; p : process worker(1);
ASSIGN init(level) := {1, 2};
`

func TestLemmaFilesCannotConstrainTheModel(t *testing.T) {
	checkErrors(t, "lemma-errors.txtar", func(input string) error {
		_, err := tryLoad(t.Context(), lemmaModel, input)
		return err
	})
}

func TestGhostsWatchEveryStep(t *testing.T) {
	const lemmas = `-- unroll lemmas 1
		FROZENVAR first : 0..2;
		VAR moves : parity(p.running); steps : parity(TRUE); ahead : 0..2; guess : {2, 5, 9};
		ASSIGN init(first) := level; init(ahead) := first; next(ahead) := next(level); init(guess) := {2, 9};
		INVARSPEC NAME tracks := moves.odd = (p.state = work) & ahead = level & first > 0
		INVARSPEC steps.odd
		MODULE parity(event)
		VAR odd : boolean;
		ASSIGN init(odd) := FALSE; next(odd) := odd xor event;
		INVARSPEC odd | !odd`
	bare, m := load(t, lemmaModel), load(t, lemmaModel, lemmas)
	bare.Graph = m.Graph
	if !reflect.DeepEqual(bare.System, m.System) || len(bare.StateVariables) != len(m.StateVariables) || len(m.Properties) != 0 {
		t.Error("the lemma file changed the model")
	}
	s, claims := m.Lemmas.System, m.Lemmas.Claims
	if !slices.Equal(s.Latches[:len(m.Latches)], m.Latches) || !slices.Equal(s.Inputs[:len(m.Inputs)], m.Inputs) || len(s.Step)+len(s.Always) > 0 {
		t.Error("the ghosts do not simply extend the model")
	}
	if ghosts := m.Lemmas.Ghosts; len(ghosts) != 5 || ghosts[1].Name != "moves.odd" {
		t.Errorf("the ghosts are %v", ghosts)
	}
	var names []string
	for _, claim := range claims {
		names = append(names, claim.Name)
	}
	if want := []string{"lemmas.smv:10 in moves", "lemmas.smv:10 in steps", "tracks", "lemmas.smv:6"}; !slices.Equal(names, want) {
		t.Fatalf("the claims are %q", names)
	}
	starts := map[[2]bool]bool{}
	for start := range 1 << len(s.Latches) {
		path := &model.Path{Start: binary(start, len(s.Latches)), Loop: trace.NoLoop}
		for step := range 6 {
			path.Inputs = append(path.Inputs, binary((start+step)*0x5bd1e995>>7, len(s.Inputs)))
		}
		for step, frame := range s.Frames(path) {
			if step == 0 && frame.All(s.InitialConditions()) == 0 {
				break
			}
			starts[[2]bool(path.Start)] = true
			if !frame.Bool(claims[2].Holds) || frame.Bool(claims[3].Holds) != (step%2 == 1) {
				t.Fatalf("a ghost is wrong at step %d of %v", step, path)
			}
		}
	}
	if len(starts) != 2 {
		t.Errorf("level starts with the bits %v", starts)
	}
}
