package induction_test

import (
	"context"
	"fmt"
	"log"

	"unroll/encode"
	"unroll/induction"
)

func Example() {
	const source = `
MODULE main
VAR a : boolean; b : boolean; c : boolean;
ASSIGN
  init(a) := TRUE; init(b) := TRUE; init(c) := TRUE;
  next(a) := b; next(b) := c; next(c) := a;
INVARSPEC a
`
	ctx := context.Background()
	system, err := encode.Load(ctx, encode.File{Name: "rotate.smv", Data: []byte(source)})
	if err != nil {
		log.Fatal(err)
	}
	report, err := system.Check(ctx, encode.Options{Engines: []encode.Engine{induction.Engine{}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Properties[0].Verdict)
	// Output: true
}
