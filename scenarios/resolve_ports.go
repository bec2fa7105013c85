package scenarios

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkPorts refuses options and routes for ports that have no link.
func (r *resolver) checkPorts(id spw.DeviceID, o *Options) error {
	linked := r.devices[id].ports
	for _, n := range slices.Sorted(maps.Keys(o.Ports)) {
		if !linked.Has(n) {
			return r.noLink(o.Ports[n].place, "ports", id, n)
		}
	}
	for _, address := range slices.Sorted(maps.Keys(o.Routes)) {
		entry := o.Routes[address]
		for i, n := range entry.Ports {
			if n != 0 && !linked.Has(n) {
				return r.noLink(entry.key("ports").item(i), "routes", id, n)
			}
		}
	}
	return nil
}

func layPorts(c *config.Options, ports map[spw.PortNumber]Port) {
	if len(ports) > 0 {
		c.Ports = maps.Clone(c.Ports)
	}
	for n, entry := range ports {
		p := c.Ports[n]
		setBarred(&p.RefuseInterrupts, entry.ReceiveInterrupts)
		setBarred(&p.RefuseAcks, entry.ReceiveAcks)
		setBarred(&p.WithholdInterrupts, entry.SendInterrupts)
		setBarred(&p.WithholdAcks, entry.SendAcks)
		setIs(&p.WithholdTimeCodes, entry.SendTimeCodes, false)
		set(&p.Start, entry.Start)
		setPort(c, n, p)
	}
}

func layRoutes(c *config.Options, routes map[spw.Address]Route) {
	if len(routes) == 0 {
		return
	}
	table := map[spw.Address]config.Route{}
	maps.Copy(table, c.Routes)
	for address, entry := range routes {
		route := config.Route{Multicast: entry.Mode == Multicast, Priority: uint8(entry.Priority), DeleteHeader: entry.DeleteHeader}
		for _, n := range entry.Ports {
			route.Ports = route.Ports.With(n)
		}
		table[address] = route
	}
	c.Routes = table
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
