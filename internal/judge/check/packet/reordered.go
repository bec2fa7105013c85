package packet

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkOrder notes the packets that this one has overtaken. Packets that had a
// choice of ways, whose routes changed under them, or that left by another port
// than the later one, are only counted.
func (c *Checker) checkOrder(p *packet, e *spw.Event) {
	s := p.stream
	passedOnItsWay := s.arrivedBy(p)
	if p.overtaken {
		s.Reordered++
		if passedOnItsWay && !p.adaptive && c.damage.rerouted < p.began.At {
			c.blame(model.PacketReordered, p, e, "arrived after a later one")
		}
		return
	}
	for q := p.older; q != nil && !q.overtaken; q = q.older {
		q.excused = c.excuses(q)
		q.overtaken, q.adaptive, q.missedAt = true, q.adaptive || p.adaptive, e.At
		q.otherWay = q.ports() != p.ports() || c.damage.rerouted >= q.began.At && !p.followed(q)
		s.overtaken++
	}
	for s.overtaken > mostOvertaken {
		c.giveUp(s.oldest, e.At)
	}
}

// followed reports whether a packet went by every output that an older one was given.
func (p *packet) followed(older *packet) bool {
	taken := slices.Collect(p.Outputs())
	for out := range older.Outputs() {
		if !slices.Contains(taken, out) {
			return false
		}
	}
	return true
}

// ports tells a stream's ways apart: where a packet left and, as a reply goes
// back to it, where its command did.
type ports struct{ own, command spw.PortNumber }

func (p *packet) ports() ports { return ports{p.began.Port, p.origin.StartPort()} }

// arrivedBy notes a packet's arrival, and reports whether a later one that left
// by the same port may have come before it.
func (s *stream) arrivedBy(p *packet) bool {
	if !s.flow.spec.Failover {
		return !p.otherWay
	}
	if s.latestBy == nil {
		s.latestBy = map[ports]spw.Time{}
	}
	latest := s.latestBy[p.ports()]
	s.latestBy[p.ports()] = max(latest, p.began.At)
	return latest > p.began.At
}

// gone reports whether a packet can no longer arrive, since a later one has on its one way.
func (p *packet) gone() bool { return p.overtaken && !p.adaptive && !p.otherWay }
