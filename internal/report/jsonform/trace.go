package jsonform

import (
	"bytes"
	"encoding/json"
	"math/big"
	"slices"

	"unroll/internal/core/trace"
	"unroll/internal/report/story"
)

type traceForm struct {
	States  []valuation `json:"states"`
	Inputs  []valuation `json:"inputs"`
	Loop    *int        `json:"loop"`
	Open    []string    `json:"open,omitempty"`
	Defines []valuation `json:"defines,omitempty"`
}

// processKey is a keyword of SMV, so no input has this name.
const processKey = "process"

func (w Writer) trace(t *trace.Trace) *traceForm {
	if t == nil || w.OmitTraces {
		return nil
	}
	form := &traceForm{States: valuations(t.StateVariables, t.States), Inputs: valuations(t.InputVariables, t.Inputs)}
	for i, name := range t.Moved {
		form.Inputs[i] = slices.Insert(form.Inputs[i], 0, binding{processKey, trace.Value{Kind: trace.Symbol, Text: name}})
	}
	if t.IsLasso() {
		form.Loop, form.Open = &t.Loop, t.Open
	}
	if defines := w.Narrator.ChosenDefines(t); len(defines) > 0 {
		form.Defines = defineValuations(defines, len(t.States))
	}
	return form
}

// valuation is a JSON object that keeps the order of its keys.
type valuation []binding

type binding struct {
	name  string
	value trace.Value
}

func valuations(variables []trace.Variable, rows [][]trace.Value) []valuation {
	all := make([]valuation, len(rows))
	for i, row := range rows {
		for j, value := range row {
			all[i] = append(all[i], binding{variables[j].Name, value})
		}
	}
	return all
}

func defineValuations(defines []story.Signal, states int) []valuation {
	all := make([]valuation, states)
	for _, define := range defines {
		for i, value := range define.Values[:states] {
			all[i] = append(all[i], binding{define.Name, value})
		}
	}
	return all
}

// MarshalJSON implements json.Marshaler.
func (v valuation) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := newEncoder(&out)
	out.WriteByte('{')
	for i, b := range v {
		if i > 0 {
			out.WriteByte(',')
		}
		if err := encoder.Encode(b.name); err != nil {
			return nil, err
		}
		out.WriteByte(':')
		if err := encoder.Encode(native(b.value)); err != nil {
			return nil, err
		}
	}
	out.WriteByte('}')
	return out.Bytes(), nil
}

func native(value trace.Value) any {
	switch {
	case value.Text == "":
		return nil
	case value.Kind == trace.Boolean:
		return value == trace.Bool(true)
	}
	// An enumeration may mix integers with symbols, and no symbol or word reads as a number.
	if number, ok := new(big.Int).SetString(value.Text, 10); ok {
		return json.Number(number.String())
	}
	return value.Text
}
