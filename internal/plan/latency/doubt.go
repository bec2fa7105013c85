package latency

import (
	"maps"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// doubt is why nothing in the scenario has a bound, if that is so: packets or
// codes may go where, or come when, the scenario does not say.
func (n *network) doubt() span {
	for d := range n.Devices {
		if device := &n.Devices[d]; device.Outside != nil {
			return unbounded("%s is attached, and its software may send anything and read when it likes", device.Name)
		}
	}
	for i := range n.flows {
		if f := &n.flows[i]; f.RMAP != nil && n.Devices[f.To].Router && f.RMAP.Operation != config.Read {
			return unbounded("%s writes to the registers of %s, which may change its routes and links", n.name(f.From), n.name(f.To))
		}
	}
	return n.doubtChanges().plus(n.doubtTicks(), n.doubtInterrupts())
}

// doubtChanges passes over a reaction to a dead link: with no fault, only another
// change can bring that about.
func (n *network) doubtChanges() span {
	for i := range n.Changes {
		c := &n.Changes[i]
		before := &n.Devices[c.Device].Options
		if !isMade(c) || carriesAlike(before, c.Onto(before)) {
			continue
		}
		when := "the change at " + c.At.String()
		if c.When != nil {
			when = "the reaction to " + n.ConditionText(c.When)
		}
		return unbounded("%s alters how %s carries packets; analyze each state as a scenario of its own", when, n.name(c.Device))
	}
	return span{}
}

func isMade(c *model.Change) bool { return c.When == nil || c.When.Kind != model.LinkDown }

func carriesAlike(a, b *config.Options) bool {
	for _, ports := range [...]map[spw.PortNumber]config.Port{a.Ports, b.Ports} {
		for p := range ports {
			if a.Ports[p].Start != b.Ports[p].Start {
				return false
			}
		}
	}
	return a.Off == b.Off && a.Drain == b.Drain && a.Target.Delay == b.Target.Delay && a.Watchdog == b.Watchdog && maps.Equal(a.Routes, b.Routes)
}

// doubtTicks finds time-codes that can overtake each other, and so be passed on twice.
func (n *network) doubtTicks() span {
	t := n.TimeCodes
	if t == nil || mostTurns(&t.Schedule, n.Duration) <= 1 || leastGap(&t.Schedule) > n.codes.journey || !n.ticksCanCircle() {
		return span{}
	}
	return unbounded("time-codes that are not sure to be %s apart can overtake each other round a cycle of links, and multiply", n.codes.journey.Rough())
}

func (n *network) ticksCanCircle() bool {
	relays := func(d spw.DeviceID) bool { return n.Devices[d].Router || d == n.TimeCodes.Master }
	cameBy := map[spw.DeviceID]model.LinkID{n.TimeCodes.Master: -1}
	for queue := []spw.DeviceID{n.TimeCodes.Master}; len(queue) > 0; queue = queue[1:] {
		for _, a := range n.Devices[queue[0]].Ports {
			peer := a.Peer.Device
			if !relays(peer) || a.Link == cameBy[queue[0]] || !n.starts(&n.Links[a.Link]) {
				continue
			}
			if _, seen := cameBy[peer]; seen {
				return true
			}
			cameBy[peer], queue = a.Link, append(queue, peer)
		}
	}
	return false
}

// doubtInterrupts finds what may make a raise cross a wire more than once.
func (n *network) doubtInterrupts() span {
	if len(n.Interrupts) == 0 {
		return span{}
	}
	for _, m := range n.plan.Margins() {
		if !m.Safe() {
			return unbounded("%s is too short, so interrupts may circle and take the wires", m.Key)
		}
	}
	for i := range n.Interrupts {
		in, on := &n.Interrupts[i], 0
		for _, source := range in.Sources {
			if !n.Devices[source.Node].Options.Off {
				on++
			}
		}
		if on > 1 && !in.Unack {
			return unbounded("interrupt %d has several sources, so its codes may circle and take the wires", in.ID)
		}
	}
	var doubt span
	for d := 0; d < len(n.Devices) && doubt.known(); d++ {
		doubt = n.doubtDevice(&n.Devices[d], &n.Devices[d].Options)
	}
	for i := 0; i < len(n.Changes) && doubt.known(); i++ {
		if c := &n.Changes[i]; isMade(c) {
			doubt = n.doubtDevice(&n.Devices[c.Device], &c.Options)
		}
	}
	return doubt
}

func (n *network) doubtDevice(d *model.Device, o *config.Options) span {
	switch {
	case o.Quirks.NonAtomicISR || d.Router && o.Support == config.Legacy:
		return unbounded("%s can multiply interrupts, which take the wires", d.Name)
	case n.Signalling.Traits().NewFramer != nil && !o.Support.Knows(spw.Interrupt):
		return unbounded("%s does not know %s signalling, and may take a code for part of a packet", d.Name, n.Signalling)
	case o.DisableAfter > 0:
		return unbounded("%s may switch a port off, by disable_after", d.Name)
	default:
		return span{}
	}
}
