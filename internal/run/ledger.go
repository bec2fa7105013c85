package run

import (
	"math"
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// ledger follows the packets of the scenario's flows, only to know whether a run
// must wait for one. It judges nothing, so no change to a rule moves a run's end.
type ledger struct {
	sc      *model.Scenario
	routers int
	open    map[spw.Origin]openPacket
	// overflowed says that open was emptied, when it held packets that a fault
	// had swallowed without an event. Those stay open for good.
	overflowed bool
	switched   [][spw.MaxPort + 1]spw.Origin // the last header to pass, by device and input

	progressed spw.Time   // the last event of an open packet
	circled    spw.Time   // when any other last passed a router again
	reacted    []spw.Time // when each reaction of a router was made
}

type openPacket struct{ flow, copies int32 }

// mostOpen bounds a ledger's memory.
const mostOpen = 1 << 16

func newLedger(sc *model.Scenario) *ledger {
	l := &ledger{sc: sc}
	if len(sc.Traffic) == 0 {
		return l
	}
	l.open, l.switched = map[spw.Origin]openPacket{}, make([][spw.MaxPort + 1]spw.Origin, len(sc.Devices))
	for i := range sc.Devices {
		if sc.Devices[i].Router {
			l.routers++
		}
	}
	return l
}

func (l *ledger) anyOpen() bool { return len(l.open) > 0 || l.overflowed }

func (l *ledger) Observe(events []spw.Event) {
	if l.open == nil {
		return
	}
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.PacketSent:
			if e.Flow() != spw.NoFlow {
				l.add(e.At, e.Origin, int32(e.Flow()))
			}
		case spw.PacketSwitched, spw.PacketDiscarded, spw.PacketReceived, spw.CommandServed:
			l.follow(e)
		case spw.Reconfigured:
			if l.sc.Changes[e.Reconfiguration()].When != nil && l.sc.Devices[e.Device].Router {
				l.reacted = append(l.reacted, e.At)
			}
		default:
		}
	}
}

func (l *ledger) add(now spw.Time, name spw.Origin, flow int32) {
	if len(l.open) >= mostOpen {
		clear(l.open)
		l.overflowed = true
	}
	l.open[name], l.progressed = openPacket{flow, 1}, now
}

// follow counts the copies of a packet, and closes it when none is left.
func (l *ledger) follow(e *spw.Event) {
	name := e.Origin.Packet()
	p, open := l.open[name]
	if !open {
		if e.Kind == spw.PacketSwitched && int(e.Origin.Hops()) > min(l.routers, math.MaxUint16-1) {
			l.circled = e.At
		}
		return
	}
	l.progressed = e.At
	flow, last, change := &l.sc.Traffic[p.flow], &l.switched[e.Device][e.Port], int32(-1)
	switch e.Kind {
	case spw.PacketSwitched:
		*last, change = e.Origin, int32(bits.OnesCount32(uint32(e.Outputs())))-1
		if l.circles(flow, name.At, e) {
			change = -p.copies
		}
	case spw.PacketDiscarded:
		if e.Discard().IsSpill() && last.Packet() == name && last.Hops() == e.Origin.Hops() {
			change = 0 // its header has gone on, and that copy will end in EEP
		}
	case spw.CommandServed:
		change = 0
		if reply := name.RepliedBy(e.Device); e.Replies() && flow.RMAP != nil && !name.IsReply() && e.Device == flow.To && l.open[reply].copies == 0 {
			l.add(e.At, reply, p.flow)
		}
	default:
	}
	if p.copies += change; p.copies == 0 {
		delete(l.open, name)
	} else if change != 0 {
		l.open[name] = p
	}
}

// circles reports whether a packet has passed more routers than it could
// without a loop: each logical address can pass each router once, a path byte
// passes one, and each change to a router may send the packet back.
func (l *ledger) circles(flow *model.Flow, sent spw.Time, e *spw.Event) bool {
	hops, most := int(e.Origin.Hops()), l.routers*(1+len(flow.Addresses))+len(flow.Path)
	if hops <= most {
		return hops == math.MaxUint16 // where the count stops
	}
	before, _ := slices.BinarySearch(l.reacted, sent)
	changes := len(l.reacted) - before
	for i := range l.sc.Changes {
		if c := &l.sc.Changes[i]; sent <= c.At && c.At <= e.At && l.sc.Devices[c.Device].Router {
			changes++
		}
	}
	return hops > most*(1+changes) || hops == math.MaxUint16
}

// onlyCircling reports whether what still moves is packets in a routing loop,
// which never stop: one still goes round, when no open packet has had an event
// for as long as the largest could take. No packet need move before resumed,
// and pause is the longest that a watchdog or a credit keeps one waiting.
func (l *ledger) onlyCircling(resumed, pause spw.Time) bool {
	return l.circled > l.progressed && l.circled > max(l.progressed, resumed).Plus(l.longestPassage()).Plus(pause)
}

// longestPassage is time enough for any one open packet to cross the network.
func (l *ledger) longestPassage() spw.Time {
	var bit, crossing spw.Time
	for i := range l.sc.Links {
		link := &l.sc.Links[i]
		bit, crossing = max(bit, min(link.Rates[0], link.Rates[1]).BitTime()), crossing.Plus(2*link.Delay)
	}
	for i := range l.sc.Devices {
		crossing = crossing.Plus(l.sc.Devices[i].Delay)
	}
	var largest spw.Size
	for _, p := range l.open {
		largest = max(largest, l.sc.Traffic[p.flow].Largest())
	}
	answer, read := l.slowestHost()
	// Twice a character with its share of FCTs, and an eighth of the wait for one.
	const charBits, header = 24, 64
	perChar := float64(charBits*bit+read) + float64(crossing)/8
	return spw.Time(min(float64(largest+header+spw.Size(len(l.sc.Devices)))*perChar+float64(answer), float64(lastInstant)))
}

// slowestHost is the longest that any node, at any time, takes to answer a
// command and to read a byte.
func (l *ledger) slowestHost() (answer, read spw.Time) {
	add := func(o *config.Options) {
		if answer = max(answer, o.Target.Delay); o.Drain > 0 {
			read = max(read, 8*o.Drain.BitTime())
		}
	}
	for i := range l.sc.Devices {
		add(&l.sc.Devices[i].Options)
	}
	for i := range l.sc.Changes {
		add(&l.sc.Changes[i].Options)
	}
	return answer, read
}
