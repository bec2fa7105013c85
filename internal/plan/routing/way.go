package routing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// maxReplyPath is the longest reply address of an RMAP command.
const maxReplyPath = 12

// Way is how a flow's packets set out, and how its RMAP replies do.
type Way struct {
	Port   spw.PortNumber // of the source
	Header []byte
	// Left is how many bytes of Header reach the flow's target: 1 for a logical
	// address, 0 for a path.
	Left int

	// Arrives is the target's ports by which a command that wants a reply may come.
	Arrives spw.PortSet
	// ReplyPort is the target's port. It is 0 at a generic router, whose reply enters
	// its own switch and is routed there by its first byte.
	ReplyPort spw.PortNumber
	// ReplyPath is empty where the initiator's logical address leads back.
	ReplyPath []byte

	// Spares is the ways by the source's later ports, of a flow with failover.
	Spares []Way
}

// All lists the way and its spares.
func (w Way) All() []Way { return append([]Way{w}, w.Spares...) }

// Way finds a flow's port and header. It fails only when there is none to give;
// a header that the scenario's own routes lead astray is for Check to report.
func (t *Tables) Way(flow model.Flow) (Way, error) {
	if t.changed != nil {
		first := *t
		first.changed = nil
		return first.Way(flow)
	}
	if flow.Failover || flow.Port != 0 {
		return t.wayByPort(flow)
	}
	way, ok := t.outward(flow)
	if !ok {
		return Way{}, t.unjoined(flow)
	}
	if !replies(flow) {
		return way, nil
	}
	if way.ReplyPort, way.ReplyPath, ok = t.homeward(flow); !ok {
		return Way{}, fmt.Errorf("no RMAP reply can go from %s to %s: no chain of routers joins them; add links, or remove that entry of traffic",
			t.network.Name(flow.To), t.network.Name(flow.From))
	}
	out := t.followOut(flow, way, nil)
	way.Arrives = out.portsOf(flow.To)
	if t.network.Devices[flow.To].Router && !t.switchesReplies(flow.To) && out.reaches(flow.To) {
		way.ReplyPort, way.ReplyPath = (&sides{Tables: t, flow: flow}).back(way, out)
	}
	return way, t.checkReplyPath(flow, way)
}

func (t *Tables) unjoined(flow model.Flow) error {
	return fmt.Errorf("no packet can go from %s to %s: no chain of routers joins them; add links, or remove that entry of traffic",
		t.network.Name(flow.From), t.network.Name(flow.To))
}

func (t *Tables) checkReplyPath(flow model.Flow, way Way) error {
	if len(way.ReplyPath) <= maxReplyPath {
		return nil
	}
	from, to := t.network.Name(flow.From), t.network.Name(flow.To)
	return fmt.Errorf("the RMAP reply from %s to %s needs a path of %d bytes, and a command holds %d: give %s an address that is routed to it",
		to, from, len(way.ReplyPath), maxReplyPath, from)
}

// Receivers is the devices that a flow's header reaches, in ascending order: all
// of them under multicast, any one under group adaptive routing.
func (t *Tables) Receivers(flow model.Flow) []spw.DeviceID { return t.receivers(flow, t.followOut) }

// ReplyReceivers is Receivers for the replies to a flow's RMAP commands.
func (t *Tables) ReplyReceivers(flow model.Flow) []spw.DeviceID {
	return t.receivers(flow, t.followReply)
}

func (t *Tables) receivers(flow model.Flow, follow func(model.Flow, Way, *dependencies) *journey) (all []spw.DeviceID) {
	ways, err := t.Way(flow)
	if err != nil {
		return nil
	}
	for _, way := range ways.All() {
		all = append(all, follow(flow, way, nil).receivers()...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (t *Tables) followOut(flow model.Flow, way Way, waits *dependencies) *journey {
	return t.follow(spw.Endpoint{Device: flow.From, Port: way.Port}, way.Header, waits)
}

func (t *Tables) followReply(flow model.Flow, way Way, waits *dependencies) *journey {
	header := append(slices.Clone(way.ReplyPath), byte(t.network.Devices[flow.From].Address))
	return t.follow(spw.Endpoint{Device: flow.To, Port: way.ReplyPort}, header, waits)
}

func replies(flow model.Flow) bool {
	return flow.RMAP != nil && (flow.RMAP.Operation != config.Write || !flow.RMAP.NoReply)
}

// givenHeader is the header that the scenario spells out, or nil.
func givenHeader(flow model.Flow) (header []byte) {
	for _, port := range flow.Path {
		header = append(header, byte(port))
	}
	for _, address := range flow.Addresses {
		header = append(header, byte(address))
	}
	return header
}

func (t *Tables) outward(flow model.Flow) (way Way, ok bool) {
	way.Header = givenHeader(flow)
	tree := t.treeTo(flow.To)
	exits := t.exits(flow.From, flow.To, tree)
	if len(exits) == 0 || way.Header == nil && exits[0].hops == unrouted {
		return way, false
	}
	if way.Header == nil {
		if !t.addressed(flow.To) {
			return Way{Port: exits[0].port, Header: t.path(exits[0].entry, tree)}, true
		}
		way.Header = []byte{byte(t.network.Devices[flow.To].Address)}
	}
	way.Port, way.Left, _ = t.exitFor(flow.From, flow.To, exits, way.Header)
	return way, true
}

func (t *Tables) homeward(flow model.Flow) (port spw.PortNumber, path []byte, ok bool) {
	tree := t.treeTo(flow.From)
	exits := t.exits(flow.To, flow.From, tree)
	if len(exits) == 0 || exits[0].hops == unrouted {
		return 0, nil, false
	}
	if t.addressed(flow.From) {
		header := []byte{byte(t.network.Devices[flow.From].Address)}
		if port, left, ok := t.exitFor(flow.To, flow.From, exits, header); ok && left == 1 {
			return port, nil, true
		}
	}
	return exits[0].port, t.path(exits[0].entry, tree), true
}

// addressed reports whether a device has a logical address to itself.
func (t *Tables) addressed(d spw.DeviceID) bool {
	owners := t.owners[t.network.Devices[d].Address]
	return len(owners) == 1 && owners[0] == d
}

func (t *Tables) treeTo(d spw.DeviceID) tree {
	if t.addressed(d) {
		return t.trees[t.network.Devices[d].Address]
	}
	return t.fabric.toward([]spw.DeviceID{d}, nil)
}

// exit is a port by which a device may send.
type exit struct {
	port  spw.PortNumber
	entry spw.DeviceID // the first device on the way
	hops  int
}

// The hops of an exit that needs a link which does not start, and of one that
// leads nowhere.
const (
	coldHops = 1 << 20
	unrouted = math.MaxInt
)

// exits lists a device's ports, the best for this target first.
func (t *Tables) exits(from, to spw.DeviceID, tree tree) []exit {
	ports := t.network.Devices[from].Ports
	if t.network.Devices[from].Router {
		ports = []model.Attachment{{Peer: spw.Endpoint{Device: from}}}
	}
	exits := make([]exit, len(ports))
	for i, a := range ports {
		s := tree[a.Peer.Device]
		e := exit{port: a.Port, entry: a.Peer.Device, hops: int(s.hops)}
		if s.ports == 0 && e.entry != to {
			e.hops = unrouted
		} else if s.cold || a.Port != 0 && (!enabled(t.network, a.Link) || t.options(e.entry).Off) {
			e.hops += coldHops
		}
		exits[i] = e
	}
	slices.SortStableFunc(exits, func(a, b exit) int { return cmp.Compare(a.hops, b.hops) })
	return exits
}

// exitFor picks the first exit from which a header arrives, by live links if it
// can, or else the first of all.
func (t *Tables) exitFor(from, to spw.DeviceID, exits []exit, header []byte) (port spw.PortNumber, left int, arrives bool) {
	port = exits[0].port
	for _, e := range exits {
		j := t.follow(spw.Endpoint{Device: from, Port: e.port}, header, nil)
		if j.live[to] {
			return e.port, j.left[to], true
		}
		if j.reaches(to) && !arrives {
			port, left, arrives = e.port, j.left[to], true
		}
	}
	return port, left, arrives
}

// path spells out the default route from a device.
func (t *Tables) path(from spw.DeviceID, tree tree) (path []byte) {
	for at := from; t.network.Devices[at].Router; at = tree[at].next {
		port := tree[at].firstPort()
		path = append(path, byte(port))
		if port == 0 {
			break
		}
	}
	return path
}
