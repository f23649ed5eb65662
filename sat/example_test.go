package sat_test

import (
	"context"
	"fmt"
	"log"

	"unroll/sat"
)

func Example() {
	const rain, sprinkler, wet, windy sat.Lit = 1, 2, 3, 4
	solver := sat.New()
	solver.Add(-rain, wet)
	solver.Add(rain, sprinkler)

	status, err := solver.Solve(context.Background(), -wet)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status == sat.Satisfiable, solver.Value(sprinkler))

	solver.Add(-sprinkler, wet)
	status, err = solver.Solve(context.Background(), windy, -wet)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status == sat.Unsatisfiable, solver.Failed())
	// Output:
	// true true
	// true [-3]
}
