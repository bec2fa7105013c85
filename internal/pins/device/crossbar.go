package device

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// keptPackets is how many that have left, or been passed over, may still explain an output.
const keptPackets = 16

// outlet is the packet that a port is sending.
type outlet struct {
	guesses     []guess
	sure        bool
	sent, named int
}

// crossbar follows packets through a played router, by their cargo.
type crossbar struct {
	*role
	packets  []*transit // in the order that they came
	arriving [spw.MaxPort + 1]*transit
	outlets  [spw.MaxPort + 1]outlet
	ways     [256]spw.PortSet // that each address has been seen to take
}

func (c *crossbar) took(_ spw.Time, by spw.PortNumber, s spw.Symbol, origin spw.Origin) {
	t := c.arriving[by]
	if t == nil {
		if s.EndsPacket() {
			return
		}
		t = &transit{by: by}
		for _, e := range c.ends {
			if e.state != spw.Run {
				t.troubled = t.troubled.With(e.number)
			}
		}
		c.packets, c.arriving[by] = append(c.packets, t), t
	}
	t.chars, t.origins = append(t.chars, s), append(t.origins, origin)
	if s.EndsPacket() {
		c.arriving[by] = nil
	}
}

func (c *crossbar) sent(now spw.Time, by spw.PortNumber, s spw.Symbol) []spw.Origin {
	o := &c.outlets[by]
	if o.sent == 0 {
		o.guesses = c.guess(by, s)
	}
	if o.sent++; !o.sure {
		fitting := slices.DeleteFunc(slices.Clone(o.guesses), func(g guess) bool { return !g.has(o.sent-1, s) })
		if len(fitting) > 0 {
			o.guesses = fitting
		}
		if len(fitting) > 1 && !s.EndsPacket() {
			return nil
		}
		c.choose(now, by)
	}
	origins := c.name(now, by)
	if s.EndsPacket() {
		*o = outlet{}
	}
	return origins
}

// guess lists the packets that best explain an output's first character.
func (c *crossbar) guess(out spw.PortNumber, first spw.Symbol) (best []guess) {
	const corrupted, repeated, misrouted, sound = 1, 2, 3, 4
	bestRank := 0
	for _, t := range c.packets {
		for deleted := range 2 {
			g, rank := guess{t, deleted}, 0
			switch proper := t.mayLeaveBy(out) && (deleted == 1 || !t.byPath()); {
			case !g.has(0, first) || first.Kind == spw.EEP && (t.passed || !proper):
				if proper && !t.passed && first.Kind == spw.Data {
					rank = corrupted
				}
			case t.left.Has(out):
				rank = repeated
			case !proper:
				rank = misrouted
			default:
				rank = sound
			}
			if rank > bestRank {
				best, bestRank = best[:0], rank
			}
			if rank == bestRank && rank > 0 {
				best = append(best, g)
			}
		}
	}
	return best
}

// choose takes, among equals, the oldest that still waits.
func (c *crossbar) choose(now spw.Time, by spw.PortNumber) {
	o := &c.outlets[by]
	if o.sure = true; len(o.guesses) > 0 {
		i := max(0, slices.IndexFunc(o.guesses, func(g guess) bool { return !g.passed }))
		o.guesses = o.guesses[i : i+1]
		c.switched(now, o.guesses[0].transit, by)
	}
}

// name makes those characters nobody's whose packet is still unclear. Where it
// arrives, a packet is named by the first that is somebody's.
func (c *crossbar) name(now spw.Time, by spw.PortNumber) (origins []spw.Origin) {
	for o := &c.outlets[by]; o.named < o.sent; o.named++ {
		origin := c.forged(now)
		if len(o.guesses) > 0 {
			if its := o.guesses[0].origin(o.named); o.sure {
				origin = its.Onward()
			} else if its == its.OfAddress() {
				origin = origin.OfAddress()
			}
		}
		origins = append(origins, origin)
	}
	return origins
}

func (c *crossbar) switched(now spw.Time, t *transit, out spw.PortNumber) {
	if t.left.Has(out) { // the checker finds the second copy where it arrives
		return
	}
	for _, earlier := range c.packets[:max(0, slices.Index(c.packets, t))] {
		if earlier.by == t.by && !earlier.passed {
			c.passOver(now, earlier)
		}
	}
	e := spw.Event{Kind: spw.PacketSwitched, Origin: t.origins[0], Code: spw.Code(t.address()), Value: int64(spw.PortSet(0).With(out))}
	for first := range t.left.All() { // two outputs add one copy
		e.Value = int64(spw.PortSet(0).With(out).With(first))
	}
	ways := &c.ways[t.address()]
	if *ways = ways.With(out); ways.Without(out) != 0 && !t.byPath() {
		e.Detail = 1
	}
	t.left, t.passed = t.left.With(out), true
	c.record(now, t.by, e)
	c.forget()
}

// passOver gives up a packet that never left. The core may drop one whose output is not in Run.
func (c *crossbar) passOver(now spw.Time, t *transit) {
	t.passed = true
	for out := range t.troubled.All() {
		if t.mayLeaveBy(out) {
			c.record(now, t.by, spw.Event{Kind: spw.PacketDiscarded, Origin: t.origins[0], Code: spw.Code(t.address()), Detail: uint8(spw.NotReady)})
			return
		}
	}
}

func (c *crossbar) forget() {
	extra := -keptPackets
	for _, t := range c.packets {
		if t.passed {
			extra++
		}
	}
	c.packets = slices.DeleteFunc(c.packets, func(t *transit) bool {
		if t.passed {
			extra--
		}
		return t.passed && extra >= 0
	})
}

func (c *crossbar) leftRun(now spw.Time, at spw.PortNumber) {
	if t := c.arriving[at]; t != nil {
		c.took(now, at, spw.Symbol{Kind: spw.EEP}, t.origins[len(t.origins)-1])
	}
	if o := &c.outlets[at]; o.sent > 0 && !o.sure {
		c.choose(now, at)
	}
	c.outlets[at] = outlet{}
	for _, t := range c.packets {
		t.troubled = t.troubled.With(at)
	}
}
