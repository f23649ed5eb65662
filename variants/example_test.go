package variants_test

import (
	"context"
	"fmt"
	"log"

	"unroll/encode"
	"unroll/variants"
)

func Example() {
	ring := variants.Ring{Variant: variants.Extra, Nodes: 4}
	model, err := ring.Model()
	if err != nil {
		log.Fatal(err)
	}
	lemmas, err := ring.Lemmas()
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	system, err := encode.LoadWithLemmas(ctx,
		encode.File{Name: "ring.smv", Data: []byte(model)}, encode.File{Name: "lemmas.smv", Data: []byte(lemmas)})
	if err != nil {
		log.Fatal(err)
	}
	report, err := system.Check(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range report.Properties {
		fmt.Println(p.Name, p.Verdict)
	}
	// Output:
	// elected true
	// one_leader true
	// max_uid true
}
