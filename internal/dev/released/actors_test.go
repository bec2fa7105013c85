package released

import (
	"context"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

var (
	_            actors.Kind                                          = actors.Actors
	_            actors.Engine                                        = new(actors.Clock).Engine
	_            actors.Pace                                          = new(actors.Clock).Pace
	_            func(spw.Time)                                       = new(actors.Clock).Progress
	_            func(*actors.Clock) time.Duration                    = (*actors.Clock).Lag
	_            func(*actors.Clock) spw.Time                         = (*actors.Clock).Now
	_            func(*actors.Clock, context.Context, spw.Time) error = (*actors.Clock).RunTo
	_            fabric.Blueprint                                     = new(actors.Config).Blueprint
	_            spw.Observer                                         = new(actors.Config).Observer
	_            bool                                                 = new(actors.Config).Trace
	_            bool                                                 = new(actors.Config).Sparse
	_            zerolog.Logger                                       = new(actors.Config).Logger
	_            string                                               = new(actors.Crash).Who
	_            string                                               = new(actors.Crash).Reason
	_            string                                               = new(actors.Crash).Stack
	_            func(*actors.Crash) string                           = (*actors.Crash).Error
	actorsEngine interface {
		Advance(spw.Time) (spw.Time, error)
		Close()
		Finish(spw.Time)
		Network() *fabric.Network
	} = actors.Engine(nil)
	_ actors.Engine                                  = actorsEngine
	_ actors.Kind                                    = actors.Free
	_ actors.Kind                                    = actors.Inline
	_ func(*actors.Kind) actors.Pace                 = (*actors.Kind).DefaultPace
	_ actors.Pace                                    = actors.MaxPace
	_ func(actors.Kind, actors.Config) actors.Engine = actors.New
	_ *actors.Pace
	_ func(string) (actors.Kind, error) = actors.ParseKind
	_ func(string) (actors.Pace, error) = actors.ParsePace
	_ actors.Pace                       = actors.RealTime
)
