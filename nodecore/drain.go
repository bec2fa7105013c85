package nodecore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// drain is a host that takes time over each byte, whichever port it comes by.
type drain struct {
	byteTime spw.Time // 0 for a host that reads at once
	freeAt   spw.Time
	turn     int // the port that is asked first
}

func (d *drain) setRate(rate spw.Rate) {
	if rate == 0 {
		*d = drain{}
		return
	}
	d.byteTime = (8*spw.Second + spw.Time(rate)/2) / spw.Time(rate)
}

// take reads an N-Char, which a host that is free may. An end marker takes no time.
func (d *drain) take(now spw.Time, p *port.Port) port.Char {
	c := p.TakeChar(now)
	if c.Symbol.Kind == spw.Data {
		d.freeAt = now + d.byteTime
	}
	return c
}

// readSlowly takes N-Chars from the ports in turn, and returns when it can go on.
func (n *Node) readSlowly(now spw.Time) spw.Time {
	d := &n.drain
	for n.reading() {
		i := firstReceiving(n.setup.Ports, d.turn)
		if i < 0 {
			break
		}
		if now < d.freeAt {
			return d.freeAt
		}
		t := &n.terminals[i]
		d.turn = i + 1
		t.receiver.Put(now, d.take(now, t.port))
	}
	return spw.Never
}

// firstReceiving is the place of the first port that holds an N-Char, from a
// place on and then round from the start, or -1.
func firstReceiving(ports []*port.Port, from int) int {
	for i := range ports {
		if place := (from + i) % len(ports); ports[place].Received() > 0 {
			return place
		}
	}
	return -1
}
