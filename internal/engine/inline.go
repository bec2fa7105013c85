package engine

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Inline is the engine that calls every machine from its caller's goroutine.
var Inline Kind = inlineKind{}

type inlineKind struct{}

func (inlineKind) String() string    { return "inline" }
func (inlineKind) Exact() bool       { return true }
func (inlineKind) DefaultPace() Pace { return MaxPace }

func (inlineKind) New(c Config) Engine {
	e := &inline{cables: make([]directCable, fabric.NewLayout(c.Scenario).PortCount())}
	e.Build(c, e, 1)
	for i := range e.cables {
		e.cables[i] = directCable{&e.Exact, FarEndOf(e.net, fabric.PortIndex(i))}
	}
	return e
}

type inline struct {
	Exact
	cables []directCable
}

func (e *inline) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *inline) Advance(until spw.Time) (next spw.Time, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = NewCrash("the inline engine", reason)
		}
	}()
	e.net.StreamUntil(until)
	for steps, ok := BatchSteps, true; ok && steps > 0; {
		if e.Begin() {
			e.End(e.net.Step(e.stepping, e.agenda.now))
			steps--
		} else {
			steps, ok = e.MoveOnWithin(until, steps)
		}
	}
	return e.Flush(until)
}

func (e *inline) Close() {}
