package encode_test

import (
	"context"

	"unroll/bmc"
	"unroll/encode"
	"unroll/induction"
)

// These uses must go on compiling. apidiff cannot vouch for them: it sees one package at a
// time, it misses the loss of a method that an interface embeds, and .ci/api lets the internal
// type in Run's signature change its name.
var (
	_                            = []encode.Engine{bmc.Engine{}, induction.Engine{}, &bmc.Engine{}, &induction.Engine{}}
	_ interface{ Name() string } = encode.Engine(nil)
	_                            = func(ctx context.Context, e encode.Engine) error { return e.Run(ctx, nil) }
)
