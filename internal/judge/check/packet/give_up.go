package packet

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
)

// notStarted counts a try that timed out while it waited for its port.
func (c *Checker) notStarted(f *flow, e *spw.Event) {
	if f.command == nil || c.forgotten(f) {
		c.openCommand(f, e.Due(), e.At)
	}
	m := f.command
	m.tries++
	m.latest = spw.Origin{At: e.At}
	if e.WillRetry() || m.started {
		return
	}
	if f.givenUp++; f.bounded {
		f.unsent.add("given up at the source", 1, func() account {
			return account{at: e.At, steps: c.tellNotStarted(f, timeout{*e, m.tries})}
		})
	}
}

func (c *Checker) tellNotStarted(f *flow, t timeout) []violation.Step {
	ports, from := c.sourcePorts(f), t.Due()
	gives := fmt.Sprintf("gives up try %d of %d, which could not start", t.try, f.spec.Retries+1)
	if by := c.heldBy(ports, nil, f, from, t.At); by != "" {
		gives += ", behind " + by
	}
	return append(c.tellOutages(c.linksAround(&f.out, ports, from, t.At), from, t.At), violation.StepOf(&t.Event, gives))
}
