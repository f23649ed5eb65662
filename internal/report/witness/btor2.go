package witness

import (
	"bytes"
	"fmt"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/result"
)

// writeWords writes a BTOR2 witness. Its readers take one trace, and nothing after it.
func writeWords(out *bytes.Buffer, m *model.Model, refuted, others []*result.Property) {
	if len(refuted) == 0 {
		for _, p := range others {
			answer := "unknown"
			if p.Verdict == decision.True {
				answer = "unsat"
			}
			fmt.Fprintf(out, "%s\n%s\n", answer, entryName(m, p.Property))
		}
		return
	}
	fmt.Fprintf(out, "sat\n%s\n", entryName(m, refuted[0].Property))
	variables := slices.Concat(m.StateVariables, m.InputVariables)
	slices.SortStableFunc(variables, func(a, b model.Variable) int { return a.Entry.Position - b.Entry.Position })
	for step, frame := range m.Frames(refuted[0].Counterexample.Path) {
		states := assignments(variables, frame, fmt.Sprint("#", step), func(e *model.Entry) bool {
			return e.IsState && (step == 0 && !e.HasInit || step > 0 && !e.HasNext)
		})
		if step == 0 || states != nil {
			fmt.Fprintf(out, "#%d\n%s", step, states)
		}
		fmt.Fprintf(out, "@%d\n%s", step, assignments(variables, frame, fmt.Sprint("@", step), func(e *model.Entry) bool { return !e.IsState }))
	}
	out.WriteString(".\n")
}

func assignments(variables []model.Variable, frame aig.Values, suffix string, wanted func(*model.Entry) bool) (lines []byte) {
	for i, v := range variables {
		if !wanted(v.Entry) {
			continue
		}
		// The words of an array of arrays make one line for each outer element.
		if i+1 < len(variables) && *variables[i+1].Entry == *v.Entry {
			continue
		}
		if lines = fmt.Append(lines, v.Entry.Position, " "); v.Entry.Index != "" {
			lines = fmt.Append(lines, "[", v.Entry.Index, "] ")
		}
		for ; i >= 0 && *variables[i].Entry == *v.Entry; i-- {
			for _, bit := range slices.Backward(variables[i].Bits) {
				lines = append(lines, '0'+byte(frame.Word(bit)&1))
			}
		}
		lines = fmt.Append(lines, " ", v.Name, suffix, "\n")
	}
	return lines
}
