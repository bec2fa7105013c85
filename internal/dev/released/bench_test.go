package released

import (
	"context"
	"io"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

var (
	_ string                           = new(bench.Emulator).Machine
	_ []bench.Speed                    = new(bench.Emulator).Speeds
	_ *bench.RealTime                  = new(bench.Emulator).RealTime
	_ []bench.FreeRouter               = new(bench.Emulator).Free
	_ bench.Part                       = bench.EmulatorPart
	_ []actors.Kind                    = bench.Engines
	_ func(float64) string             = bench.Figure
	_                                  = bench.Format
	_ int                              = new(bench.FreeRouter).Ports
	_ float64                          = new(bench.FreeRouter).CodesPerSecond
	_ spw.Nanoseconds                  = new(bench.Latency).Min
	_ spw.Nanoseconds                  = new(bench.Latency).Mean
	_ spw.Nanoseconds                  = new(bench.Latency).P50
	_ spw.Nanoseconds                  = new(bench.Latency).P90
	_ spw.Nanoseconds                  = new(bench.Latency).P99
	_ spw.Nanoseconds                  = new(bench.Latency).Max
	_ func() string                    = bench.Machine
	_ bench.Workload                   = bench.Mission
	_ []bench.Part                     = new(bench.Options).Parts
	_ bool                             = new(bench.Options).Quick
	_ func(float64, string)            = new(bench.Options).Progress
	_ bench.Workload                   = bench.Packets
	_ []bench.PaperNetwork             = new(bench.Paper).Networks
	_ string                           = new(bench.PaperNetwork).Network
	_ spw.Rate                         = new(bench.PaperNetwork).Rate
	_ spw.Nanoseconds                  = new(bench.PaperNetwork).TIMean
	_ spw.Nanoseconds                  = new(bench.PaperNetwork).TIMax
	_ spw.Nanoseconds                  = new(bench.PaperNetwork).TH
	_ []bench.PaperPoint               = new(bench.PaperNetwork).Points
	_ bench.Part                       = bench.PaperPart
	_ float64                          = new(bench.PaperPoint).Offered
	_ float64                          = new(bench.PaperPoint).Sent
	_ float64                          = new(bench.PaperPoint).MeanLoad
	_ float64                          = new(bench.PaperPoint).MaxLoad
	_ bench.Latency                    = new(bench.PaperPoint).Latency
	_ func(string) (bench.Part, error) = bench.ParsePart
	_ *bench.Part
	_ float64                                                                                        = new(bench.Point).X
	_ float64                                                                                        = new(bench.Point).PerSecond
	_ float64                                                                                        = new(bench.Point).Limit
	_ int64                                                                                          = new(bench.Point).Overflows
	_ bench.Latency                                                                                  = new(bench.Point).Latency
	_ spw.Nanoseconds                                                                                = new(bench.RealTime).Emulated
	_ int64                                                                                          = new(bench.RealTime).Wall
	_ int64                                                                                          = new(bench.RealTime).Lag
	_ int                                                                                            = new(bench.Result).Format
	_ bool                                                                                           = new(bench.Result).Complete
	_ bool                                                                                           = new(bench.Result).Quick
	_ *bench.Router                                                                                  = new(bench.Result).Router
	_ *bench.Paper                                                                                   = new(bench.Result).Paper
	_ *bench.Emulator                                                                                = new(bench.Result).Emulator
	_ func(*bench.Result, io.Writer)                                                                 = (*bench.Result).Print
	_ []bench.Sweep                                                                                  = new(bench.Router).Sweeps
	_ bench.Part                                                                                     = bench.RouterPart
	_ func(context.Context, bench.Options) (*bench.Result, error)                                    = bench.Run
	_ bench.Workload                                                                                 = bench.Scale
	_ bench.Workload                                                                                 = new(bench.Speed).Workload
	_ string                                                                                         = new(bench.Speed).Engine
	_ spw.Nanoseconds                                                                                = new(bench.Speed).Emulated
	_ int64                                                                                          = new(bench.Speed).SetUp
	_ int64                                                                                          = new(bench.Speed).Wall
	_ float64                                                                                        = new(bench.Speed).Pace
	_ float64                                                                                        = new(bench.Speed).EventsPerSecond
	_ bench.Workload                                                                                 = bench.Storm
	_ string                                                                                         = new(bench.Sweep).Carries
	_ string                                                                                         = new(bench.Sweep).Against
	_ string                                                                                         = new(bench.Sweep).Unit
	_ string                                                                                         = new(bench.Sweep).Setting
	_ []bench.Point                                                                                  = new(bench.Sweep).Points
	_ func(context.Context, *model.Scenario, run.Options, func() time.Duration) (bench.Timed, error) = bench.Time
	_ *result.Result                                                                                 = new(bench.Timed).Result
	_ time.Duration                                                                                  = new(bench.Timed).SetUp
	_ time.Duration                                                                                  = new(bench.Timed).Running
	_ func(*bench.Timed) float64                                                                     = (*bench.Timed).Pace
	_ func(*bench.Timed, io.Writer)                                                                  = (*bench.Timed).Print
	_ func(*bench.Timed, int64) float64                                                              = (*bench.Timed).Rate
	_ func(*bench.Workload, float64) (*model.Scenario, error)                                        = (*bench.Workload).Scenario
	_ []bench.Workload                                                                               = bench.Workloads
)
