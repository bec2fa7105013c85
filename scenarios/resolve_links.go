package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// addLinks reserves the ports that are named before it numbers the rest.
func (r *resolver) addLinks() error {
	entries := slices.Concat(r.generated, r.doc.Network.Links)
	fail := func(i int, err error) error {
		return entries[i].key("between").wrap("link "+show(entries[i].Between.String()), err)
	}
	for i := range entries {
		link, err := r.link(&entries[i])
		if err != nil {
			return fail(i, err)
		}
		r.out.Links = append(r.out.Links, link)
	}
	for i := range r.out.Links {
		ends := &r.out.Links[i].Ends
		for side := range ends {
			if err := r.numberPort(&ends[side]); err != nil {
				return fail(i, err)
			}
		}
		for side, end := range ends {
			d := &r.out.Devices[end.Device]
			d.Ports = append(d.Ports, model.Attachment{Port: end.Port, Link: model.LinkID(i), Side: side, Peer: ends[1-side]})
		}
	}
	for _, d := range r.out.Devices {
		slices.SortFunc(d.Ports, func(a, b model.Attachment) int { return cmp.Compare(a.Port, b.Port) })
	}
	return nil
}

func (r *resolver) link(entry *Link) (model.Link, error) {
	network := &r.doc.Network
	rate := cmp.Or(network.Rate, defaultRate)
	link := model.Link{Rates: [2]spw.Rate{rate, rate}, Delay: valueOr(entry.Delay, valueOr(network.Delay, 0))}
	switch n := len(entry.Rate); {
	case n > 2:
		return link, errors.New("a link has two directions: give one rate, or a list of two")
	case n > 0:
		link.Rates = [2]spw.Rate{entry.Rate[0], entry.Rate[n-1]}
	}
	for side, text := range entry.Between {
		end, err := r.endpoint(text)
		if err != nil {
			return link, err
		}
		if d := &r.devices[end.Device]; end.Port != 0 {
			if d.ports.Has(end.Port) {
				return link, fmt.Errorf("port %d of %s is used twice: give this link another port", end.Port, show(r.out.Network.Name(end.Device)))
			}
			d.ports = d.ports.With(end.Port)
		}
		link.Ends[side] = end
	}
	if link.Ends[0].Device == link.Ends[1].Device {
		return link, errors.New("both ends are on one device: join two devices")
	}
	return link, nil
}

// numberPort gives an end that has no port its device's lowest free one.
func (r *resolver) numberPort(end *spw.Endpoint) error {
	d := &r.devices[end.Device]
	for n := spw.PortNumber(1); end.Port == 0; n++ {
		if n > spw.MaxPort {
			return fmt.Errorf("%s passes the limit of 31 ports: move some of its links to another router", show(r.out.Network.Name(end.Device)))
		}
		if !d.ports.Has(n) {
			end.Port, d.ports = n, d.ports.With(n)
		}
	}
	return nil
}

// endpoint reads "name" or "name.port". Port 0 stands for none given.
func (r *resolver) endpoint(text string) (spw.Endpoint, error) {
	if id, ok := r.ids[text]; ok {
		return spw.Endpoint{Device: id}, nil
	}
	name, port := text, int64(0)
	if dot := strings.LastIndexByte(text, '.'); dot > 0 {
		if n, err := units.ParseInt(text[dot+1:]); err == nil {
			name, port = text[:dot], n
		}
	}
	id, err := r.device(name)
	if err == nil && (port < 1 || port > int64(spw.MaxPort)) {
		err = fmt.Errorf("a link cannot use port %d: give one from 1 to the limit of 31", port)
	}
	return spw.Endpoint{Device: id, Port: spw.PortNumber(port)}, err
}

// wire finds the ports of an existing link, in the order in which w names them.
func (r *resolver) wire(w Wire) (ends [2]spw.Endpoint, err error) {
	for side, text := range w.Ends {
		if ends[side], err = r.endpoint(text); err != nil {
			return ends, err
		}
	}
	from, to := ends[0], ends[1]
	var found, joining []string
	for _, a := range r.out.Devices[from.Device].Ports {
		if a.Peer.Device != to.Device {
			continue
		}
		link := [2]spw.Endpoint{{Device: from.Device, Port: a.Port}, a.Peer}
		name := show(Wire{Ends{portName(&r.out.Network, link[0]), portName(&r.out.Network, link[1])}, w.OneWay}.String())
		joining = append(joining, name)
		if cmp.Or(from.Port, a.Port) == a.Port && cmp.Or(to.Port, a.Peer.Port) == a.Peer.Port {
			ends, found = link, append(found, name)
		}
	}
	switch {
	case len(joining) == 0:
		return ends, errors.New("no link joins these devices: name one of the network's links")
	case len(found) == 0:
		return ends, fmt.Errorf("no link joins these ports: write %s", either(joining))
	case len(found) > 1:
		return ends, fmt.Errorf("%d links join these devices: give a port, as in %s", len(found), found[0])
	}
	return ends, nil
}

func portName(n *model.Network, e spw.Endpoint) string {
	return fmt.Sprintf("%s.%d", n.Name(e.Device), e.Port)
}
