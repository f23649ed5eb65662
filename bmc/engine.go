package bmc

import (
	"context"

	"unroll/internal/engine"
	"unroll/internal/engine/bmcsearch"
)

// Engine is bounded model checking, for encode.System.Check.
type Engine struct{}

// Name returns "bmc".
func (Engine) Name() string { return bmcsearch.Engine{}.Name() }

// Run is called by encode.System.Check.
func (Engine) Run(ctx context.Context, job engine.Job) error { return bmcsearch.Engine{}.Run(ctx, job) }
