package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// keeps is the script command "keeps FILE": standard output has all that the JSON in FILE has.
func keeps(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: keeps FILE")
	}
	ts.Check(lostJSON(ts.ReadFile(args[0]), ts.ReadFile("stdout")))
}

func lostJSON(stored, today string) error {
	var before, after any
	if err := errors.Join(json.Unmarshal([]byte(stored), &before), json.Unmarshal([]byte(today), &after)); err != nil {
		return err
	}
	return lost("", before, after, true)
}

var (
	// unsettled fields depend on the clock or the winning engine, or are words for people.
	unsettled = []string{"seconds", "cpu_seconds", "engine", "method", "reason", "advice", "message", "explanation"}
	// systemFigures are also left out where the system does not give them.
	systemFigures = []string{"page_faults", "virtual_bytes", "resident_bytes"}
)

// lost says what after lacks of before. Unless exact is set, only fields and types count.
func lost(path string, before, after any, exact bool) (err error) {
	if reflect.TypeOf(before) != reflect.TypeOf(after) {
		return fmt.Errorf("%s was %#v, and is %#v", path, before, after)
	}
	switch before := before.(type) {
	case map[string]any:
		// PSL was unknown for its form alone, and is now decided.
		decidedSince := before["kind"] == "psl" && before["verdict"] == "unknown"
		for key, value := range before {
			if decidedSince && slices.Contains([]string{"verdict", "depth", "reason", "advice"}, key) {
				continue
			}
			now, present := after.(map[string]any)[key]
			isFigure := slices.Contains(systemFigures, key)
			isProofDepth := key == "depth" && before["verdict"] == "true"
			if present {
				err = errors.Join(err, lost(path+"."+key, value, now, exact && !isFigure && !isProofDepth && !slices.Contains(unsettled, key)))
			} else if !isFigure || runtime.GOOS == "linux" {
				err = errors.Join(err, fmt.Errorf("%s.%s is gone", path, key))
			}
		}
	case []any:
		after := after.([]any)
		if len(before) != len(after) {
			return fmt.Errorf("%s had %d entries, and has %d", path, len(before), len(after))
		}
		for i := range before {
			err = errors.Join(err, lost(fmt.Sprintf("%s[%d]", path, i), before[i], after[i], exact))
		}
	default:
		if exact && before != after {
			return fmt.Errorf("%s was %#v, and is %#v", path, before, after)
		}
	}
	return err
}

func TestKeepsAllowsOnlyAdditions(t *testing.T) {
	const stored = `{"verdict":"false","depth":2,"seconds":1,"loop":null,"states":[{"n":0}]}`
	for today, kept := range map[string]bool{
		`{"verdict":"false","depth":2,"seconds":7,"loop":null,"states":[{"n":0}],"new":1}`: true,
		`{"verdict":"false","depth":3,"seconds":1,"loop":null,"states":[{"n":0}]}`:         false,
		`{"verdict":"false","depth":2,"seconds":"1","loop":null,"states":[{"n":0}]}`:       false,
		`{"verdict":"false","depth":2,"seconds":1,"states":[{"n":0}]}`:                     false,
		`{"verdict":"false","depth":2,"seconds":1,"loop":null,"states":[{"n":1}]}`:         false,
		`{"verdict":"false","depth":2,"seconds":1,"loop":null,"states":[]}`:                false,
	} {
		if err := lostJSON(stored, today); (err == nil) != kept {
			t.Errorf("%s: %v", today, err)
		}
	}
}
