package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// babbler is a node that sends what it should not, past its ISR and permits.
type babbler struct {
	fault *Planted
	order int      // of its strike
	next  spw.Time // of the next burst
	until spw.Time
	heard spw.IDSet // interrupts to answer at once
	value spw.TimeValue
}

// The longest packet that a node babbles, in bytes.
const babbledBytes = 16

// retry is how soon a lone burst is tried again while no link takes it.
const retry = spw.Microsecond

// babblers is those of one node, filed so that only the ones concerned cost time.
type babblers struct {
	all       []*babbler // in the order that they struck
	byNext    queue[spw.Time, *babbler]
	listening map[spw.ID][]*babbler // those that reply
	ready     []*babbler            // for the next step, perhaps twice
}

func (bs *babblers) add(now spw.Time, p *Planted) {
	b := &babbler{fault: p, order: len(bs.all), next: now, until: min(p.endsAt(now), p.End)}
	bs.all = append(bs.all, b)
	if p.Reply {
		if bs.listening == nil {
			bs.listening = map[spw.ID][]*babbler{}
		}
		for id := range p.IDs.All() {
			bs.listening[id] = append(bs.listening[id], b)
		}
	}
	if p.Reply && p.Every == 0 {
		b.next = spw.Never
	} else {
		bs.byNext.push(now, b)
	}
}

// hear notes an interrupt, and reports whether some babbler will answer it.
func (bs *babblers) hear(now spw.Time, id spw.ID) bool {
	if len(bs.listening[id]) == 0 {
		return false
	}
	answering := slices.DeleteFunc(bs.listening[id], func(b *babbler) bool { return now >= b.until })
	for _, b := range answering {
		b.heard = b.heard.With(id)
	}
	bs.listening[id], bs.ready = answering, append(bs.ready, answering...)
	return len(answering) > 0
}

// stepBabblers sends what is due, and returns when more is.
func (d *Device) stepBabblers(now spw.Time) spw.Time {
	bs := &d.babblers
	for bs.byNext.reached(now) {
		bs.ready = append(bs.ready, bs.byNext.pop())
	}
	slices.SortFunc(bs.ready, func(a, b *babbler) int { return a.order - b.order })
	for _, b := range slices.Compact(bs.ready) {
		wasDue := b.next <= now // and so has left byNext
		if next := d.babble(now, b); wasDue && next != spw.Never {
			bs.byNext.push(next, b)
		}
	}
	bs.ready = bs.ready[:0]
	return bs.byNext.firstOr(spw.Never)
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
			fired(d.sendCode(now, spw.InterruptCode(id)))
		}
	case model.AckClass:
		for id := range ids.All() {
			fired(d.sendCode(now, spw.AckCode(id)))
		}
	case model.TimeCodeClass:
		b.value = b.value.Next()
		fired(d.sendCode(now, spw.Code(b.value)))
	default:
		bytes := make([]byte, 1+b.fault.Random.IntN(babbledBytes))
		for i := range bytes {
			bytes[i] = byte(b.fault.Random.Uint32())
		}
		fired(d.target.BabblePacket(now, bytes))
	}
	return sent
}

func (d *Device) sendCode(now spw.Time, code spw.Code) (sent bool) {
	q := port.Queued{Code: code, Lane: code.Kind(), Origin: spw.NewOrigin(now, d.id, spw.Babbled)}
	for _, p := range d.ports {
		sent = p.SendUnmasked(now, q) || sent
	}
	return sent
}
