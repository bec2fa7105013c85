package scenarios

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Order pins the order in which a device takes codes that reach it within a bit time.
type Order struct {
	place
	Device string           `key:"device,required" doc:"The name of a router or a node."`
	At     spw.Time         `key:"at" doc:"It concerns the first codes that these ports bring from this time on. Default 0."`
	Ports  []spw.PortNumber `key:"ports,required" doc:"The ports, in the order in which their codes are taken."`
}

func (r *resolver) addOrders(orders []Order) error {
	for _, o := range orders {
		id, err := r.device(o.Device)
		if err != nil {
			return o.key("device").wrap("device", err)
		}
		for i, number := range o.Ports {
			if _, linked := r.out.Attachment(spw.Endpoint{Device: id, Port: number}); !linked {
				return o.key("ports").item(i).errorf("ports: %s has no link at port %d: give the ports by which the codes come", show(o.Device), number)
			}
		}
		if len(slices.Compact(slices.Clone(o.Ports))) < 2 {
			return o.key("ports").errorf("ports: an order needs two ports or more, like [2, 1]")
		}
		r.out.Orders = append(r.out.Orders, model.Order{Device: id, At: o.At, Ports: slices.Clone(o.Ports)})
	}
	return nil
}
