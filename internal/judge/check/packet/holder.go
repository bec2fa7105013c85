package packet

import (
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// holder is a packet that was given an output. It let go no later than until.
type holder struct {
	stream      *stream
	origin      spw.Origin
	from, until spw.Time
}

// holders is the latest few of each output, for stories. It is nil in a run with
// no requirement on a flow.
type holders map[spw.Endpoint]*ring.Queue[holder]

const mostHolders = 64

func (h holders) take(out spw.Endpoint, p *packet, now spw.Time) {
	q := h[out]
	if q == nil {
		q = new(ring.Queue[holder])
		h[out] = q
	}
	if q.Len() > 0 {
		last := q.At(q.Len() - 1)
		last.until = min(last.until, now)
	}
	if q.Len() == mostHolders {
		q.Drop()
	}
	q.Push(holder{p.stream, p.origin, now, spw.Never})
}

func (h holders) release(p *packet, now spw.Time) {
	for out := range p.Outputs() {
		if q := h[out]; q != nil {
			if last := q.At(q.Len() - 1); last.origin == p.origin {
				last.until = min(last.until, now)
			}
		}
	}
}

// between lists the streams that held some outputs between two times, but for one packet.
func (h holders) between(outputs []spw.Endpoint, but *packet, from, to spw.Time) (streams []*stream) {
	for _, out := range outputs {
		for i, q := 0, h[out]; q != nil && i < q.Len(); i++ {
			each := q.At(i)
			if each.from < to && each.until > from && (but == nil || each.origin != but.origin) && !slices.Contains(streams, each.stream) {
				streams = append(streams, each.stream)
			}
		}
	}
	return streams
}

// heldBy names those streams, as a flow sees them.
func (c *Checker) heldBy(outputs []spw.Endpoint, but *packet, own *flow, from, to spw.Time) string {
	const most = 4
	var names []string
	for _, s := range c.holders.between(outputs, but, from, to) {
		switch {
		case len(names) == most:
			return strings.Join(names, ", ") + " and others"
		case s == &own.out:
			names = append(names, "its own flow's earlier "+own.noun()+"s")
		case s == &s.flow.back:
			names = append(names, "replies to "+c.net.FlowTitle(s.flow.spec))
		default:
			names = append(names, c.net.FlowTitle(s.flow.spec))
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
