package port

import "github.com/spwemu/spwemu/internal/spw"

// transmitter is the outgoing wire. Its symbols never overlap: each starts at
// free or a whole number of NULLs later, and one that starts sooner is a panic.
type transmitter struct {
	due        spw.Time // the next step that may send
	free       spw.Time // the end of the last symbol sent; NULLs count from here
	began      spw.Time // its start
	bit        spw.Time // 0 until the first NULL has gone
	runBit     spw.Time
	busy       spw.Time
	carry      Bit
	on         bool
	sendsAhead bool         // see CodesOnly
	lane       spw.CodeKind // of the last code sent ahead
	room       int32        // how many of those the port can keep before it must makeRoom
}

// boundary is the first time from t at which a symbol may start.
func (tx *transmitter) boundary(t spw.Time) spw.Time {
	if tx.bit == 0 {
		return tx.free
	}
	return boundary(tx.free, tx.bit, t)
}

// boundary is the first time from t at which a NULL ends, if they start at free.
func boundary(free, bit, t spw.Time) spw.Time {
	if t <= free || t == spw.Never {
		return max(free, t)
	}
	null := spw.NULLBits * bit
	return free + (t-free+null-1)/null*null
}

// offer has the transmitter look for work once it is free at or after ready.
func (p *Port) offer(ready spw.Time) {
	if ready < p.tx.due && p.tx.on { // mostly it is due by then already, so the rest is kept out of line
		p.stepSooner(ready)
	}
}

func (p *Port) stepSooner(ready spw.Time) {
	if at := p.tx.boundary(ready); at < p.tx.due {
		p.tx.due = at
		p.wiring.Transmitter.WakeBy(at)
	}
}

func (p *Port) startTransmitter(now spw.Time) {
	p.tx.on, p.tx.free, p.tx.bit, p.tx.carry = true, now, 0, 0
	p.offer(now)
}

// stopTransmitter silences the wire when the present bit is out.
func (p *Port) stopTransmitter(now spw.Time) {
	p.recall()
	tx := &p.tx
	if tx.on && tx.bit != 0 {
		at := tx.began + (max(0, now-tx.began)/tx.bit+1)*tx.bit
		p.wiring.Out.Carry(silence(at, tx.bit))
		if p.wiring.Log.Trace {
			p.record(now, spw.Event{Kind: spw.SilenceSent, Value: int64(at - now)})
		}
	}
	tx.on, tx.due = false, spw.Never
}

// StepTransmitter starts a symbol if one is due, and returns when it is next needed.
func (p *Port) StepTransmitter(now spw.Time) spw.Time {
	if now < p.tx.due {
		return p.tx.due
	}
	now = p.tx.due // a late step must not take the symbol off its boundary
	switch {       // by priority (Spec 2.2j)
	case p.tx.bit == 0: // a link starts with a NULL
		p.send(now, spw.Symbol{Kind: spw.NULL}, spw.Origin{})
	case p.frames == nil && p.Running() && p.codes.firstReady() <= now:
		p.dropOverflow(now)
		q, _ := p.codes.Take(now)
		p.send(now, q.Code.Symbol(), q.Origin)
	case p.frames != nil && p.Running() && p.sendFramed(now):
	case p.mayGrant() && p.flow.roomAt <= now:
		p.flow.granted += fctChars
		p.send(now, spw.Symbol{Kind: spw.FCT}, spw.Origin{})
		if p.state == spw.Connecting {
			p.willHaveSent(p.tx.free)
		}
	case p.charReady() <= now:
		p.sendChar(now)
	case p.owesNULL():
		p.send(now, spw.Symbol{Kind: spw.NULL}, spw.Origin{})
	}
	p.tx.due = boundary(p.tx.free, p.tx.bit, max(p.nextReady(), now+1))
	return p.tx.due
}

// nextReady is the earliest time at which there is something to send.
func (p *Port) nextReady() spw.Time {
	switch {
	case !p.Running(): // it has no credit, and keeps to the starting rate
		if p.mayGrant() || p.owesNULL() {
			return 0
		}
		return spw.Never
	case p.mayGrant() || p.owesNULL():
		return 0
	case p.frames != nil:
		return min(p.framedReady(), p.charReady())
	default:
		return min(p.codes.firstReady(), p.charReady())
	}
}

// owesNULL reports whether the next NULL cannot be left implied.
func (p *Port) owesNULL() bool { return p.tx.bit != p.wantedBit() || p.wiring.Slow.EveryNULL }

const startBit = spw.Second / spw.Time(spw.StartRate)

func (p *Port) wantedBit() spw.Time {
	if p.Running() {
		return p.tx.runBit
	}
	return startBit
}

// signal is a symbol that starts at a time. One that follows a NULL carries no parity on.
func (tx *transmitter) signal(at spw.Time, symbol spw.Symbol, origin spw.Origin) Signal {
	form := uint64(tx.bit) | symbolForm(symbol)
	if at == tx.free {
		form |= uint64(tx.carry) << carryShift
	}
	return Signal{at, origin, form}
}

// begin puts a symbol's signal on the wire. It stands apart from signal so that
// the compiler inlines both.
func (tx *transmitter) begin(s Signal, symbol spw.Symbol) {
	tx.began, tx.free, tx.carry = s.At, s.end(), carryOf(symbol)
}

func (p *Port) send(now spw.Time, symbol spw.Symbol, origin spw.Origin) {
	p.sendLabelled(now, symbol, origin, 0)
}

// fillsPacket reports whether a symbol about to go is one that Streams may move.
func (p *Port) fillsPacket(s spw.Symbol) bool {
	return s.Kind == spw.FCT || s.Kind == spw.Data && p.flow.sending
}

func (p *Port) sendLabelled(now spw.Time, symbol spw.Symbol, origin spw.Origin, label spw.Label) {
	if now < p.tx.free {
		panic("port: a symbol starts before the last one has ended")
	}
	marks := uint64(label) << labelShift
	if bit := p.wantedBit(); bit != p.tx.bit {
		p.tx.bit, marks = bit, marks|uint64(Fresh)<<kindShift
	}
	s := p.tx.signal(now, symbol, origin)
	s.form |= marks
	p.tx.begin(s, symbol)
	if symbol.Kind != spw.NULL {
		p.tx.busy += p.tx.free - now
	}
	if p.wiring.Log.Trace {
		p.traceSent(s)
	}
	p.wiring.Out.Carry(s)
}

func (p *Port) traceSent(s Signal) {
	if symbol := s.Symbol(); !p.wiring.Log.Sparse || s.label() != 0 || !p.fillsPacket(symbol) {
		p.record(s.At, spw.Event{
			Kind: spw.SymbolSent, Detail: uint8(symbol.Kind), Code: spw.Code(symbol.Byte),
			Origin: s.Origin, Value: int64(s.Bit()) | int64(s.label())<<32,
		})
	}
}
