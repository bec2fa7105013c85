package scenarios

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) applyPorts(id spw.DeviceID, ports map[spw.PortNumber]Port) error {
	if len(ports) == 0 {
		return nil
	}
	c := &r.devices[id].options
	c.Ports = maps.Clone(c.Ports)
	for _, n := range slices.Sorted(maps.Keys(ports)) {
		entry, p := ports[n], c.Ports[n]
		if !r.devices[id].ports.Has(n) {
			return r.noLink(entry.place, "ports", id, n)
		}
		setBarred(&p.RefuseInterrupts, entry.ReceiveInterrupts)
		setBarred(&p.RefuseAcks, entry.ReceiveAcks)
		setBarred(&p.WithholdInterrupts, entry.SendInterrupts)
		setBarred(&p.WithholdAcks, entry.SendAcks)
		setIs(&p.WithholdTimeCodes, entry.SendTimeCodes, false)
		set(&p.Start, entry.Start)
		setPort(c, n, p)
	}
	return nil
}

func (r *resolver) applyRoutes(id spw.DeviceID, routes map[spw.Address]Route) error {
	if len(routes) == 0 {
		return nil
	}
	table := map[spw.Address]config.Route{}
	maps.Copy(table, r.devices[id].options.Routes)
	for _, address := range slices.Sorted(maps.Keys(routes)) {
		entry := routes[address]
		route := config.Route{Multicast: entry.Mode == Multicast, Priority: uint8(entry.Priority), DeleteHeader: entry.DeleteHeader}
		for i, n := range entry.Ports {
			if n != 0 && !r.devices[id].ports.Has(n) {
				return r.noLink(entry.key("ports").item(i), "routes", id, n)
			}
			route.Ports = route.Ports.With(n)
		}
		table[address] = route
	}
	r.devices[id].options.Routes = table
	return nil
}

func (r *resolver) noLink(at place, key string, id spw.DeviceID, n spw.PortNumber) error {
	remedy := "give the device a link first"
	var linked []string
	for _, a := range r.out.Devices[id].Ports {
		linked = append(linked, fmt.Sprintf("%d (to %s)", a.Port, show(r.out.Network.Name(a.Peer.Device))))
		remedy = "use "
	}
	return at.errorf("%s: port %d of %s has no link: %s%s", key, n, show(r.out.Network.Name(id)), remedy, either(linked))
}

// setPort keeps only the ports that differ from the zero value.
func setPort(c *config.Options, n spw.PortNumber, p config.Port) {
	switch {
	case p == config.Port{}:
		delete(c.Ports, n)
	case c.Ports == nil:
		c.Ports = map[spw.PortNumber]config.Port{n: p}
	default:
		c.Ports[n] = p
	}
}
