package faults

import (
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Planted is a fault in its place on one wire or device.
type Planted struct {
	model.Fault
	Index int // in the scenario's list, for events
	// End is when the run stops starting things. A fault that has not struck by
	// then never does, and noise and babble stop.
	End    spw.Time
	Random *rand.Rand // of model.Noise and model.Babble

	counted int64
	struck  bool
}

// matches reports whether the trigger waits for this sort of symbol.
func matches(t *model.Trigger, s spw.Meaning) bool {
	switch t.Code {
	case model.DataClass:
		return s.Kind == spw.Data
	case model.EOPClass:
		return s.Kind == spw.EOP
	case model.TimeCodeClass:
		return s.Kind == spw.Broadcast && s.Code.Kind() == spw.TimeCode
	default:
		return s.Kind == spw.Broadcast && s.Code.Kind() == codeKind(t.Code) && t.IDs.Has(s.Code.ID())
	}
}

func codeKind(c model.SymbolClass) spw.CodeKind {
	return [...]spw.CodeKind{model.InterruptClass: spw.Interrupt, model.AckClass: spw.Ack, model.TimeCodeClass: spw.TimeCode}[c]
}

// awaits reports whether a symbol at this time would count for the trigger.
func (p *Planted) awaits(at spw.Time, s spw.Meaning) bool {
	return p.When != nil && !p.struck && at >= p.At && at < p.End && matches(p.When, s)
}

// count counts a symbol, and reports whether it is the one to strike.
func (p *Planted) count(at spw.Time, s spw.Meaning) bool {
	if !p.awaits(at, s) {
		return false
	}
	p.counted++
	return p.counted == p.When.Nth
}

// startsAt is when a fault without a trigger strikes, or Never.
func (p *Planted) startsAt() spw.Time {
	if p.When != nil || p.struck || p.At >= p.End {
		return spw.Never
	}
	return p.At
}

// endsAt is when a fault that struck at t is over, or Never.
func (p *Planted) endsAt(t spw.Time) spw.Time {
	if p.For == 0 {
		return spw.Never
	}
	return t.Plus(p.For)
}
