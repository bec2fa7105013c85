// Package routing makes default routing tables that cannot deadlock, finds the
// header of each flow, and checks the routes that a scenario gives. It imports
// model, rmap, config and the vocabulary.
//
// It is the emulator's inside and not for import.
package routing

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Tables is the routes of a network. Nothing changes it once it is made.
type Tables struct {
	network *model.Network
	fabric  *fabric
	// owners holds the nodes with each address; regions may use one twice.
	owners [256][]spw.DeviceID
	trees  [256]tree
	// changed holds options that stand in for a device's first ones.
	changed map[spw.DeviceID]*config.Options
}

// NewTables works out the default routes.
func NewTables(n *model.Network) *Tables {
	t := &Tables{network: n, fabric: newFabric(n)}
	for d := range n.Devices {
		if device := &n.Devices[d]; !device.Router && device.Address >= spw.FirstLogical {
			t.owners[device.Address] = append(t.owners[device.Address], spw.DeviceID(d))
		}
	}
	t.fabric.choose(t.owners[:])
	for address, owners := range t.owners {
		if len(owners) > 0 {
			t.trees[address] = t.fabric.toward(owners, nil)
		}
	}
	return t
}

// After is the tables as they stand once the changes are made. A flow keeps the
// Way that it had at the start, wherever that now leads.
func (t *Tables) After(changes []model.Change) *Tables {
	after := *t
	after.changed = map[spw.DeviceID]*config.Options{}
	for i := range changes {
		after.changed[changes[i].Device] = &changes[i].Options
	}
	return &after
}

// Table is a router's default entries with its own laid over them, by address.
// The entries below the logical addresses are empty: those bytes name ports.
func (t *Tables) Table(router spw.DeviceID, own map[spw.Address]config.Route) *[256]config.Route {
	var table [256]config.Route
	for address, tree := range t.trees {
		if tree != nil {
			table[address].Ports = tree[router].ports
		}
	}
	for address, route := range own {
		table[address] = route
	}
	return &table
}

func (t *Tables) options(d spw.DeviceID) *config.Options {
	if options, ok := t.changed[d]; ok {
		return options
	}
	return &t.network.Devices[d].Options
}

// route is what a router does with a packet's first byte.
func (t *Tables) route(router spw.DeviceID, first spw.Address) config.Route {
	if first < spw.FirstLogical {
		return config.Route{Ports: spw.PortSet(0).With(spw.PortNumber(first)), DeleteHeader: true}
	}
	if route, ok := t.options(router).Routes[first]; ok {
		if t.options(router).Standard == config.Rev1 {
			route.Ports &^= spw.PortSet(0).With(0) // only a path reaches its port 0
		}
		return route
	}
	if tree := t.trees[first]; tree != nil {
		return config.Route{Ports: tree[router].ports}
	}
	return config.Route{}
}

// live reports whether a link can start: both devices on, neither port disabled.
func (t *Tables) live(link model.LinkID) bool {
	for _, end := range t.network.Links[link].Ends {
		if o := t.options(end.Device); o.Off || o.Ports[end.Port].Start == config.Disabled {
			return false
		}
	}
	return true
}
