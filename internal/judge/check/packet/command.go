package packet

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// command is one RMAP command, through all its tries.
type command struct {
	due       spw.Time
	heldUntil spw.Time   // when the command before it ended
	latest    spw.Origin // of its latest try
	started   bool       // some try has got its port
	awaited   bool       // that try has not timed out
	arrived   bool       // whole at its target, or it has been counted as still waiting
	carried   bool       // its data have been counted
	abandoned bool       // its last try timed out, and no reply has come since
	tries     int
	legs      []*packet // its first and latest tries and their replies, if a story may need them
	timeouts  []timeout // likewise
}

type timeout struct {
	spw.Event
	try int
}

// mostLegs is how many packets, and how many timeouts, the story of a command has.
const mostLegs = 4

// keepEnds appends to a list, and drops from its middle once it is full.
func keepEnds[T any](list []T, item T) []T {
	if len(list) == mostLegs {
		list = slices.Delete(list, mostLegs/2, mostLegs/2+1)
	}
	return append(list, item)
}

// try makes a packet that starts the first try of a command, or the next.
func (c *Checker) try(p *packet, retry bool) {
	f := p.stream.flow
	switch {
	case retry && f.command != nil:
		f.Retried++
	case f.command == nil || f.command.started || c.forgotten(f):
		c.openCommand(f, p.due, p.began.At)
	}
	m := f.command
	m.tries++
	m.latest, m.awaited, m.started = p.origin, true, true
	p.join(m)
	if !f.spec.AwaitsReplies() {
		f.command = nil
	}
}

func (c *Checker) openCommand(f *flow, due, now spw.Time) {
	if f.command != nil && c.forgotten(f) {
		c.fail(f, f.command, now, func() string { return "forgotten when " + c.net.Name(f.spec.From) + " lost power" })
	}
	f.command = &command{due: due, heldUntil: f.commandEnded}
}

func (p *packet) join(m *command) {
	p.command, p.due, p.try = m, m.due, m.tries
	if p.stream.flow.bounded {
		m.legs = keepEnds(m.legs, p)
	}
}

// forgotten reports whether a flow's source has lost power since it sent its open command.
func (c *Checker) forgotten(f *flow) bool { return c.damage.wiped[f.spec.From] > f.command.latest.At }

func (f *flow) endCommand(now spw.Time) {
	f.command, f.commandEnded = nil, now
	f.Ended++
}
