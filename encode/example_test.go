package encode_test

import (
	"context"
	"fmt"
	"log"

	"unroll/encode"
)

func Example() {
	const source = `
MODULE main
VAR light : {red, green, amber};
ASSIGN
  init(light) := red;
  next(light) := case light = red : green; light = green : {green, amber}; TRUE : red; esac;
LTLSPEC NAME warns := G (light = green -> X light != red)
LTLSPEC NAME turns := G F light = red
`
	ctx := context.Background()
	system, err := encode.Load(ctx, encode.File{Name: "light.smv", Data: []byte(source)})
	if err != nil {
		log.Fatal(err)
	}
	report, err := system.Check(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range report.Properties {
		fmt.Println(p.Name, p.Verdict)
		if p.Trace != nil {
			fmt.Println("stuck at", p.Trace.States[p.Trace.Loop]["light"])
		}
	}
	// Output:
	// warns true
	// turns false
	// stuck at green
}
