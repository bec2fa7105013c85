package run

import (
	"context"

	"github.com/spwemu/spwemu/internal/model"
)

// Joiner gives a run its foreign devices.
type Joiner interface {
	// Join starts them afresh, and adds them to the options, which have their Setup.
	Join(ctx context.Context, sc *model.Scenario, o *Options) error
}

type joinerKey struct{}

// WithJoiner has every run under a context joined. It travels there, and not in a
// campaign's description, so that nothing that is stored or sent can start a program.
func WithJoiner(ctx context.Context, j Joiner) context.Context {
	return context.WithValue(ctx, joinerKey{}, j)
}

// JoinerOf is that of a context, or nil.
func JoinerOf(ctx context.Context) Joiner {
	j, _ := ctx.Value(joinerKey{}).(Joiner)
	return j
}
