package port

import (
	"iter"

	"github.com/spwemu/spwemu/internal/spw"
)

// This file shows a port to those who look at it between steps, and changes nothing.

// Sending reports whether the port is inside a packet that it sends.
func (p *Port) Sending() bool { return p.flow.sending }

// CodesWaiting is the number of broadcast codes that the port has yet to start,
// with those that it has put on the cable ahead of their time.
func (p *Port) CodesWaiting(now spw.Time) int {
	n := p.codes.Len()
	for i := range p.ahead.Len() {
		if p.ahead.At(i).start > now {
			n++
		}
	}
	return n
}

// CodesArriving yields the codes on the incoming wire, and for each how much is
// over, from 0 to 1, of the time from its first bit leaving until it is taken in.
func (p *Port) CodesArriving(now, cableDelay spw.Time) iter.Seq2[spw.Code, float64] {
	return func(yield func(spw.Code, float64) bool) {
		for i := -1; i < p.line.queue.Len(); i++ {
			s := p.line.current
			if i >= 0 {
				s = *p.line.queue.At(i)
			}
			left, taken := s.At-cableDelay, s.checked()
			if m := s.Meaning(); m.Kind == spw.Broadcast && left <= now && now < taken && !yield(m.Code, float64(now-left)/float64(taken-left)) {
				return
			}
		}
	}
}
