package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// LinkEnd is one end of a link between two Ports.
type LinkEnd struct {
	Port *Port
	// Watched says that a fault counts the symbols that arrive here.
	Watched bool
	// CutUntil is the time before which a cut takes every bit that comes here, and
	// no fault of that wire does anything else.
	CutUntil func() spw.Time
	// Retries is told when Retry is next due.
	Retries spw.Alarm
}

// link lets two ends find out that neither can hear the other. Such a link is
// dead: each end rests, or tries to start for ever by its timers alone. It then
// sends nothing and asks for no step, and Retry makes its moves. When that may
// end, revive puts on the wire what would be there. Slow.EveryRetry is this
// shortcut's twin.
type link struct {
	ends  [2]LinkEnd
	dead  bool
	tried [2]bool // the end has been in Started since the link died
}

// Pair lets a link's retries be computed, unless a trace needs its symbols or its
// cable is so long that one try is still on it when the next begins.
func Pair(ends [2]LinkEnd, delay spw.Time) {
	a, b := ends[0].Port, ends[1].Port
	slow := a.wiring.Slow
	if slow.EveryRetry || slow.EveryNULL || slow.EveryBit || a.wiring.Log.Trace || delay+startBit >= min(a.wiring.Timers.Reset, b.wiring.Timers.Reset) {
		return
	}
	l := &link{ends: ends}
	a.link, b.link, b.side = l, l, 1
}

// Dead reports whether the port's retries are being computed.
func (p *Port) Dead() bool { return p.link != nil && p.link.dead }

// mayDie is asked after a try has failed, and reports whether the link is dead.
func (l *link) mayDie(now spw.Time) bool {
	for _, e := range l.ends {
		p := e.Port
		if p.tx.on || p.rx.heard || !p.rests() && (p.options.Start != config.LinkStart || p.disabled()) {
			return false
		}
	}
	if l.deadUntil() <= now {
		return false
	}
	l.dead, l.tried = true, [2]bool{}
	for _, e := range l.ends {
		e.Retries.WakeBy(e.Port.timer)
	}
	return true
}

// rests reports whether a port whose transmitter is off waits on no timer.
func (p *Port) rests() bool { return p.timer == spw.Never }

// deadUntil is the time before which neither end hears a bit, unless one is changed.
func (l *link) deadUntil() spw.Time {
	return min(l.ends[0].deafUntil(l.ends[1].Port), l.ends[1].deafUntil(l.ends[0].Port))
}

func (e *LinkEnd) deafUntil(peer *Port) (until spw.Time) {
	p, in := e.Port, &e.Port.line
	if in.bitwise {
		until = e.CutUntil()
	}
	off := p.rests() && p.state == spw.ErrorReset && !e.Watched
	silent := peer.rests() && in.queue.Len() == 0 && in.current.Kind() == Silence
	if off || silent {
		until = max(until, in.quietUntil())
	}
	return until
}

// stepDead is a receiver's step on a dead link.
func (p *Port) stepDead(now spw.Time) spw.Time {
	until := p.link.deadUntil()
	if until <= now {
		p.revive(now)
		return now
	}
	p.link.ends[p.side].Retries.WakeBy(p.Retry(now))
	return until
}

// Retry makes the move of a dead link's end that is due at now, as timeOut would.
// It returns the time of the next, or Never if no such move was due.
func (p *Port) Retry(now spw.Time) spw.Time {
	if p.timer != now || !p.link.dead {
		return spw.Never
	}
	switch p.state {
	case spw.ErrorReset:
		p.state, p.timer, p.rx.since = spw.ErrorWait, now+p.wiring.Timers.Wait, now
	case spw.ErrorWait:
		p.recordState(now, spw.Ready)
		p.state, p.timer, p.link.tried[p.side] = spw.Started, now+p.wiring.Timers.Wait, true
	default:
		p.state, p.timer = spw.ErrorReset, now+p.wiring.Timers.Reset
	}
	p.recordState(now, p.state)
	return p.timer
}

func (p *Port) recordState(now spw.Time, state spw.LinkState) {
	e := p.wiring.Log.Next()
	e.At, e.Device, e.Port, e.Kind, e.Detail = now, p.wiring.End.Device, p.number, spw.LinkStateEntered, uint8(state)
}

// revive has both ends of a dead link stepped again.
func (p *Port) revive(now spw.Time) {
	if !p.Dead() {
		return
	}
	p.link.dead = false
	for side, e := range p.link.ends {
		if p.link.tried[side] && e.Port.state != spw.ErrorWait {
			e.Port.sendLastTry(now)
		}
		e.Port.wiring.Receiver.WakeBy(now)
	}
}

// sendLastTry sends, late, the NULLs of the try that goes on or has just ended.
func (p *Port) sendLastTry(now spw.Time) {
	timers, out := p.wiring.Timers, p.wiring.Out
	began := p.timer - timers.Wait
	if p.state == spw.ErrorReset {
		began -= timers.Reset
	} else {
		p.beginHandshake(began)
		if sentBy := began + spw.NULLBits*startBit; p.rev1 {
			p.handshake.sentBy, p.timer = sentBy, min(p.timer, max(sentBy, now))
		}
	}
	if began == now {
		p.startTransmitter(now)
		return
	}
	p.tx.on, p.tx.free, p.tx.due, p.tx.bit, p.tx.carry = true, began, began, 0, 0
	p.wiring.Out = lateCable{out}
	p.StepTransmitter(began)
	if p.state == spw.ErrorReset {
		p.stopTransmitter(began + timers.Wait)
	}
	p.wiring.Out = out
}

// lateCable carries signals whose receiver is woken by other means.
type lateCable struct{ Cable }

func (c lateCable) Carry(s Signal) { c.Cable.Carry(s.withoutWake()) }
