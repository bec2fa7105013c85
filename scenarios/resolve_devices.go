package scenarios

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// device is what the resolver knows of a device beyond the model.
type device struct {
	entry            *Device // nil for a generated device that is not listed
	ports            spw.PortSet
	sources, handles spw.IDSet
	acksOnTimeout    bool // at some time in the run
	reacts           bool // some change of it has a condition

	options config.Options // as of the latest change, without edge guards
	guarded bool
}

func kindOf(router bool) string {
	if router {
		return "router"
	}
	return "node"
}

func tooManyDevices(at place) error {
	return at.errorf("the network passes the limit of 10,000 devices: make it smaller")
}

func (r *resolver) addDevices() error {
	network := &r.doc.Network
	var routers, nodes int
	if g := network.Generate; g != nil {
		var err error
		if routers, nodes, err = g.counts(); err != nil {
			return err
		}
		r.generated = g.links(routers, nodes)
	}
	for k := range routers {
		r.addDevice(routerName(k), true)
	}
	if err := r.addListed(network.Routers, true); err != nil {
		return err
	}
	for k := range nodes {
		if id, taken := r.ids[nodeName(k)]; taken {
			return r.devices[id].entry.errorf("%q is a generated node: list it under nodes, or rename this router", nodeName(k))
		}
		r.addDevice(nodeName(k), false)
	}
	if err := r.addListed(network.Nodes, false); err != nil {
		return err
	}
	switch {
	case len(r.devices) == 0:
		return r.doc.key("network").errorf("the network has no device: add nodes, routers and links, or generate")
	case len(r.devices) > maxDevices:
		return tooManyDevices(network.place)
	}
	return nil
}

func (r *resolver) addDevice(name string, router bool) spw.DeviceID {
	id := spw.DeviceID(len(r.devices))
	r.ids[name] = id
	r.devices = append(r.devices, device{})
	r.out.Devices = append(r.out.Devices, model.Device{Name: name, Router: router})
	return id
}

func (r *resolver) addListed(list []Device, router bool) error {
	for i := range list {
		entry := &list[i]
		name, at := entry.Name, entry.key("name")
		id, known := r.ids[name]
		switch padded := " " + name + " "; {
		case name == "" || name != strings.TrimSpace(name):
			return at.errorf("the name %s is empty, or starts or ends with a space: rename the %s", show(name), kindOf(router))
		case strings.Contains(padded, bothWays) || strings.Contains(padded, oneWay):
			return at.errorf("the name %s reads as a link: move it under links, or rename the %s", show(name), kindOf(router))
		case known && r.devices[id].entry != nil:
			return at.errorf("two devices are named %s: rename one", show(name))
		case known && r.out.Devices[id].Router != router:
			return at.errorf("%s is a generated router: list it under routers, or rename this node", show(name))
		case !known && len(r.devices) >= maxDevices:
			return tooManyDevices(at)
		case !known:
			id = r.addDevice(name, router)
		}
		if name == "~" || strings.EqualFold(name, "null") {
			r.warn("a device is named %q: put the name in quotes after a key, where YAML takes it for no value", name)
		}
		r.devices[id].entry = entry
	}
	return nil
}

func (r *resolver) addAddresses() error {
	if defaults := r.doc.Network.NodeDefaults; defaults != nil && defaults.Address != 0 {
		return defaults.key("address").errorf("address: every node would have the same one: give it to single nodes")
	}
	var taken [256]bool
	for id, d := range r.devices {
		if d.entry != nil && !r.out.Devices[id].Router {
			r.out.Devices[id].Address, taken[d.entry.Address] = d.entry.Address, true
		}
	}
	next := spw.FirstLogical
	for id := range r.out.Devices {
		for next <= spw.LastLogical && taken[next] {
			next++
		}
		if d := &r.out.Devices[id]; !d.Router && d.Address == 0 && next <= spw.LastLogical {
			d.Address, taken[next] = next, true
		}
	}
	return nil
}

// device finds a device by its name.
func (r *resolver) device(name string) (spw.DeviceID, error) {
	if id, ok := r.ids[name]; ok {
		return id, nil
	}
	if strings.Contains(name, ",") {
		return 0, fmt.Errorf("no device is named %s: put a list of names in [brackets]", show(name))
	}
	names := make([]string, len(r.out.Devices))
	for id, d := range r.out.Devices {
		names[id] = d.Name
	}
	return 0, fmt.Errorf("no device is named %s%s", show(name), suggest(name, names, "list it under routers or nodes"))
}

// named finds the devices of a key's list. If they must be nodes, onlyNodes is
// the remedy for a router.
func (r *resolver) named(entry place, key string, names []string, onlyNodes string) ([]spw.DeviceID, error) {
	var ids []spw.DeviceID
	seen := map[spw.DeviceID]bool{}
	for i, name := range names {
		id, err := r.device(name)
		switch at := entry.key(key).item(i); {
		case err != nil:
			return nil, at.wrap(key, err)
		case onlyNodes != "" && r.out.Devices[id].Router:
			return nil, at.errorf("%s: %s is a router: %s", key, show(name), onlyNodes)
		case seen[id]:
			return nil, at.errorf("%s: %s is listed twice: keep one", key, show(name))
		}
		ids, seen[id] = append(ids, id), true
	}
	return ids, nil
}
