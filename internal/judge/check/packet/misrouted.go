package packet

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// switched follows a packet through a router.
func (c *Checker) switched(p *packet, e *spw.Event) {
	copies := bits.OnesCount32(uint32(e.Outputs()))
	p.hops, p.copies = append(p.hops, *e), p.copies+copies-1
	if c.holders != nil {
		for port := range e.Outputs().All() {
			c.holders.take(spw.Endpoint{Device: e.Device, Port: port}, p, e.At)
		}
	}
	p.adaptive, p.multicast = p.adaptive || e.Adaptive(), p.multicast || copies > 1
	p.rerouted = p.rerouted || c.damage.rewritten[entry{e.Device, e.Address()}]
	// Each logical address can pass each router once; a path byte passes one.
	spec, hops := p.stream.flow.spec, int(e.Origin.Hops())
	if most := c.net.Routers*(1+len(spec.Addresses)) + len(spec.Path); hops > most && hops > most*(1+c.reroutesSince(p.began.At)) {
		if p.excused = p.rerouted; !p.rerouted {
			c.blame(model.PacketMisrouted, p, e, "goes round a loop in the routes")
		}
		c.giveUp(p, e.At)
	}
}

// reroutesSince counts the changes to routers, each of which may have sent a
// packet under way back over the routers that it had passed.
func (c *Checker) reroutesSince(sent spw.Time) (n int) {
	for i := range c.net.Made {
		if change := &c.net.Made[i]; sent <= change.At && c.net.Devices[change.Device].Router {
			n++
		}
	}
	return n
}

// mayReceive reports whether the routes, at some stage so far, send the flow to a
// device as well as to its own target.
func (c *Checker) mayReceive(p *packet, d spw.DeviceID) bool {
	s := p.stream
	if !p.adaptive && !p.multicast {
		return false
	}
	if s.receivers == nil {
		s.receivers = map[spw.DeviceID]bool{}
	}
	if c.tables == nil {
		c.tables = routing.NewTables(&c.net.Network)
	}
	receivers := (*routing.Tables).Receivers
	if p.origin.IsReply() {
		receivers = (*routing.Tables).ReplyReceivers
	}
	for ; s.stages <= len(c.net.Made); s.stages++ {
		all := receivers(c.tables.After(c.net.Made[:s.stages]), *s.flow.spec)
		for _, each := range all {
			s.receivers[each] = s.receivers[each] || slices.Contains(all, s.to)
		}
	}
	return s.receivers[d]
}

// strayed judges a packet that is not on record. Babble is nobody's packet, and
// nor is a reply to a copy of a command.
func (c *Checker) strayed(e *spw.Event) {
	rule, what := model.PacketMisrouted, "one more copy of a packet from "+c.net.Name(e.Origin.Source())
	switch {
	case e.End().Kind == spw.EEP || e.Origin.Cause() == spw.Babbled || e.Origin.Cause() == spw.Outside || e.Origin.IsReply():
		return
	case e.Origin.Cause() == spw.Forged:
		rule, what = model.PacketCorrupted, "a packet that nobody sent"
	case c.unsure:
		return
	case e.Origin.StartPort() == 0:
		what = "a code from " + c.net.Name(e.Origin.By()) + ", and took it for a packet"
	}
	c.found.Add(violation.Violation{Rule: rule, At: e.At, Device: e.Device}, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("%s received %s", c.net.Name(e.Device), what)
		v.Story = append(c.net.Disturbances(e.Origin.At, e.At), c.step(e))
		if e.Origin.Cause() == spw.Forged {
			v.Hints = c.net.HintsOnDamage(e.Origin.Source())
		} else if e.Origin.StartPort() == 0 {
			v.Story = append(v.Story, violation.Remark(e.Origin.At, e.Origin.Source(), "raises the interrupt that the code comes from"))
			v.Hints = c.net.HintsOnFrames(e.Device)
		}
	})
}
