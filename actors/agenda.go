package actors

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// agenda gives the slots their steps by time, and within an instant by number.
//
// Most steps lie a few bits ahead, and many share an instant. Those go into a
// wheel with a spoke for each bit time, at a cost that does not grow with the
// network. Timers, and an instant whose spoke is taken, go into a tournament.
// A booking is never taken back; it is passed over if its slot has moved.
type agenda struct {
	now    spw.Time
	due    slotSet    // now
	booked []spw.Time // later, by slot

	grain    uint // a spoke spans 1<<grain picoseconds
	taken    [spokes / 64]uint64
	wheel    [spokes]spoke
	bookings []booking // the first is unused, so that 0 ends a list
	spare    int32

	rest tournament
}

const spokes = 256

// spoke is the bookings of one instant.
type spoke struct {
	at    spw.Time
	first int32
}

type booking struct {
	slot fabric.Slot
	next int32
}

func newAgenda(slots int, bit spw.Time) agenda {
	a := agenda{
		due: newSlotSet(slots), booked: make([]spw.Time, slots), grain: uint(bits.Len64(uint64(bit)) - 1),
		bookings: make([]booking, 1, 1+slots), rest: newTournament(slots),
	}
	for s := range a.booked {
		a.booked[s] = spw.Never
	}
	return a
}

// set moves a slot that has stepped to any time.
func (a *agenda) set(s fabric.Slot, t spw.Time) {
	if t != a.booked[s] {
		a.book(s, t)
	}
}

// advance moves a slot to t if that is earlier.
func (a *agenda) advance(s fabric.Slot, t spw.Time) {
	if t < a.booked[s] {
		a.book(s, t)
	}
}

func (a *agenda) book(s fabric.Slot, t spw.Time) {
	if t <= a.now {
		a.due.add(s)
		return
	}
	a.booked[s] = t
	turn := t >> (a.grain & 63)
	place := uint8(turn)
	sp := &a.wheel[place]
	if turn-a.now>>(a.grain&63) >= spokes || sp.first != 0 && sp.at != t {
		a.rest.set(s, t)
		return
	}
	b := a.spare
	if b == 0 {
		b, a.bookings = int32(len(a.bookings)), append(a.bookings, booking{})
	}
	a.spare, a.bookings[b] = a.bookings[b].next, booking{s, sp.first}
	sp.at, sp.first = t, b
	a.taken[place/64] |= 1 << (place % 64)
}

// next is a time before which no slot is due.
func (a *agenda) next() spw.Time {
	if !a.due.empty() {
		return a.now
	}
	t := a.rest.first().at
	from := uint8(a.now >> (a.grain & 63))
	word, mask := from/64, ^uint64(0)<<(from%64)
	for range len(a.taken) + 1 {
		if ahead := a.taken[word] & mask; ahead != 0 {
			return min(t, a.wheel[word*64+uint8(bits.TrailingZeros64(ahead))].at)
		}
		word, mask = (word+1)%(spokes/64), ^uint64(0)
	}
	return t
}

// moveOn goes to the next instant at which a slot is due, if that is by until.
func (a *agenda) moveOn(until spw.Time) bool {
	for a.due.empty() {
		t := a.next()
		if t > until || t == spw.Never {
			return false
		}
		a.now = t
		for first := a.rest.first(); first.at == t; first = a.rest.first() {
			a.rest.set(first.slot, spw.Never)
			a.keep(first.slot)
		}
		if place := uint8(t >> (a.grain & 63)); a.wheel[place].at == t {
			a.empty(place)
		}
	}
	return true
}

func (a *agenda) empty(place uint8) {
	sp := &a.wheel[place]
	for b := sp.first; b != 0; {
		held := &a.bookings[b]
		a.keep(held.slot)
		b, held.next, a.spare = held.next, a.spare, b
	}
	sp.first = 0
	a.taken[place/64] &^= 1 << (place % 64)
}

// keep makes a slot due if its booking for now still stands.
func (a *agenda) keep(s fabric.Slot) {
	if a.booked[s] == a.now {
		a.booked[s] = spw.Never
		a.due.add(s)
	}
}
