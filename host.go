package spwemu

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
)

// Host is the software of a node. Emulated time stands still during its
// functions, any of which may be nil. It takes the place of the node's RMAP
// target and of its automatic acknowledges; the scenario's schedules go on.
type Host struct {
	// Start is called at time 0. Links reach Run at about 21 µs.
	Start func(n *Node)
	// Packet brings a packet, as the last router passed it on.
	Packet func(n *Node, p Packet)
	// Interrupt brings an interrupt that the scenario has the node handle.
	Interrupt func(n *Node, id int)
	// Ack brings the acknowledge of an interrupt that the node raised.
	Ack func(n *Node, id int)
	// TimeCode brings each new time-code.
	TimeCode func(n *Node, value int)
}

// Packet is bytes and an end marker.
type Packet struct {
	// Data begins with the address: any path, and then a logical address.
	Data []byte
	// EEP says that the packet ends in an error marker, not in EOP.
	EEP bool
}

// Node is what a host acts through, during its own functions only. Once the
// scenario's duration is over, nothing more is sent but acknowledges.
type Node struct {
	host    Host
	name    string
	id      spw.DeviceID
	machine *nodecore.Attached
	abort   func(error)

	raises, handles spw.IDSet
	now             spw.Time
	timers          []timer // the soonest last
	arriving        []byte
}

type timer struct {
	at spw.Time
	do func()
}

func newNode(sc *model.Scenario, id spw.DeviceID, host Host, abort func(error)) *Node {
	n := &Node{host: host, name: sc.Devices[id].Name, id: id, abort: abort}
	n.raises, n.handles = sc.Roles(id)
	if host.Start != nil {
		n.timers = []timer{{0, func() { host.Start(n) }}}
	}
	return n
}

// Now is the emulated time, rounded down to a nanosecond.
func (n *Node) Now() time.Duration { return time.Duration(n.now / spw.Nanosecond) }

// After calls do once a span of emulated time has passed.
func (n *Node) After(span time.Duration, do func()) {
	const longest = 100 * 24 * time.Hour // after any run
	// Time always moves, so that a function which sets itself again cannot stop it.
	at := n.now.Plus(max(spw.Time(min(max(span, 0), longest))*spw.Nanosecond, spw.Picosecond))
	n.timers = slices.Insert(n.timers, sort.Search(len(n.timers), func(i int) bool { return n.timers[i].at <= at }), timer{at, do})
	n.machine.Wake(at)
}

// Send queues a copy of a packet, for the node's first link that is in Run.
func (n *Node) Send(p Packet) {
	in := config.Input{At: n.now, Data: slices.Clone(p.Data), Marker: spw.EOP}
	if p.EEP {
		in.Marker = spw.EEP
	}
	n.machine.Submit(in)
}

// Raise asks for an interrupt that the scenario makes the node a source of. The
// node refuses it, with an event, while the last one is open or no link is in Run.
func (n *Node) Raise(id int) {
	n.sendCode(has(n.raises, id), spw.InterruptCode(spw.ID(id)), "Raise(%d): the scenario does not make the node a source of it", id)
}

// Acknowledge answers an interrupt, though not before handler_delay has passed.
func (n *Node) Acknowledge(id int) {
	n.sendCode(has(n.handles, id), spw.AckCode(spw.ID(id)), "Acknowledge(%d): the scenario does not make the node a handler of it", id)
}

// SendTimeCode sends a time-code, from 0 to 63.
func (n *Node) SendTimeCode(value int) {
	n.sendCode(value >= 0 && value < 64, spw.Code(value), "SendTimeCode(%d): a time-code is from 0 to 63", value)
}

func has(ids spw.IDSet, id int) bool { return id >= 0 && id < spw.MostIDs && ids.Has(spw.ID(id)) }

func (n *Node) sendCode(allowed bool, code spw.Code, complaint string, number int) {
	if !allowed {
		n.abort(fmt.Errorf("host %q: "+complaint, n.name, number))
		return
	}
	n.machine.Submit(config.Input{At: n.now, Kind: config.SendCode, Code: code})
}

// software is a node as its machine sees it.
type software struct{ *Node }

func (s software) Data(b byte) {
	if s.host.Packet != nil {
		s.arriving = append(s.arriving, b)
	}
}

func (s software) End(now spw.Time, marker spw.SymbolKind) {
	p := Packet{Data: s.arriving, EEP: marker == spw.EEP}
	if s.now, s.arriving = now, nil; s.host.Packet != nil {
		s.host.Packet(s.Node, p)
	}
}

func (s software) Code(now spw.Time, code spw.Code) {
	tell, number := s.host.Interrupt, int(code.ID())
	switch code.Kind() {
	case spw.Ack:
		tell = s.host.Ack
	case spw.TimeCode:
		tell, number = s.host.TimeCode, int(code.TimeValue())
	default:
	}
	if s.now = now; tell != nil {
		tell(s.Node, number)
	}
}

func (s software) Step(now spw.Time) spw.Time {
	for s.now = now; len(s.timers) > 0; {
		next := s.timers[len(s.timers)-1]
		if next.at > now {
			return next.at
		}
		s.timers = s.timers[:len(s.timers)-1]
		next.do()
	}
	return spw.Never
}
