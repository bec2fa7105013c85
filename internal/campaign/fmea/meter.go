package fmea

import (
	"github.com/spwemu/spwemu/internal/spw"
)

// deliveries is how one service fared in one run.
type deliveries struct {
	count int64
	// since counts the items that started at or after the moment of failure, and
	// first and firstStart are when the first of those arrived and started.
	since             int64
	first, firstStart spw.Time
	// skips counts the arrivals after that moment that followed a missing item, and
	// resumed is the latest of them.
	skips   int64
	resumed spw.Time

	last, lastStart spw.Time // of the latest arrival
	longestGap      spw.Time // between two arrivals
	slowest         spw.Time // from being due to arrival

	highest int64 // the ordinal of the latest item that arrived
}

// item is a packet or a raise: the nth that its source started. A retry is no new one.
type item struct {
	due, start spw.Time
	nth        int64
}

// packetName is what a packet and the reply to it have in common.
type packetName struct {
	start spw.Time
	from  spw.Endpoint
}

func nameOf(o spw.Origin) packetName {
	return packetName{o.At, spw.Endpoint{Device: o.Source(), Port: o.StartPort()}}
}

type packet struct {
	flow int
	item
}

// meter is the observer that follows every service through a run.
type meter struct {
	*services
	at     spw.Time // of the failure
	fared  []deliveries
	latest []item // by flow, and by the place of a source's first handler
	// due is the PacketDue, if any, of the PacketSent that follows, by flow.
	due map[int]spw.Event
	// reactions is when each was made, by its place among the changes.
	reactions map[spw.ChangeIndex]spw.Time
	// underWay keeps what was lost too, which is a few words for each such packet.
	underWay map[packetName]packet
}

func newMeter(s *services, at spw.Time) *meter {
	return &meter{
		services: s, at: at, fared: make([]deliveries, len(s.list)), latest: make([]item, len(s.list)),
		due: map[int]spw.Event{}, reactions: map[spw.ChangeIndex]spw.Time{}, underWay: map[packetName]packet{},
	}
}

func (m *meter) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.InterruptSent:
			m.raised(e)
		case spw.InterruptRefused:
			if e.Refusal() == spw.LinkDown {
				m.raised(e)
			}
		case spw.InterruptDelivered:
			m.handled(e)
		case spw.Reconfigured:
			if m.sc.Changes[e.Reconfiguration()].When != nil {
				m.reactions[e.Reconfiguration()] = e.At
			}
		case spw.PacketDue:
			m.due[e.Flow()] = *e
		case spw.PacketSent:
			m.sent(e)
		case spw.CommandTimedOut:
			if latest := &m.latest[e.Flow()]; e.NotStarted() && !e.WillRetry() && latest.due != e.Due() {
				latest.nth++ // a command that was never sent is missing too
			}
		case spw.PacketReceived:
			if !e.Origin.IsReply() && e.End().Kind == spw.EOP {
				m.received(e, false)
			}
		case spw.ReplyReceived:
			if e.Status() == 0 {
				m.received(e, true)
			}
		}
	}
}

func (m *meter) raised(e *spw.Event) {
	if first, known := m.sources[role{e.Device, e.ID()}]; known {
		m.latest[first] = item{e.At, e.At, m.latest[first].nth + 1}
	}
}

func (m *meter) handled(e *spw.Event) {
	first, raises := m.sources[role{e.Origin.Source(), e.ID()}]
	place, handles := m.handlers[role{e.Device, e.ID()}]
	if !raises || !handles || e.Origin.Cause() != spw.Genuine {
		return
	}
	switch d := &m.fared[first+place]; {
	case d.count > 0 && e.Origin.At <= d.lastStart: // a second copy
	case e.Origin.At == m.latest[first].start:
		d.add(m.latest[first], e.At, m.at)
	default: // the next raise has overlapped it
		d.add(item{e.Origin.At, e.Origin.At, d.highest + 1}, e.At, m.at)
	}
}

func (m *meter) sent(e *spw.Event) {
	flow := e.Flow()
	if flow == spw.NoFlow {
		return
	}
	it := item{due: e.At, start: e.At, nth: m.latest[flow].nth + 1}
	if due, told := m.due[flow]; told {
		if it.due = due.Due(); due.IsRetry() {
			it.nth--
		}
		delete(m.due, flow)
	}
	m.latest[flow], m.underWay[nameOf(e.Origin)] = it, packet{flow, it}
}

// received takes a packet at its destination or, where one is asked for, its reply.
func (m *meter) received(e *spw.Event, reply bool) {
	name := nameOf(e.Origin)
	p, known := m.underWay[name]
	if !known || e.Origin.Cause() != spw.Genuine {
		return
	}
	if flow := &m.sc.Traffic[p.flow]; flow.AwaitsReplies() == reply && (reply || e.Device == flow.To) {
		delete(m.underWay, name)
		m.fared[p.flow].add(p.item, e.At, m.at)
	}
}

func (d *deliveries) add(it item, now, failure spw.Time) {
	if d.count++; d.count > 1 {
		d.longestGap = max(d.longestGap, now-d.last)
	}
	if it.start >= failure {
		if d.since++; d.since == 1 {
			d.first, d.firstStart = now, it.start
		}
	}
	if it.nth > d.highest+1 && now >= failure {
		d.skips, d.resumed = d.skips+1, now
	}
	d.last, d.lastStart = now, max(d.lastStart, it.start)
	d.slowest, d.highest = max(d.slowest, now-it.due), max(d.highest, it.nth)
}
