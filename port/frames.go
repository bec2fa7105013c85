package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// frames is the seam between a port and its signalling scheme. The scheme's
// framer deals in symbols alone; origins and labels are kept here.
type frames struct {
	signalling.Framer
	sending, reading stamp
	held             ring.Queue[Queued] // for a stalled host
}

// stamp is what rides beside every symbol of one frame.
type stamp struct {
	origin spw.Origin
	code   spw.Code
}

// chooseFrames gives the port its scheme's framer if its device knows of
// interrupts. Any other takes each symbol of a frame for what it looks like.
func (p *Port) chooseFrames(support config.Support) {
	switch newFramer := p.wiring.Scheme.Traits().NewFramer; {
	case newFramer == nil:
	case !support.Knows(spw.Interrupt):
		if p.frames != nil {
			p.codes.Clear() // it can no longer frame them
		}
		p.frames = nil
	case p.frames == nil:
		p.frames = &frames{Framer: newFramer()}
	}
}

func (f *frames) reset() {
	f.Reset()
	f.held.Clear()
}

// sendFramed starts a time-code, the next symbol of a frame, or a new frame.
func (p *Port) sendFramed(now spw.Time) bool {
	f := p.frames
	if p.codes.readyAt(spw.TimeCode) <= now {
		p.dropOverflow(now)
		q, _ := p.codes.Take(now)
		p.send(now, q.Code.Symbol(), q.Origin)
		return true
	}
	label := spw.Label(f.sending.code) | spw.Inner
	if f.Takes() {
		f.sending, label = stamp{}, spw.Inner
		p.dropOverflow(now)
		if q, ok := p.codes.Take(now); ok {
			f.Load(q.Code)
			f.sending, label = stamp{q.Origin, q.Code}, spw.Label(q.Code)
		}
	}
	if !f.Owes() {
		return false
	}
	p.sendLabelled(now, f.Next(), f.sending.origin, label)
	return true
}

// framedReady is the earliest time at which sendFramed has something to send.
func (p *Port) framedReady() spw.Time {
	switch {
	case p.frames.Owes():
		return 0
	case p.frames.Takes():
		return p.codes.firstReady()
	default:
		return p.codes.readyAt(spw.TimeCode)
	}
}

// readFramed shows a symbol to the framer, and reports whether that used it up.
func (p *Port) readFramed(now spw.Time, s Signal) bool {
	if s.Symbol().Kind == spw.Broadcast && spw.Code(s.Symbol().Byte).Kind() == spw.TimeCode {
		return false
	}
	f := p.frames
	r := f.Read(now, s.Bit(), s.Symbol())
	if r.Broke {
		p.record(now, spw.Event{Kind: spw.FrameBroken})
	}
	switch its := (stamp{s.Origin, s.label().Code()}); {
	case r.Opens && r.Role == signalling.Whole: // one symbol, whoever has passed it on
		f.reading = stamp{s.Origin, r.Code}
	case r.Opens:
		f.reading = its
	case r.Role != signalling.Ordinary && its != f.reading:
		f.reading = stamp{}
	}
	switch r.Role {
	case signalling.Ordinary:
		return false
	case signalling.Part:
	case signalling.Overdrawn:
		p.fail(now, spw.CreditError)
		return true
	case signalling.Whole:
		p.gotCode(now, r.Code, p.originOf(now, r.Code))
	case signalling.Held:
		f.held.Push(Queued{Code: r.Code, Origin: p.originOf(now, r.Code)})
	}
	p.release(now)
	return true
}

// originOf is the frame's origin, unless its parts make a code that none was sent for.
func (p *Port) originOf(now spw.Time, code spw.Code) spw.Origin {
	if p.frames.reading.code != code {
		return p.forged(now)
	}
	return p.frames.reading.origin
}

// release hands the host the codes that wait for it, and sends what that allows.
func (p *Port) release(now spw.Time) {
	for f := p.frames; f.held.Len() > 0 && p.stalls == 0; {
		q := f.held.Pop()
		f.Release()
		p.gotCode(now, q.Code, q.Origin)
	}
	if p.Running() {
		p.offer(max(now, p.framedReady()))
	}
}

// Stall says that the host has stopped reading, or goes on. Stalls nest. They
// hold up codes only in a scheme that sends them as packets.
func (p *Port) Stall(now spw.Time, stalled bool) {
	if stalled {
		p.stalls++
	} else if p.stalls--; p.frames != nil {
		p.leaveStream()
		p.release(now)
	}
}
