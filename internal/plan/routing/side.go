package routing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// sides finds the ways of one flow by each port of its source in turn. Each keeps
// off the routers of those before it as far as the network allows, so that the
// loss of one side leaves the next whole.
type sides struct {
	*Tables
	flow  model.Flow
	tree  tree
	taken routerSet
}

// wayByPort is the way of a flow that names its port, or that fails over.
func (t *Tables) wayByPort(flow model.Flow) (Way, error) {
	s := sides{Tables: t, flow: flow, tree: t.treeTo(flow.To), taken: routerSet{}}
	exits := slices.DeleteFunc(t.exits(flow.From, flow.To, s.tree), func(e exit) bool { return e.hops == unrouted })
	slices.SortFunc(exits, func(a, b exit) int { return cmp.Compare(a.port, b.port) })
	var ways, astray []Way
	for _, e := range exits {
		switch way, arrives := s.next(e); {
		case e.port == flow.Port:
			return way, t.checkReplyPath(flow, way)
		case arrives:
			ways = append(ways, way)
		default:
			astray = append(astray, way)
		}
	}
	if flow.Port != 0 || len(exits) == 0 {
		return Way{}, s.noWay(exits)
	}
	if ways == nil {
		ways = astray // until a change gives the header a route
	}
	for _, way := range ways {
		if err := t.checkReplyPath(flow, way); err != nil {
			return Way{}, err
		}
	}
	ways[0].Spares = ways[1:]
	return ways[0], nil
}

func (s *sides) noWay(exits []exit) error {
	if len(exits) == 0 {
		return s.unjoined(s.flow)
	}
	return fmt.Errorf("no packet can go from port %d of %s to %s: no chain of routers joins them; add links, or use port %d",
		s.flow.Port, s.network.Name(s.flow.From), s.network.Name(s.flow.To), exits[0].port)
}

// next is the way by one more port, and whether its header reaches the target.
func (s *sides) next(e exit) (way Way, arrives bool) {
	way, out := s.outward(e)
	way.Left, arrives = out.left[s.flow.To]
	if !arrives {
		if replies(s.flow) {
			way.ReplyPort, way.ReplyPath, _ = s.homeward(s.flow)
		}
		return way, false
	}
	if replies(s.flow) {
		way.Arrives = out.portsOf(s.flow.To)
		way.ReplyPort, way.ReplyPath = s.back(way, out)
		s.taken.add(s.followReply(s.flow, way, nil))
	}
	s.taken.add(out)
	return way, true
}

// outward takes the tables' way, unless a path shares fewer routers with the
// earlier sides. A header or a route that the scenario gives is always kept.
func (s *sides) outward(e exit) (Way, *journey) {
	way := Way{Port: e.port, Header: givenHeader(s.flow)}
	if way.Header != nil {
		return way, s.followOut(s.flow, way, nil)
	}
	if way.Header = []byte{byte(s.network.Devices[s.flow.To].Address)}; !s.addressed(s.flow.To) {
		way.Header = s.path(e.entry, s.tree)
	}
	out := s.followOut(s.flow, way, nil)
	if shared := s.taken.count(out); shared > 0 && !out.byOwnRoutes {
		if path, fewest := s.detour(spw.Endpoint{Device: s.flow.From, Port: e.port}, s.flow.To, s.taken); fewest < shared {
			way.Header = path
			out = s.followOut(s.flow, way, nil)
		}
	}
	return way, out
}

// back is the port and path of a reply that keeps to its command's side. The
// initiator's address serves if the tables do that; else it retraces the command's way.
func (s *sides) back(way Way, out *journey) (port spw.PortNumber, path []byte) {
	from := s.flow.From
	for _, wire := range out.wayBack(s.flow.To) {
		path = append(path, byte(wire.Port))
	}
	if !s.switchesReplies(s.flow.To) {
		port, path = spw.PortNumber(path[0]), path[1:]
	}
	if s.addressed(from) {
		j := s.followReply(s.flow, Way{ReplyPort: port}, nil)
		onSide := j.portsOf(from) == spw.PortSet(0).With(way.Port) && s.taken.count(j) <= s.taken.count(out)
		if j.left[from] == 1 && (onSide || len(path) > maxReplyPath) {
			return port, nil
		}
	}
	return port, path
}

// switchesReplies reports whether a target's replies enter its own switch. Those
// of a flight router leave by the port that their command came by.
func (t *Tables) switchesReplies(d spw.DeviceID) bool {
	return t.network.Devices[d].Router && t.options(d).Model == config.Generic
}

// wayBack is the wires of one way by which the journey reached a device, the last first.
func (j *journey) wayBack(to spw.DeviceID) (wires []spw.Endpoint) {
	// The journey is depth first, so a wire follows the last before it that reached its sender.
	first := slices.IndexFunc(j.wires, func(wire spw.Endpoint) bool { return wire.Device == to })
	for _, wire := range slices.Backward(j.wires[:first+1]) {
		if wire.Device == to {
			a, _ := j.tables.network.Attachment(wire)
			wires, to = append(wires, wire), a.Peer.Device
		}
	}
	return wires
}
