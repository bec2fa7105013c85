package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// CodesOnly is a network in which no N-Char has moved yet. There a code can wait
// only for other codes, so its start is known when it is flooded. It is then put
// on the cable ahead of its time, and its transmitter needs no step.
//
// A code of higher priority goes in before it, at both ends of the cable. Whatever else
// could change its start first recalls it to its FIFO: a FIFO that may fill, a change to
// the port, or the first N-Char anywhere. Slow.EveryCode is this shortcut's twin.
type CodesOnly struct {
	// Pending is the first instant whose transmitters have yet to step.
	Pending func() spw.Time
	ports   []*Port
}

// mostAhead is the most codes that a label can count.
const mostAhead = 1<<spw.LabelBits - 1

// aheadCode is a code that was sent ahead, and all that is needed to take it back.
type aheadCode struct {
	origin       spw.Origin
	ready, start spw.Time
	free         spw.Time // the transmitter's before it, as is carry
	code         spw.Code
	lane         spw.CodeKind
	carry        Bit
}

func (a *aheadCode) queued() Queued { return Queued{Origin: a.origin, Code: a.code, Lane: a.lane} }

// Join adds a port. It sends ahead only if its peer is a Port whose wire no fault watches.
func (c *CodesOnly) Join(p *Port, plainPeer bool) {
	c.ports, p.codesOnly, p.plainPeer = append(c.ports, p), c, plainPeer
	p.chooseAhead()
}

// chooseAhead follows the port's state and options.
func (p *Port) chooseAhead() {
	slow := p.wiring.Slow
	p.tx.room = 0
	p.tx.sendsAhead = p.codesOnly != nil && p.Running() && p.plainPeer && p.plain && p.codes.Service.Order == config.FIFO &&
		!p.wiring.Log.Trace && !slow.EveryCode && !slow.EveryNULL
}

// meetChar ends the shortcut in the whole network.
func (p *Port) meetChar() {
	if p.codesOnly != nil {
		p.codesOnly.end()
	}
}

func (c *CodesOnly) end() {
	for _, p := range c.ports {
		p.recall()
		p.codesOnly, p.tx.sendsAhead = nil, false
	}
}

// maySendAhead reports whether the port's FIFOs are empty, and nothing else is to be sent.
func (p *Port) maySendAhead(now spw.Time) bool {
	if p.tx.began < now {
		p.ahead.Clear()
	}
	return p.tx.sendsAhead && p.tx.due == spw.Never
}

// makeRoom reports whether the FIFO would have room for one more.
func (p *Port) makeRoom(now spw.Time) bool {
	p.forgetStarted(now)
	depth := min(p.codes.Service.Depth, mostAhead)
	if p.ahead.Full() && p.ahead.Len() < depth {
		p.ahead.Grow()
	}
	p.tx.room = int32(min(p.ahead.Cap(), depth))
	return p.ahead.Len() < depth
}

// overtake sends a code before those of lower priority that start once it is ready.
// These are the last, since all that start from then on are in order of priority. They
// follow each other without a gap, so each takes the start of the next.
func (p *Port) overtake(ready spw.Time, q Queued) {
	passed := 0
	for i := p.ahead.Len() - 1; i >= 0 && p.ahead.At(i).start >= ready && p.codes.outranks(q.Lane, p.ahead.At(i).lane); i-- {
		passed++
	}
	if passed == 0 {
		p.sendAhead(ready, q)
		return
	}
	tx, place := &p.tx, p.ahead.AddWithin()
	s := tx.signal(tx.free, q.Code.Symbol(), q.Origin)
	place.start, place.free = s.At, s.At
	tx.began, tx.free, tx.busy = s.At, s.end(), tx.busy+s.end()-s.At
	for i := range passed {
		moved, before := p.ahead.At(p.ahead.Len()-2-i), q.Code
		if i+1 < passed {
			before = p.ahead.At(p.ahead.Len() - 3 - i).code
		}
		place.origin, place.ready, place.code, place.lane, place.carry = moved.origin, moved.ready, moved.code, moved.lane, carryOf(before.Symbol())
		place = moved
	}
	place.origin, place.ready, place.code, place.lane = q.Origin, ready, q.Code, q.Lane
	p.wiring.Out.Carry(s.overtaking(passed))
}

// sendAhead puts a code behind all others. The port must have room for it.
func (p *Port) sendAhead(ready spw.Time, q Queued) {
	tx, a := &p.tx, p.ahead.AddWithin()
	a.origin, a.ready, a.free, a.code, a.lane, a.carry = q.Origin, ready, tx.free, q.Code, q.Lane, tx.carry
	a.start = boundary(tx.free, tx.bit, ready)
	symbol := q.Code.Symbol()
	s := tx.signal(a.start, symbol, q.Origin)
	tx.begin(s, symbol)
	tx.busy, tx.lane = tx.busy+tx.free-s.At, q.Lane
	p.wiring.Out.Carry(s)
}

func (p *Port) forgetStarted(now spw.Time) {
	for p.ahead.Len() > 0 && p.ahead.Front().start < now {
		p.ahead.Drop()
	}
}

// recall leaves the port as it would be without this shortcut, and without streams.
func (p *Port) recall() {
	p.leaveStream()
	if p.ahead.Len() > 0 { // mostly there is none, so the rest is kept out of line
		p.recallEach()
	}
}

func (p *Port) recallEach() {
	p.forgetStarted(p.codesOnly.Pending())
	for i := range p.ahead.Len() {
		p.codes.expect(p.ahead.At(i).ready, p.ahead.At(i).queued())
	}
	p.takeBack()
	p.offer(p.codes.firstReady())
}

// takeBack undoes the sending of the codes.
func (p *Port) takeBack() {
	count := p.ahead.Len()
	if count == 0 {
		return
	}
	first, tx := p.ahead.Front(), &p.tx
	p.wiring.Out.Carry(recalled(first.start, count))
	// Of a symbol that has started, began need only give the phase of its bits.
	tx.began, tx.free, tx.carry = first.free-p.codeTime(), first.free, first.carry
	tx.busy -= spw.Time(count) * p.codeTime()
	p.ahead.Clear()
}

func (p *Port) codeTime() spw.Time { return spw.Time(spw.Code(0).Symbol().Bits()) * p.tx.bit }

// busyAhead is the part of tx.busy that has yet to start.
func (p *Port) busyAhead() (t spw.Time) {
	for i := range p.ahead.Len() {
		if p.ahead.At(i).start >= p.codesOnly.Pending() {
			t += p.codeTime()
		}
	}
	return t
}
