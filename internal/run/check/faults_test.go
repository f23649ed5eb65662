package check

import (
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
)

// A caller takes the bound as covered if that is the only reason besides the doubt.
func TestADoubtedVerdictKeepsItsOwnStory(t *testing.T) {
	w := &faultWatch{model: &model.Model{Faults: &model.Faults{}}}
	noFault := &result.Property{Reasons: decision.Reasons{{Cause: decision.BMCBound, Limit: 2}}}
	if got := w.doubted(&result.Property{Reasons: decision.Reasons{{Cause: decision.TimedOut}}}, noFault); !got.Reasons.Has(decision.TimedOut) {
		t.Errorf("a search that was cut short: %v", got.Reasons)
	}
	if got := w.doubted(&result.Property{Verdict: decision.False}, noFault); got.Verdict != decision.Unknown || got.Reasons.Has(decision.BMCBound) {
		t.Errorf("a search that found something: %v, %v", got.Verdict, got.Reasons)
	}
}
