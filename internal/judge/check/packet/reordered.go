package packet

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkOrder notes the packets that this one has overtaken. Packets that had a
// choice of ways, or whose routes changed under them, are only counted.
func (c *Checker) checkOrder(p *packet, e *spw.Event) {
	s := p.stream
	if p.overtaken {
		s.Reordered++
		if !p.adaptive && c.damage.rerouted < p.began.At {
			c.blame(model.PacketReordered, p, e, "arrived after a later one")
		}
		return
	}
	for q := p.older; q != nil && !q.overtaken; q = q.older {
		q.excused = c.excuses(q)
		q.overtaken, q.adaptive = true, q.adaptive || p.adaptive
		s.overtaken++
	}
	for s.overtaken > mostOvertaken {
		c.giveUp(s.oldest, e.At)
	}
}
