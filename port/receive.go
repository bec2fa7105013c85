package port

import "github.com/spwemu/spwemu/internal/spw"

type receiver struct {
	decoder Decoder
	since   spw.Time // when it was switched on
	heard   bool     // a bit, since then
	lastBit spw.Time
}

// StepReceiver takes in what has arrived by now and runs the link's timers.
// It returns when it is next needed.
func (p *Port) StepReceiver(now spw.Time) spw.Time {
	l := &p.line
	if !l.onlySymbols() {
		return p.stepLink(now)
	}
	for p.Running() {
		if l.queue.Len() == 0 {
			return spw.Never
		}
		s := l.queue.Front()
		if due := s.checked(); due > now {
			return due
		}
		l.current = *s
		l.queue.Drop()
		if symbol := s.Symbol(); symbol.Kind == spw.Broadcast && p.plain {
			p.host.CodeArrived(now, p, spw.Code(symbol.Byte), s.Origin) // as accept would, but sooner
		} else {
			p.accept(now, *s)
		}
	}
	return p.stepLink(now)
}

// stepLink is StepReceiver where more than whole symbols in Run may be due.
func (p *Port) stepLink(now spw.Time) spw.Time {
	if p.Dead() {
		return p.stepDead(now)
	}
	p.listen(now)
	damageWake := spw.Never
	if p.line.damage != nil {
		damageWake = p.line.damage.Step(now)
	}
	if p.disconnectsAt() <= now {
		p.fail(now, spw.DisconnectError)
	}
	timedOut := p.timer <= now
	if timedOut {
		p.timeOut(now)
	}
	wake := p.listen(now)
	if timedOut && p.state == spw.ErrorReset && p.link != nil && p.link.mayDie(now) {
		return p.link.deadUntil()
	}
	return min(wake, damageWake, p.disconnectsAt(), p.timer)
}

func (p *Port) disconnectsAt() spw.Time {
	if !p.line.bitwise || !p.rx.heard {
		return spw.Never
	}
	return p.rx.lastBit + p.wiring.Timers.Disconnect
}

// listen reads the line up to now, and returns when it has more to give.
func (p *Port) listen(now spw.Time) spw.Time {
	for {
		var wake spw.Time
		if p.line.bitwise {
			wake = p.takeBit(now)
		} else {
			wake = p.takeSymbol(now)
		}
		if wake > now {
			return wake
		}
	}
}

// takeSymbol takes a whole symbol if one is due, or turns to bits if it must.
func (p *Port) takeSymbol(now spw.Time) spw.Time {
	l := &p.line
	bitsFrom := l.bitsFrom()
	if s := l.upcoming(); s != nil && s.checked() <= bitsFrom {
		if s.checked() > now {
			return s.checked()
		}
		if !l.owed {
			l.advance()
		}
		l.owed = false
		p.accept(now, l.current)
		return now
	}
	if bitsFrom >= now {
		return bitsFrom.Plus(1)
	}
	p.turnToBits(bitsFrom)
	return now
}

func (p *Port) turnToBits(t spw.Time) {
	carry := p.line.rewind(t)
	p.rx.lastBit = p.line.next
	if p.rx.decoder.Locked() {
		p.rx.decoder.align(carry)
	}
}

// takeBit takes one bit if it has ended.
func (p *Port) takeBit(now spw.Time) spw.Time {
	l := &p.line
	switch {
	case !l.catchUp(now):
		return spw.Never
	case l.lostUntil > now && l.next < l.lostUntil:
		return l.lostUntil
	case l.next+l.current.Bit() > now:
		return l.next + l.current.Bit()
	}
	b, value, lost := l.read()
	if !lost && p.state != spw.ErrorReset && b.Start >= p.rx.since {
		p.rx.heard, p.rx.lastBit = true, l.next
		p.decode(now, b, value)
	}
	if !p.wiring.Slow.EveryBit && (p.state == spw.ErrorReset || p.rx.decoder.atHead()) {
		l.turnToSymbols(now, b)
	}
	return now
}

func (p *Port) decode(now spw.Time, b WireBit, value Bit) {
	s, ok, err := p.rx.decoder.Push(value)
	switch {
	case err != spw.NoError:
		p.fail(now, err)
	case !ok:
	case s.Kind == spw.NULL:
		p.proceed(now) // the first one is gotNULL
	case s == p.line.previous.Symbol() && b.Index == spw.CheckBits-1:
		p.accept(now, p.line.previous)
	default:
		p.accept(now, Signal{Origin: p.forged(now), form: uint64(b.Span)}.with(s))
	}
}

// forged is the origin of what nobody sent.
func (p *Port) forged(now spw.Time) spw.Origin {
	return spw.NewOrigin(now, p.wiring.End.Device, spw.Forged)
}

// accept acts on a symbol whose parity has been checked.
func (p *Port) accept(now spw.Time, signal Signal) {
	switch s, origin := signal.Symbol(), signal.Origin; {
	case s.Kind == spw.NULL || p.state == spw.ErrorReset:
	case p.frames != nil && p.Running() && p.readFramed(now, signal):
	case s.Kind == spw.FCT && p.state >= spw.Connecting:
		p.gotFCT(now)
	case p.state != spw.Run:
		p.fail(now, spw.SequenceError)
	case s.Kind == spw.Broadcast:
		p.gotCode(now, spw.Code(s.Byte), origin)
	default:
		p.gotChar(now, Char{At: now, Origin: origin, Symbol: s})
	}
}

// gotCode holds a code against the port's masks (Spec 2.2w, 2.5.1g).
func (p *Port) gotCode(now spw.Time, code spw.Code, origin spw.Origin) {
	if !p.masked || p.options.MayReceive(code) {
		p.host.CodeArrived(now, p, code, origin)
		return
	}
	p.record(now, spw.Event{Kind: spw.CodeRefused, Code: code, Origin: origin})
	p.refused++
	if p.disableAfter > 0 && p.refused >= p.disableAfter {
		p.record(now, spw.Event{Kind: spw.PortSwitchedOff})
		p.switchedOff = true
		p.proceed(now)
	}
}
