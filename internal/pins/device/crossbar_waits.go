package device

import "github.com/spwemu/spwemu/internal/spw"

// finish reports each input that waits for an output, and gives up what waits for nothing.
func (c *crossbar) finish(now spw.Time) {
	var blocked, waiting spw.PortSet
	for _, e := range c.ends {
		o := &c.outlets[e.number]
		if e.blocked() || o.sent > 0 {
			blocked = blocked.With(e.number)
		}
		switch {
		case o.sent == 0 || len(o.guesses) == 0:
		case e.blocked():
			waiting = waiting.With(o.guesses[0].by)
			c.waits(now, o.guesses[0].transit, spw.PortSet(0).With(e.number))
		default:
			c.record(now, e.number, spw.Event{Kind: spw.OutputLeftHeld, Value: int64(spw.PortSet(0).With(o.guesses[0].by))})
		}
	}
	for _, t := range c.packets {
		outputs := blocked
		if t.byPath() {
			outputs &= spw.PortSet(0).With(spw.PortNumber(t.address()))
		}
		switch {
		case t.passed || waiting.Has(t.by):
		case outputs != 0:
			waiting = waiting.With(t.by)
			c.waits(now, t, outputs)
		default:
			c.passOver(now, t)
		}
	}
}

func (c *crossbar) waits(now spw.Time, t *transit, outputs spw.PortSet) {
	c.record(now, t.by, spw.Event{Kind: spw.InputLeftWaiting, Origin: t.origins[0], Value: int64(outputs)})
	for _, e := range c.ends {
		if outputs.Has(e.number) && e.blocked() {
			c.record(now, e.number, spw.Event{Kind: spw.OutputLeftWaiting})
		}
		if e.number == t.by && e.state != spw.Run {
			c.record(now, e.number, spw.Event{Kind: spw.BufferLeftFull})
		}
	}
}
