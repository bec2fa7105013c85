package device

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// keptWaves is how many of one code a played router is remembered to have had.
const keptWaves = 8

// arrival is a code as it came to the core.
type arrival struct {
	at     spw.Time
	by     spw.PortNumber
	origin spw.Origin
}

// wave is the copies of one code that came to a router, and those that left it.
type wave struct {
	first, last arrival
	came, left  spw.PortSet
	open        spw.PortSet // the ports that were in Run when it came
	repeated    bool
}

// relay follows the codes through a played router. A sound one takes one copy of
// a wave, and sends it once by each other port. Which copy it took cannot be seen.
type relay struct {
	*role
	waves   [256][]wave // by code, the oldest first
	timers  timers
	counter counter
}

func newRelay(r *role) *relay {
	return &relay{role: r, timers: newTimers(r), counter: counter{role: r}}
}

func (r *relay) took(now spw.Time, by spw.PortNumber, code spw.Code, origin spw.Origin) {
	r.counter.took(now, by, code, origin)
	waves, came := r.waves[code], arrival{now, by, origin}
	i := slices.IndexFunc(waves, func(w wave) bool { return w.first.origin.SameCode(origin) })
	if i < 0 {
		waves = append(waves[max(0, len(waves)+1-keptWaves):], wave{first: came, open: r.running()})
		r.waves[code], i = waves, len(waves)-1
	}
	waves[i].last, waves[i].came = came, waves[i].came.With(by)
}

func (r *relay) sent(now spw.Time, by spw.PortNumber, code spw.Code) spw.Origin {
	r.counter.sent(code)
	w := r.likeliest(now, by, code)
	if w == nil {
		return r.invented(now, by, code)
	}
	fresh, again := w.left == 0, w.left.Has(by)
	w.left = w.left.With(by)
	back := !w.repeated && w.came&^w.left == 0 // it has gone back by every port that brought it
	switch {
	case back && w.came == spw.PortSet(0).With(by):
		r.relayed(now, code, w.first, r.running())
		w.repeated = true
	case again || back:
		r.relayed(now, code, w.last, r.running().Without(w.last.by))
		w.first, w.left, w.repeated = w.last, spw.PortSet(0).With(by), true
	case fresh:
		if w.first.by == by {
			w.first = w.last
		}
		r.relayed(now, code, w.first, r.running().Without(w.first.by))
	}
	return w.first.origin.Onward()
}

// likeliest is the wave that best explains a code: one that is being flooded,
// then the oldest that waits to be, and then the one that came last.
func (r *relay) likeliest(now spw.Time, by spw.PortNumber, code spw.Code) (best *wave) {
	bestRank := 0
	for i := range r.waves[code] {
		w, rank := &r.waves[code][i], 1
		if sound := !w.left.Has(by) && w.came.Without(by) != 0; sound && now-w.first.at <= r.plan.Wave {
			if rank = 2; w.left != 0 && w.open.Has(by) && !w.came.Has(by) {
				rank = 4
			} else if w.left == 0 {
				rank = 3
			}
		}
		if rank > bestRank || rank == bestRank && rank < 3 && w.last.at >= best.last.at {
			best, bestRank = w, rank
		}
	}
	return best
}

func (r *relay) relayed(now spw.Time, code spw.Code, from arrival, outputs spw.PortSet) {
	e := spw.Event{Kind: spw.Tick, Code: code, Origin: from.origin}
	kind := code.Kind()
	if kind == spw.Reserved {
		r.breach(now, from.by, "reserved_codes", "5.6.3", fmt.Sprintf("it passed on the %s that came here", code))
		return
	}
	if kind != spw.TimeCode && r.sc.Devices[r.id].Options.Support.Knows(spw.Interrupt) {
		e.Kind, e.Value = spw.ISRSet, int64(outputs)
		other := spw.AckCode(code.ID())
		if r.timers.start(now, code.ID()); kind == spw.Ack {
			e.Kind, other = spw.ISRCleared, spw.InterruptCode(code.ID())
			r.timers.stop(code.ID())
		}
		// What came before this and was not relayed has been ignored.
		r.waves[other] = slices.DeleteFunc(r.waves[other], func(w wave) bool { return w.left == 0 && w.last.at < from.at })
	}
	r.record(now, from.by, e)
}

// invented is a code that nothing brought, unless the core took another kind for a time-code.
func (r *relay) invented(now spw.Time, by spw.PortNumber, code spw.Code) spw.Origin {
	if code.Kind() != spw.TimeCode {
		r.breach(now, by, "invented_code", "5.6.5", fmt.Sprintf("it sent %s, which no link had brought it", code))
		return r.forged(now)
	}
	if r.sc.TimeCodes == nil && r.waves[code|0x80] == nil {
		return spw.NewOrigin(now, r.id, spw.Genuine) // it is the master
	}
	mistaken := spw.Event{Kind: spw.Tick, Code: code, Origin: r.forged(now)}
	if waves := r.waves[code|0x80]; len(waves) > 0 && now-waves[len(waves)-1].last.at <= r.plan.Wave {
		mistaken.Code, mistaken.Origin = code|0x80, waves[len(waves)-1].last.origin
	}
	r.record(now, by, mistaken)
	return r.forged(now)
}

func (r *relay) expire(now spw.Time) spw.Time {
	return min(r.counter.expire(now), r.timers.expire(now, func(id spw.ID) {
		r.record(now, 0, spw.Event{Kind: spw.ISRCleared, Code: spw.InterruptCode(id), Detail: uint8(spw.ByTimer)})
	}))
}
