package engine

import (
	"fmt"
	"math/bits"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// agenda gives the slots their steps by time, and within an instant by number.
//
// Most steps lie a few bits ahead, and many share an instant. Those go into a
// wheel with a spoke for each bit time, at a cost that does not grow with the
// network. Timers, and an instant whose spoke is taken, go into a tournament.
// A booking is never taken back: if its slot has moved since, it brings an
// early step, which is harmless.
//
// Time never goes back: to book a step before now is a bug, and panics.
type agenda struct {
	now    spw.Time
	due    *slotSet   // now
	booked []spw.Time // by slot

	grain uint     // a spoke spans 1<<grain picoseconds
	reach spw.Time // how far ahead the wheel goes
	taken [spokes / 64]uint64
	wheel [spokes]spoke

	rest Tournament
}

const (
	spokes          = 256
	vacant spw.Time = -1
)

// spoke is the bookings of one instant, or of none if that is vacant.
type spoke struct {
	at    spw.Time
	slots *slotSet
}

// pastStep is a booking that would have time go back.
type pastStep struct {
	slot    fabric.Slot
	at, now spw.Time
}

func (p pastStep) String() string {
	return fmt.Sprintf("a step of slot %d is booked for %s, which is past: it is %s", p.slot, p.at, p.now)
}

func (a *agenda) init(slots int, bit spw.Time) {
	sets := newSlotSets(spokes+1, slots)
	a.due, a.booked, a.rest = &sets[spokes], make([]spw.Time, slots), NewTournament(slots)
	a.grain = uint(bits.Len64(uint64(bit)) - 1)
	a.reach = (spokes - 1) << a.grain
	for i := range a.wheel {
		a.wheel[i] = spoke{vacant, &sets[i]}
	}
	for s := range a.booked {
		a.booked[s] = spw.Never
	}
}

func (a *agenda) place(t spw.Time) uint8 { return uint8(t >> (a.grain & 63)) }

// set moves a slot that has stepped to any time.
func (a *agenda) set(s fabric.Slot, t spw.Time) {
	if sp := &a.wheel[a.place(t)]; sp.at == t {
		a.booked[s] = t
		sp.slots.add(s)
	} else if t == spw.Never {
		a.booked[s] = t
	} else {
		a.book(s, t)
	}
}

// advance moves a slot to t if that is earlier.
func (a *agenda) advance(s fabric.Slot, t spw.Time) {
	if t < a.booked[s] {
		a.set(s, t)
	}
}

// book is set for an instant that has no spoke.
func (a *agenda) book(s fabric.Slot, t spw.Time) {
	if t <= a.now {
		if t < a.now {
			panic(pastStep{s, t, a.now})
		}
		a.due.insert(s)
		return
	}
	if t == a.booked[s] {
		return
	}
	a.booked[s] = t
	place := a.place(t)
	sp := &a.wheel[place]
	if sp.at != vacant || t-a.now >= a.reach {
		a.rest.Set(s, t)
		return
	}
	sp.at = t
	a.taken[place/64] |= 1 << (place % 64)
	sp.slots.add(s)
}

// next is a time before which no slot is due.
func (a *agenda) next() spw.Time {
	if a.due.seek() {
		return a.now
	}
	return a.later()
}

// later is next, but for the present instant.
func (a *agenda) later() spw.Time {
	t, from := a.rest.First().At, a.place(a.now)
	word, mask := from/64, ^uint64(0)<<(from%64)
	for range len(a.taken) + 1 {
		if ahead := a.taken[word] & mask; ahead != 0 {
			return min(t, a.wheel[word*64+uint8(bits.TrailingZeros64(ahead))].at)
		}
		word, mask = (word+1)%(spokes/64), ^uint64(0)
	}
	return t
}

// moveOn readies due to give the next slot, and reports whether that is by until.
func (a *agenda) moveOn(until spw.Time) bool {
	if a.due.seek() {
		return a.now <= until
	}
	t := a.later()
	if t > until || t == spw.Never {
		return false
	}
	a.now = t
	if place := a.place(t); a.wheel[place].at == t {
		a.due, a.wheel[place] = a.wheel[place].slots, spoke{vacant, a.due}
		a.taken[place/64] &^= 1 << (place % 64)
	}
	for first := a.rest.First(); first.At == t; first = a.rest.First() {
		a.rest.Set(first.Slot, spw.Never)
		a.due.add(first.Slot)
	}
	return a.due.seek()
}
