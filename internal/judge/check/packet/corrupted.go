package packet

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// whole reports whether a copy is what was sent, and blames it if it should be.
func (c *Checker) whole(p *packet, e *spw.Event) bool {
	switch {
	case e.End().Kind == spw.EEP:
		if !c.excuses(p) {
			c.blame(model.PacketLost, p, e, "ended in EEP, and no fault explains it")
		}
	case e.Cargo() != p.cargo:
		c.unsure = true
		c.blame(model.PacketCorrupted, p, e, "arrived with EOP and the wrong cargo")
	default:
		return true
	}
	return false
}
