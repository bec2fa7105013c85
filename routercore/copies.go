package routercore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// listed is the interrupts and acknowledges of one instant, kept out of the FIFOs.
//
// Most codes are copies that the ISR will ignore. So codes are only listed as they
// come, and the arbiter is woken only for one that would change its bit. It then
// serves them all, as it does in any other step of that instant, since a copy's
// bit may change before its turn. Slow.EveryCopy is this shortcut's twin.
type listed struct {
	at    spw.Time
	codes []port.Queued
	room  int // no FIFO overflows with so many; 0 if the shortcut is off
}

// chooseListing allows the shortcut where a copy that the ISR ignores leaves no
// mark: no trace shows it, no quirk lets it pass, and it moves no round robin on.
func (r *Router) chooseListing() {
	o := r.options
	slow := slices.ContainsFunc(r.setup.Ports, func(p *port.Port) bool { return p.Slow().EveryCopy })
	r.listed.room = 0
	if !slow && r.flight == nil && !r.setup.Log.Trace && !r.setup.NoISR && o.Support == config.Full && o.Quirks == (config.Quirks{}) && o.Service.Order == config.FIFO {
		r.listed.room = min(o.Service.Depth, cap(r.listed.codes))
	}
}

// queueListed puts the codes of this instant into their FIFOs after all.
func (r *Router) queueListed(now spw.Time) {
	if r.listed.at == now {
		for _, in := range r.listed.codes {
			r.fifos.Put(in)
		}
	}
	r.listed.clear()
}

func (l *listed) clear() { l.codes = l.codes[:0] }

// serveListed takes the codes in the order that the FIFOs would give.
func (r *Router) serveListed(now spw.Time) {
	lanes := [...]spw.CodeKind{spw.Ack, spw.Interrupt}
	if r.fifos.Service.InterruptsFirst {
		lanes = [...]spw.CodeKind{spw.Interrupt, spw.Ack}
	}
	for _, lane := range &lanes {
		for i := range r.listed.codes {
			in := &r.listed.codes[i]
			if in.Lane == lane && r.isr.Fits(in.Code) && !r.isr.Swallows(now, in.From, in.Code, in.Origin) {
				r.Relay(now, *in, r.isr.Claim(now, in.Code))
			}
		}
	}
	r.listed.clear()
}
