package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// CodeArrived puts a code into its FIFO (Report 3.1.1). The arbiter runs at the
// same instant, once every port has brought what it has.
func (r *Router) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	l, kind := &r.listed, code.Kind()
	if l.at != now {
		l.at, l.codes = now, l.codes[:0]
	}
	if n := len(l.codes); n < l.room && (kind == spw.Interrupt || kind == spw.Ack) && r.fifos.Len() == 0 {
		l.codes = l.codes[:n+1]
		in := &l.codes[n]
		in.Code, in.Lane, in.From, in.Origin = code, kind, p.Number(), origin
		if r.isr.Fits(code) {
			r.setup.Alarm.WakeBy(now)
		}
		return
	}
	r.queueCode(now, p, code, origin)
}

func (r *Router) queueCode(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	in := port.Queued{Code: code, Lane: code.Kind(), From: p.Number(), Origin: origin}
	if r.swapsAcks {
		in = swapAcks(in)
	}
	switch {
	case in.Lane == spw.TimeCode || r.support == config.Legacy:
		if (r.flight == nil || !p.Options().WithholdTimeCodes) && r.time.Receive(now, in.From, code, origin) {
			in.Lane = spw.TimeCode
			r.flood(now, in)
		}
	case !r.support.Knows(in.Lane): // Spec 2.2l, 2.2m
	default:
		r.queueListed(now)
		if !r.fifos.Put(in) {
			r.record(now, 0, spw.Event{Kind: spw.FIFOOverflow, Code: in.Code, Origin: origin})
		}
		r.setup.Alarm.WakeBy(now) // even after an overflow: listed copies may be what fills the FIFO
	}
}

// arbitrate applies each queued code to the ISR, and floods it if the bit
// changed (Spec 2.3.2d, 2.3.3e). Its three parts stand apart for the engine in
// which the ports' goroutines do this work side by side.
func (r *Router) arbitrate(now spw.Time) {
	if r.listed.at == now {
		r.serveListed(now)
	}
	if r.fifos.Len() > 0 {
		r.serveFIFOs(now)
	}
}

func (r *Router) serveFIFOs(now spw.Time) {
	for in, ok := r.Take(now); ok; in, ok = r.Take(now) {
		r.Relay(now, in, r.Claim(now, in))
	}
}

// Take removes the next code from the FIFOs that T_ISRchange lets through.
func (r *Router) Take(now spw.Time) (port.Queued, bool) {
	for r.fifos.Len() > 0 {
		if in, _ := r.fifos.Take(now); !r.isr.Swallows(now, in.From, in.Code, in.Origin) && (r.flight == nil || !r.stillSending(now, in)) {
			return in, true
		}
	}
	return port.Queued{}, false
}

// Claim checks and changes the code's ISR bit. It alone needs no lock.
func (r *Router) Claim(now spw.Time, in port.Queued) bool {
	return r.setup.NoISR || r.isr.Claim(now, in.Code)
}

// Relay floods a code whose claim changed its bit.
func (r *Router) Relay(now spw.Time, in port.Queued, changed bool) {
	switch {
	case !changed:
		r.isr.Ignored(now, in.From, in.Code, in.Origin) // a copy that came round a loop
	case r.setup.NoISR:
		r.record(now, in.From, spw.Event{Kind: spw.CodeRelayed, Code: in.Code, Origin: in.Origin, Value: int64(r.flood(now, in))})
	default:
		r.isr.Commit(now, in.From, in.Code, in.Origin, r.flood(now, in))
		if r.flight != nil && in.Lane == spw.Ack {
			r.ownAcknowledged(now, in)
		}
	}
}

// flood sends a code to every port but its own, in one order for all (Spec 2.6c).
func (r *Router) flood(now spw.Time, in port.Queued) spw.PortSet {
	if in.Origin = in.Origin.Onward(); r.swapsAcks {
		in = swapAcks(in)
	}
	return port.Flood(now, now+r.setup.Delay, r.setup.Ports, in)
}
