package port

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// The figures of flow control, in N-Chars.
const (
	fctChars  = 8
	maxCredit = 56
	// BufferChars is the size of a receive buffer: full credit, and one FCT's
	// worth to keep the link busy while its host reads.
	BufferChars = maxCredit + fctChars
)

// Char is an N-Char: data, EOP or EEP.
type Char struct {
	At     spw.Time // when it arrived, or from when it may leave
	Origin spw.Origin
	Symbol spw.Symbol
}

// flow is the state of flow control. Both credit and granted lie between 0 and
// maxCredit, and received has room for all that is granted. The EEP of a broken
// packet may come on top of a full buffer, but then nothing is granted. A peer
// that breaks these rules draws a credit error; if the port itself does, it panics.
type flow struct {
	granted  int // N-Chars that the peer may still send
	backlog  ring.Queue[Char]
	credit   int // N-Chars that the peer has room for
	received ring.Queue[Char]

	sending   bool // inside a packet
	receiving bool
	spilling  bool       // discarding the rest of a broken packet
	lastIn    spw.Origin // of the packet being received
	lastEnd   spw.Time   // the end of the last N-Char sent since Run, or 0
	blocked   spw.Time
	roomAt    spw.Time // when the host last made room for an FCT
	moved     spw.Time // when an N-Char was last sent
}

// mustBeSound checks the invariants.
func (f *flow) mustBeSound() {
	if uint(f.credit) > maxCredit || uint(f.granted) > maxCredit {
		panic("port: credit is below zero or above its limit")
	}
	if f.granted > 0 && f.granted+f.received.Len() > BufferChars {
		panic("port: more is granted than the receive buffer has room for")
	}
}

// SendChar adds an N-Char to the transmit backlog, where it waits for its time,
// for Run and for credit. The host keeps the backlog short.
func (p *Port) SendChar(c Char) {
	p.meetChar()
	if p.flow.spilling {
		p.flow.spilling = !c.Symbol.EndsPacket()
		return
	}
	p.flow.backlog.Push(c)
	if p.flow.credit > 0 {
		p.offer(c.At)
	}
}

// Backlog is the number of N-Chars waiting to be sent.
func (p *Port) Backlog() int { return p.flow.backlog.Len() }

// Moved is when the port last sent an N-Char.
func (p *Port) Moved() spw.Time { return p.flow.moved }

// Spilling reports whether the port discards N-Chars up to the next end marker.
func (p *Port) Spilling() bool { return p.flow.spilling }

// Received is the number of N-Chars in the receive buffer.
func (p *Port) Received() int { return p.flow.received.Len() }

// PeekChar shows the oldest N-Char of a receive buffer that is not empty.
func (p *Port) PeekChar() *Char { return p.flow.received.Front() }

// NewestChar shows the N-Char that such a buffer got last.
func (p *Port) NewestChar() *Char { return p.flow.received.At(p.flow.received.Len() - 1) }

// TakeChar removes the oldest N-Char, which may make room for an FCT.
func (p *Port) TakeChar(now spw.Time) Char {
	could := p.mayGrant()
	c := p.flow.received.Pop()
	if !could && p.mayGrant() {
		p.flow.roomAt = now
		p.offer(now)
	}
	return c
}

func (p *Port) mayGrant() bool {
	f := &p.flow
	return f.granted+fctChars <= maxCredit && f.granted+fctChars <= BufferChars-f.received.Len() && p.state >= spw.Connecting
}

// charReady is when the first N-Char of the backlog may go.
func (p *Port) charReady() spw.Time {
	if p.flow.backlog.Len() == 0 || p.flow.credit == 0 {
		return spw.Never
	}
	return p.flow.backlog.Front().At
}

func (p *Port) sendChar(now spw.Time) {
	c := p.flow.backlog.Pop()
	p.flow.credit--
	p.flow.mustBeSound()
	p.send(now, c.Symbol, c.Origin)
	p.flow.sending = !c.Symbol.EndsPacket()
	p.flow.lastEnd, p.flow.moved = p.tx.free, now
	p.host.CharsLeft(now, p)
}

// blockedFor is how long the first N-Char has been waiting for credit.
func (p *Port) blockedFor(now spw.Time) spw.Time {
	if p.flow.lastEnd == 0 || p.flow.credit > 0 || p.flow.backlog.Len() == 0 {
		return 0
	}
	return max(0, now-max(p.flow.backlog.Front().At, p.flow.lastEnd))
}

func (p *Port) gotFCT(now spw.Time) {
	if p.state == spw.Connecting {
		p.handshake.fcts++
		p.proceed(now)
		return
	}
	if p.flow.credit+fctChars > maxCredit {
		p.fail(now, spw.CreditError)
		return
	}
	p.flow.blocked += p.blockedFor(now)
	p.flow.credit += fctChars
	if p.flow.backlog.Len() > 0 {
		p.offer(max(now, p.flow.backlog.Front().At))
	}
}

func (p *Port) gotChar(now spw.Time, c Char) {
	p.meetChar()
	if p.flow.granted == 0 {
		p.fail(now, spw.CreditError)
		return
	}
	p.flow.mustBeSound()
	p.flow.granted--
	p.flow.receiving, p.flow.lastIn = !c.Symbol.EndsPacket(), c.Origin
	p.flow.received.Push(c)
	if p.mayGrant() {
		p.offer(now)
	}
	p.host.CharArrived(now, p)
}

// breakPackets deals with the packets that a link was inside when it left Run:
// the one coming in ends with EEP, and the rest of the one going out is dropped.
func (p *Port) breakPackets(now spw.Time) {
	f := &p.flow
	if f.receiving {
		f.receiving = false
		f.received.Push(Char{At: now, Origin: f.lastIn, Symbol: spw.Symbol{Kind: spw.EEP}})
		p.host.CharArrived(now, p)
	}
	if f.sending {
		f.sending, f.spilling = false, true
		for f.spilling && f.backlog.Len() > 0 {
			f.spilling = !f.backlog.Pop().Symbol.EndsPacket()
		}
		p.host.CharsLeft(now, p)
	}
}
