// Package live runs a scenario against the wall clock for software outside: it
// joins bridges to their nodes, takes orders while the network runs, and records
// all of that as a scenario. It imports run, bridge, netview and scenarios.
//
// It is the emulator's inside and not for import.
package live

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Options is how to serve.
type Options struct {
	Engine   actors.Kind // actors if empty
	Pace     engine.Pace // real time if 0
	Duration spw.Time    // until stopped if 0
	Paused   bool        // at the start
	// Record, if set, is given the scenario that replays the run. That is as soon
	// as serving stops, so that neither a long settling nor a crash loses it.
	Record func(scenario []byte)
	// AllowRemote lets a node listen beyond loopback.
	AllowRemote bool
	Log         zerolog.Logger
}

// longest is the limit of a run, which a serve that is never stopped meets.
const longest = model.Longest

// RunID tells a served run from every other, such as the last one on its port.
type RunID string

// Session is one served run. Its orders may come from any goroutine.
type Session struct {
	id      RunID
	options Options
	doc     *scenarios.Document
	sc      *model.Scenario
	nodes   []*node
	wake    chan struct{}
	orders  chan func()
	stopped chan struct{}
	judged  chan struct{} // from then on, outcome may be called
	outcome func() (*Outcome, error)

	// The rest belongs to the goroutine of Run.
	engine    engine.Engine
	network   *fabric.Network
	evidence  result.Evidence
	pacer     pacer
	now       spw.Time // no step so far is later
	next      spw.Time // the time of the next
	stepped   chan struct{}
	stopping  bool
	crash     error
	injected  int
	isr       isrBits
	faults    faultHistory
	recording *recording
}

// Open checks a scenario, and listens for the clients of its attached nodes.
func Open(doc *scenarios.Document, o Options) (*Session, error) {
	o.Engine, o.Pace = cmp.Or(o.Engine, actors.Actors), cmp.Or(o.Pace, engine.RealTime)
	switch {
	case o.Engine == actors.Free:
		return nil, errors.New("--engine: the free engine is not exact, so it cannot be served: use actors or inline")
	case o.Pace == engine.MaxPace:
		return nil, errors.New("--pace: max would leave the clients behind at once: give a number")
	case len(doc.Inputs) > 0:
		return nil, &scenarios.Error{File: doc.File, Message: "it has inputs, as a recording does: replay it with `spwemu run`, or remove them to serve it"}
	}
	s := &Session{
		id: RunID(rand.Text()), options: o, doc: doc.Clone(),
		wake: make(chan struct{}, 1), orders: make(chan func()), stopped: make(chan struct{}), judged: make(chan struct{}),
	}
	s.doc.Duration = new(cmp.Or(o.Duration, longest))
	var err error
	if s.sc, err = s.doc.Resolve(); err != nil {
		return nil, err
	}
	if _, err := fabric.NewRoutes(s.sc); err != nil {
		return nil, err // before any address is printed
	}
	if o.Record == nil {
		s.recording, _ = newRecording(s.doc, zerolog.Nop()) // for the Outcome alone, which does without
	} else if s.recording, err = newRecording(s.doc, o.Log); err != nil {
		return nil, err
	}
	for range s.sc.Faults {
		s.faults.add(ByScenario)
	}
	s.isr = make(isrBits, len(s.sc.Devices))
	if err := s.listen(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// ID is the run's own.
func (s *Session) ID() RunID { return s.id }

// Network is the devices and links, which never change.
func (s *Session) Network() *model.Network { return &s.sc.Network }

// Close disconnects the clients. Run must have returned, or never be called.
func (s *Session) Close() {
	for _, n := range s.nodes {
		n.bridge.Close()
	}
}

// Run serves until the context ends, Stop is called or the duration is over. The
// network then settles, with no clients, and is judged.
func (s *Session) Run(ctx context.Context) (*result.Result, error) {
	r, err := s.run(ctx)
	s.conclude(r, err)
	return r, err
}

func (s *Session) run(ctx context.Context) (*result.Result, error) {
	r, err := run.Run(context.WithoutCancel(ctx), s.sc, run.Options{
		Engine: s.options.Engine, Pace: engine.MaxPace, Logger: new(s.options.Log.Level(zerolog.WarnLevel)),
		Observers: []spw.Observer{s.isr, &s.faults, noRouteLog{s.Network(), s.options.Log, map[unrouted]bool{}}},
		Drive: func(clock *engine.Clock, ev result.Evidence) error {
			defer close(s.stopped)
			s.engine, s.network, s.evidence = clock.Engine, clock.Engine.Network(), ev
			s.serve(ctx)
			if s.end(); s.crash != nil {
				return s.crash
			}
			return clock.RunTo(context.WithoutCancel(ctx), s.sc.Duration)
		},
	})
	if err != nil {
		return nil, err
	}
	if r.Lag = s.pacer.worst.Nanoseconds(); s.pacer.worst > noticeableLag {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the emulation lagged the wall clock by up to %s; its own times are still exact", s.pacer.worst.Round(time.Millisecond)))
	}
	if rec := s.recording; s.options.Record != nil && rec.full {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the recording reached a scenario's limit of 16 MiB: it replays only the first %s, and so to another digest", rec.doc.Duration.Rough()))
	}
	return r, nil
}

// end closes the run just after the last thing that came from outside.
func (s *Session) end() {
	last := s.now
	for _, n := range s.nodes {
		last = max(last, n.last)
		n.detach()
		n.bridge.Flush()
	}
	if end := after(last, spw.Microsecond); end < s.sc.Duration {
		s.network.EndAt(end)
	}
	if s.recording.endAt(s.sc.Duration); s.options.Record != nil {
		s.options.Record(s.recording.text())
	}
}

// after is the first multiple of a unit that is later than t.
func after(t, unit spw.Time) spw.Time { return (t/unit + 1) * unit }
