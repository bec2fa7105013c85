package packet

import "github.com/spwemu/spwemu/internal/spw"

// Through is the flows' packets and replies that passed a router and reached their end.
type Through struct {
	Packets int64
	Bytes   spw.Size // of cargo
}

// Routers lists the totals by device.
func (c *Checker) Routers() []Through { return c.through }

func (c *Checker) countThrough(p *packet, cargo spw.Size) {
	for i := range p.hops {
		t := &c.through[p.hops[i].Device]
		t.Packets++
		t.Bytes += cargo
	}
}
