package bmc_test

import (
	"context"
	"fmt"
	"log"

	"unroll/bmc"
	"unroll/encode"
)

func Example() {
	const source = `
MODULE main
VAR n : 0..99;
ASSIGN init(n) := 1; next(n) := 3 * n mod 100;
INVARSPEC n != 81
INVARSPEC n != 50
`
	ctx := context.Background()
	system, err := encode.Load(ctx, encode.File{Name: "powers.smv", Data: []byte(source)})
	if err != nil {
		log.Fatal(err)
	}
	report, err := system.Check(ctx, encode.Options{Engines: []encode.Engine{bmc.Engine{}}, Bound: 10})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range report.Properties {
		fmt.Println(p.Verdict, "at depth", p.Depth)
	}
	// Output:
	// false at depth 4
	// unknown at depth 10
}
