package device

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// keptPackets is how many that have left, or been passed over, may still explain an output.
const keptPackets = 16

// transit is a packet that has come to a played router.
type transit struct {
	by       spw.PortNumber
	chars    []spw.Symbol
	origins  []spw.Origin
	left     spw.PortSet
	passed   bool        // it has left, or a later one of its input has
	troubled spw.PortSet // the ports that have been out of Run since it came
}

func (t *transit) address() spw.Address { return spw.Address(t.chars[0].Byte) }

func (t *transit) byPath() bool { return t.address() < spw.FirstLogical }

// mayLeaveBy reports whether its address allows a port. The core's table cannot be seen.
func (t *transit) mayLeaveBy(out spw.PortNumber) bool {
	return !t.byPath() || spw.PortNumber(t.address()) == out
}

// guess is a packet that an output may be sending, less the bytes deleted from its head.
type guess struct {
	*transit
	deleted int
}

func (g guess) has(i int, s spw.Symbol) bool {
	if i += g.deleted; i < len(g.chars) && g.chars[i] == s {
		return true
	}
	return s.Kind == spw.EEP // a router may cut any packet
}

// origin is that of a character that leaves. A path byte that was not deleted has become cargo.
func (g guess) origin(i int) spw.Origin {
	if i += g.deleted; i == 0 && g.byPath() {
		return g.origins[0].Packet()
	}
	return g.origins[min(i, len(g.origins)-1)]
}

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

func (c *crossbar) sent(now spw.Time, by spw.PortNumber, s spw.Symbol) (origins []spw.Origin) {
	o := &c.outlets[by]
	if o.sent == 0 {
		o.guesses = c.guess(by, s)
	}
	if !o.sure {
		fitting := slices.DeleteFunc(slices.Clone(o.guesses), func(g guess) bool { return !g.has(o.sent, s) })
		if len(fitting) > 0 {
			o.guesses = fitting
		}
		if o.sent++; len(fitting) > 1 && !s.EndsPacket() {
			return nil
		}
	} else {
		o.sent++
	}
	if origins = c.decide(now, by); s.EndsPacket() {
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

func (c *crossbar) decide(now spw.Time, by spw.PortNumber) (origins []spw.Origin) {
	o := &c.outlets[by]
	if !o.sure && o.sent > 0 && len(o.guesses) > 0 {
		// Among equals, the oldest that still waits.
		i := max(0, slices.IndexFunc(o.guesses, func(g guess) bool { return !g.passed }))
		o.guesses = o.guesses[i : i+1]
		c.switched(now, o.guesses[0].transit, by)
	}
	for ; o.named < o.sent; o.named++ {
		o.sure = true
		if len(o.guesses) == 0 {
			origins = append(origins, c.forged(now))
			continue
		}
		origins = append(origins, o.guesses[0].origin(o.named).Onward())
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
	c.outlets[at] = outlet{}
	for _, t := range c.packets {
		t.troubled = t.troubled.With(at)
	}
}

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
