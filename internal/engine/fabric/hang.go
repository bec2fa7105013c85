package fabric

import (
	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// hang parts a core from its ports, which keep their links in Run. When the last
// hang ends, the core is told what its buffers and backlogs did meanwhile.
func (d *Device) hang(now spw.Time, _ *faults.Planted, on bool) {
	if on {
		d.hangs++
		return
	}
	if d.hangs--; d.hangs > 0 {
		return
	}
	for _, p := range d.ports {
		if d.unfilled.Has(p.Number()) {
			d.core.CharsLeft(now, p)
		}
		if p.Received() > 0 {
			d.core.CharArrived(now, p)
		}
	}
	d.unfilled = 0
}

// StepHung gives up the codes that wait for their turn.
func (c *orderedCore) StepHung(now spw.Time) spw.Time {
	c.lapse()
	return c.core.StepHung(now)
}

// faultyHost stands between the ports and the core of a device that has faults.
// It shows the faults what is received, and keeps that from a core that hangs.
type faultyHost struct{ d *Device }

func (h faultyHost) CodeArrived(now spw.Time, p *port.Port, code spw.Code, origin spw.Origin) {
	h.d.faults.Hear(now, p.Number(), spw.Meaning{Kind: spw.Broadcast, Code: code})
	if h.d.hangs == 0 {
		h.d.core.CodeArrived(now, p, code, origin)
	}
}

func (h faultyHost) CharArrived(now spw.Time, p *port.Port) {
	h.d.faults.Hear(now, p.Number(), spw.Meaning{Kind: p.NewestChar().Symbol.Kind})
	if h.d.hangs == 0 {
		h.d.core.CharArrived(now, p)
	}
}

func (h faultyHost) CharsLeft(now spw.Time, p *port.Port) {
	if h.d.hangs == 0 {
		h.d.core.CharsLeft(now, p)
	} else {
		h.d.unfilled = h.d.unfilled.With(p.Number())
	}
}

func (h faultyHost) LinkChanged(now spw.Time, p *port.Port) { h.d.core.LinkChanged(now, p) }
