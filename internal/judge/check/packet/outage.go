package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// outage is a time for which a link was out of Run. The first is its start.
type outage struct {
	from, until spw.Time
	noticedBy   spw.DeviceID
	cause       spw.Event // the fault or change that had last been at the link, if any
}

// linkRecord is what a story can say of a link.
type linkRecord struct {
	outages []outage
	cause   spw.Event
}

func newLinkRecords(sc *model.Scenario) []linkRecord {
	records := make([]linkRecord, len(sc.Links))
	for id := range records {
		records[id].outages = []outage{{until: spw.Never, noticedBy: sc.Links[id].Ends[0].Device}}
	}
	return records
}

// recordOutage takes an event of a link, a fault or a change, before the state of the network does.
func (c *Checker) recordOutage(e *spw.Event) {
	const mostOutages = 16
	a, _ := c.net.Attachment(e.Endpoint())
	switch {
	case e.Kind == spw.LinkStateEntered:
		l, health := &c.links[a.Link], &c.net.Health[a.Link]
		if health.Running() {
			if len(l.outages) == mostOutages {
				l.outages = slices.Delete(l.outages, mostOutages/2, mostOutages/2+1)
			}
			l.outages = append(l.outages, outage{e.At, spw.Never, e.Device, l.cause})
		} else if e.State() == spw.Run && health.States[1-a.Side] == spw.Run {
			l.outages[len(l.outages)-1].until = e.At
		}
	case e.Kind == spw.PortSwitchedOff, e.Kind == spw.FaultFired && c.net.Faults[e.Fault()].Kind.OnWire():
		c.links[a.Link].blame(e)
	case e.Kind == spw.Reconfigured, e.Kind == spw.FaultFired && c.net.Faults[e.Fault()].Kind.Traits().Silences:
		for _, a := range c.net.Devices[e.Device].Ports {
			c.links[a.Link].blame(e)
		}
	}
}

// blame notes a cause. A device that loses power leaves Run in the same instant,
// and a link may be cut before it has started.
func (l *linkRecord) blame(e *spw.Event) {
	l.cause = *e
	if last := &l.outages[len(l.outages)-1]; last.until == spw.Never && (last.from == e.At || last.cause.Kind == 0) {
		last.cause = *e
	}
}

// outageBetween is the first outage between two times, but for a start that nothing disturbed.
func (l *linkRecord) outageBetween(from, to spw.Time) *outage {
	for i := range l.outages {
		if o := &l.outages[i]; o.from <= to && o.until > from && (i > 0 || o.cause.Kind != 0) {
			return o
		}
	}
	return nil
}

// tellOutages tells of the first time that each of some links was down between two times.
func (c *Checker) tellOutages(links []model.LinkID, from, to spw.Time) (steps []violation.Step) {
	const most = 4
	for _, id := range links {
		all := c.links[id].outages
		switch o := c.links[id].outageBetween(from, to); {
		case len(steps) == most:
		case o != nil:
			steps = append(steps, violation.Remark(o.from, o.noticedBy, c.describeOutage(id, o)))
		case all[0].until > from && !slices.ContainsFunc(steps, func(s violation.Step) bool { return s.At == 0 }):
			steps = append(steps, violation.Remark(0, all[0].noticedBy, c.describeOutage(id, &all[0])))
		}
	}
	return steps
}

func (c *Checker) describeOutage(id model.LinkID, o *outage) string {
	words := "loses link " + c.net.LinkName(id)
	switch {
	case o.from == 0 && o.until == spw.Never:
		words = fmt.Sprintf("cannot start link %s", c.net.LinkName(id))
	case o.from == 0:
		words = fmt.Sprintf("takes %s to start link %s", o.until.Rough(), c.net.LinkName(id))
	case o.until != spw.Never:
		words += " for " + (o.until - o.from).Rough()
	}
	return words + c.causeOf(o)
}

func (c *Checker) causeOf(o *outage) string {
	switch e := &o.cause; e.Kind {
	case spw.FaultFired:
		f := &c.net.Faults[e.Fault()]
		return fmt.Sprintf(", after the %s on %s", f.Kind, c.net.FaultPlace(f))
	case spw.Reconfigured:
		return ", after a change to " + c.net.Name(e.Device)
	case spw.PortSwitchedOff:
		return fmt.Sprintf(", after %s switched its port off", c.net.Name(e.Device))
	default:
		return ""
	}
}

// linksAround lists the links whose failure could have held up a stream's packet
// that was given some outputs: theirs, those that it may have been making for,
// and those on the ways of the packets that it was behind.
func (c *Checker) linksAround(s *stream, outputs []spw.Endpoint, from, to spw.Time) (links []model.LinkID) {
	add := func(way []spw.Endpoint) {
		for _, out := range way {
			if a, linked := c.net.Attachment(out); linked && !slices.Contains(links, a.Link) {
				links = append(links, a.Link)
			}
		}
	}
	way := c.wayOnFrom(s, outputs)
	add(way)
	for _, ahead := range c.holders.between(way, nil, from, to) {
		if ahead != s {
			add(ahead.way)
		}
	}
	return links
}

// wayOnFrom adds to some outputs, the latest first, those that would follow: the
// rest of the way that the stream last took, or else the last link to its end.
func (c *Checker) wayOnFrom(s *stream, outputs []spw.Endpoint) []spw.Endpoint {
	way := slices.Clone(outputs)
	for _, out := range outputs {
		if a, _ := c.net.Attachment(out); a.Peer.Device == s.to {
			return way
		}
	}
	if slices.ContainsFunc(outputs, func(out spw.Endpoint) bool { return slices.Contains(s.way, out) }) {
		return append(way, s.way...)
	}
	for _, a := range c.net.Devices[s.to].Ports {
		way = append(way, a.Peer)
	}
	return way
}
