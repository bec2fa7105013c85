package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// mostCarried bounds the state that is brought over gaps, all told.
const mostCarried = 150_000

// tape is the stretches of a run that were kept.
type tape struct {
	stretches []stretch
	// kept and all count events as a result does.
	kept, all int64
	// stale says that some state could not be brought over a gap.
	stale bool

	gap     int64 // events dropped since the last stretch
	inGap   bool
	latest  map[cell]spw.Event // in the gap
	shown   map[cell]uint64
	carried int
}

type stretch struct {
	skipped int64 // events left out before it
	// carried is the last change, among those, to each thing that is drawn.
	carried []spw.Event
	events  []spw.Event
}

// cell names one thing that is drawn: an ISR bit, a port's state, and so on.
type cell uint64

func newTape() tape { return tape{latest: map[cell]spw.Event{}, shown: map[cell]uint64{}} }

// change is the cell that an event writes, if any, and what to: 0 is at rest.
func change(e *spw.Event) (c cell, value uint64, ok bool) {
	of := func(kind spw.EventKind, index int) cell { return cell(kind)<<56 | cell(e.Device)<<32 | cell(index) }
	on := func(kind spw.EventKind) uint64 {
		if e.Kind == kind {
			return 1
		}
		return 0
	}
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared:
		return of(spw.ISRSet, int(e.Code.ID())), on(spw.ISRSet), true
	case spw.LinkStateEntered:
		return of(e.Kind, int(e.Port)), uint64(e.State()), true
	case spw.FaultFired, spw.FaultEnded:
		return of(spw.FaultFired, e.Index()), on(spw.FaultFired), true
	case spw.Reconfigured:
		return of(e.Kind, e.Index()), 1, true
	case spw.HeaderBlocked, spw.PacketSwitched, spw.PacketDiscarded:
		return of(spw.HeaderBlocked, int(e.Port)), on(spw.HeaderBlocked) * uint64(e.At), true
	case spw.SilenceSent:
		return of(spw.SymbolSent, int(e.Port)), 0, true
	case spw.SymbolSent:
		if e.Symbol().Kind == spw.Data {
			value = uint64(e.At)
		}
		return of(spw.SymbolSent, int(e.Port)), value, e.Symbol().Kind != spw.Broadcast
	default:
		return 0, 0, false
	}
}

func (t *tape) add(c *chunk) {
	if c.wanted && (t.inGap || t.stretches == nil) {
		t.stretches = append(t.stretches, stretch{skipped: t.gap, carried: t.carry()})
		t.gap = 0
	}
	t.inGap = !c.wanted
	counted := int64(0)
	for i := range c.events {
		e := &c.events[i]
		if !e.Kind.Aside() {
			counted++
		}
		if at, value, ok := change(e); ok && c.wanted {
			t.shown[at] = value
		} else if ok {
			t.latest[at] = *e
		}
	}
	t.all += counted
	if !c.wanted {
		t.gap += counted
		return
	}
	t.kept += counted
	last := &t.stretches[len(t.stretches)-1]
	last.events = append(last.events, c.events...)
}

// carry lists what the gap left different.
func (t *tape) carry() (events []spw.Event) {
	for _, at := range slices.Sorted(maps.Keys(t.latest)) {
		e := t.latest[at]
		_, value, _ := change(&e)
		switch {
		case value == t.shown[at]:
		case t.carried == mostCarried:
			t.stale = true
		default:
			t.shown[at], events = value, append(events, e)
			t.carried++
		}
	}
	clear(t.latest)
	slices.SortStableFunc(events, func(a, b spw.Event) int { return cmp.Compare(a.At, b.At) })
	return events
}
