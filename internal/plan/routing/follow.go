package routing

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// journey is all that may become of one header.
type journey struct {
	tables *Tables
	header []byte
	waits  *dependencies // gains the journey's, if not nil
	open   map[position]bool

	// wires holds those crossed, by their receiving ends.
	wires []spw.Endpoint
	// left holds each device reached, and how many bytes of the header it gets.
	left map[spw.DeviceID]int
	// live holds those reached by links that start.
	live map[spw.DeviceID]bool
	// byOwnRoutes says that it meets an entry which the scenario gives.
	byOwnRoutes bool
	// lost says where some copy is discarded or circles.
	lost   string
	lostAt spw.DeviceID
}

type position struct {
	router spw.DeviceID
	offset int
	live   bool
}

func (t *Tables) newJourney(header []byte, waits *dependencies) *journey {
	return &journey{
		tables: t, header: header, waits: waits,
		open: map[position]bool{}, left: map[spw.DeviceID]int{}, live: map[spw.DeviceID]bool{},
	}
}

// follow traces a header from a node's port, or from a router's port 0.
func (t *Tables) follow(from spw.Endpoint, header []byte, waits *dependencies) *journey {
	j := t.newJourney(header, waits)
	if wire, ok := t.network.Attachment(from); ok {
		j.cross(wire, 0, true)
	} else {
		j.switchAt(position{from.Device, 0, true})
	}
	return j
}

func (j *journey) reaches(d spw.DeviceID) bool {
	_, ok := j.left[d]
	return ok
}

func (j *journey) receivers() []spw.DeviceID {
	var all []spw.DeviceID
	for d := range j.left {
		all = append(all, d)
	}
	slices.Sort(all)
	return all
}

// portsOf is the ports by which the journey enters a device.
func (j *journey) portsOf(d spw.DeviceID) (ports spw.PortSet) {
	for _, wire := range j.wires {
		if wire.Device == d {
			ports = ports.With(wire.Port)
		}
	}
	return ports
}

func (j *journey) arrive(d spw.DeviceID, offset int, live bool) {
	j.left[d], j.live[d] = len(j.header)-offset, j.live[d] || live
}

func (j *journey) lose(router spw.DeviceID, format string, args ...any) {
	if j.lost == "" {
		j.lost, j.lostAt = j.tables.network.Name(router)+" "+fmt.Sprintf(format, args...), router
	}
}

func (j *journey) cross(wire model.Attachment, offset int, live bool) {
	t, peer := j.tables, wire.Peer.Device
	live, j.wires = live && t.live(wire.Link), append(j.wires, wire.Peer)
	if !t.network.Devices[peer].Router {
		j.arrive(peer, offset, live)
		return
	}
	if j.waits != nil && offset < len(j.header) {
		j.waits.onward[wire.Link][wire.Side] |= t.route(peer, spw.Address(j.header[offset])).Ports
	}
	j.switchAt(position{peer, offset, live})
}

func (j *journey) switchAt(at position) {
	if open, seen := j.open[at]; seen {
		if open {
			j.lose(at.router, "gets it back, by a loop in the routes for address %d", j.header[at.offset])
		}
		return
	}
	if at.offset == len(j.header) {
		j.lose(at.router, "gets it with no header left")
		return
	}
	first := spw.Address(j.header[at.offset])
	route, offset := j.tables.route(at.router, first), at.offset
	if _, own := j.tables.options(at.router).Routes[first]; own {
		j.byOwnRoutes = true
	}
	if route.DeleteHeader {
		offset++
	}
	if route.Ports == 0 {
		j.lose(at.router, "has no route for address %d", first)
	}
	if j.waits != nil && route.Multicast {
		j.noteFork(at, route, offset)
	}
	j.open[at] = true
	for port := range route.Ports.All() {
		if wire, ok := j.tables.network.Attachment(spw.Endpoint{Device: at.router, Port: port}); ok {
			j.cross(wire, offset, at.live)
		} else if port == 0 {
			j.arrive(at.router, offset, at.live)
		} else {
			j.lose(at.router, "has no link on port %d", port)
		}
	}
	j.open[at] = false
}
