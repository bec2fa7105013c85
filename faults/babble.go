package faults

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// babbler is a node that sends what it should not, past its ISR and permits.
type babbler struct {
	fault *Planted
	next  spw.Time // of the next burst
	until spw.Time
	heard spw.IDSet // interrupts to answer at once
	value spw.TimeValue
}

// The longest packet that a node babbles, in bytes.
const babbledBytes = 16

// retry is how soon a lone burst is tried again while no link takes it.
const retry = spw.Microsecond

func newBabbler(now spw.Time, p *Planted) *babbler {
	b := &babbler{fault: p, next: now, until: min(p.endsAt(now), p.End)}
	if p.Reply && p.Every == 0 {
		b.next = spw.Never
	}
	return b
}

// hear notes an interrupt, and reports whether the babbler will answer it.
func (b *babbler) hear(now spw.Time, id spw.ID) bool {
	if !b.fault.Reply || now >= b.until || !b.fault.IDs.Has(id) {
		return false
	}
	b.heard = b.heard.With(id)
	return true
}

// babble sends what is due, and returns when more is.
func (d *Device) babble(now spw.Time, b *babbler) spw.Time {
	if !b.heard.Empty() {
		d.burst(now, b, b.heard)
		b.heard = spw.NoIDs
	}
	if b.next <= now && now < b.until {
		switch sent := d.burst(now, b, b.fault.IDs); {
		case b.fault.Every > 0:
			b.next = now.Plus(b.fault.Every)
		case sent:
			b.next = spw.Never
		default:
			b.next = now + retry
		}
	}
	if b.next >= b.until {
		return spw.Never
	}
	return b.next
}

// burst sends a code for each identifier, or one time-code or packet. Each
// that a link takes is one firing of the fault.
func (d *Device) burst(now spw.Time, b *babbler, ids spw.IDSet) (sent bool) {
	fired := func(ok bool) {
		if ok {
			sent = true
			d.record(now, spw.FaultFired, b.fault)
		}
	}
	switch b.fault.Code {
	case model.InterruptClass:
		for id := range ids.All() {
			fired(d.blurt(now, spw.InterruptCode(id)))
		}
	case model.AckClass:
		for id := range ids.All() {
			fired(d.blurt(now, spw.AckCode(id)))
		}
	case model.TimeCodeClass:
		b.value = b.value.Next()
		fired(d.blurt(now, spw.Code(b.value)))
	default:
		bytes := make([]byte, 1+b.fault.Random.IntN(babbledBytes))
		for i := range bytes {
			bytes[i] = byte(b.fault.Random.Uint32())
		}
		fired(d.victim.BabblePacket(now, bytes))
	}
	return sent
}

func (d *Device) blurt(now spw.Time, code spw.Code) (sent bool) {
	q := port.Queued{Code: code, Lane: code.Kind(), Origin: spw.NewOrigin(now, d.id, spw.Babbled)}
	for _, p := range d.ports {
		sent = p.Blurt(now, q) || sent
	}
	return sent
}
