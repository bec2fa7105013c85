package scenarios

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addTraffic() error {
	for i := range r.doc.Traffic {
		entry, first := &r.doc.Traffic[i], len(r.out.Traffic)
		if r.flows[entry.Name] != nil {
			return entry.key("name").errorf("two entries of traffic are named %s: rename one", show(entry.Name))
		}
		if err := r.addFlows(entry); err != nil {
			return err
		}
		for flow := first; entry.Name != "" && flow < len(r.out.Traffic); flow++ {
			r.flows[entry.Name] = append(r.flows[entry.Name], flow)
		}
	}
	return nil
}

// addFlows adds a flow for each pair of the entry's devices.
func (r *resolver) addFlows(entry *Traffic) error {
	senders, err := r.named(entry.place, "from", entry.From, "only a node sends packets, so name one")
	if err != nil {
		return err
	}
	onlyNodes := ""
	if entry.RMAP == nil {
		onlyNodes = "its configuration port takes only RMAP, so name a node or add rmap"
	}
	receivers, err := r.named(entry.place, "to", entry.To, onlyNodes)
	if err != nil {
		return err
	}
	if len(senders) == 0 || len(receivers) == 0 || len(senders) == 1 && slices.Equal(senders, receivers) {
		return entry.errorf("this traffic goes nowhere: name different devices in from and to")
	}
	flow, err := r.flow(entry)
	if err != nil {
		return err
	}
	for _, flow.From = range senders {
		if unheard := flow.OnInterrupt.Less(r.devices[flow.From].handles); !unheard.Empty() {
			return entry.key("on_interrupt").errorf("on_interrupt: %s does not handle interrupt %s: make it a handler under interrupts",
				show(r.out.Network.Name(flow.From)), formatIDs(unheard))
		}
		if flow.Port != 0 && !r.devices[flow.From].ports.Has(flow.Port) {
			return r.noLink(entry.key("port"), "port", flow.From, flow.Port)
		}
		if queue := r.out.Devices[flow.From].Options.Queue; queue > 0 && flow.RMAP == nil && flow.Largest() > queue {
			r.warn("the queue of %s holds %d bytes, so it drops each packet that is larger", show(r.out.Network.Name(flow.From)), queue)
		}
		for _, flow.To = range receivers {
			if flow.From != flow.To {
				r.out.Traffic = append(r.out.Traffic, flow)
			}
		}
		if len(r.out.Traffic) > maxFlows {
			return entry.errorf("the traffic passes the limit of 65,535 flows, one for each pair of from and to: name fewer")
		}
	}
	return nil
}

// flow is what the flows of an entry share.
func (r *resolver) flow(entry *Traffic) (flow model.Flow, err error) {
	flow.Path, flow.OnInterrupt = slices.Clone(entry.Path), valueOr(entry.OnInterrupt, spw.NoIDs)
	flow.Addresses = append(flow.Addresses, entry.Address...)
	flow.Name, flow.Port, flow.Failover, flow.OnTimeCode = entry.Name, entry.Port, entry.Failover, valueOr(entry.OnTimeCode, 0)
	flow.Timeout, flow.Retries = entry.Timeout, entry.Retries
	schedule := entry.Schedule
	switch {
	case len(entry.Path)+len(entry.Address) > maxHeader:
		return flow, entry.errorf("path and address pass the limit of 10,000 bytes: shorten them")
	case entry.OnInterrupt != nil && flow.OnInterrupt.Empty():
		return flow, noIDs(entry.key("on_interrupt"), "on_interrupt")
	case entry.Failover && entry.Port != 0:
		return flow, entry.key("port").errorf("port: failover chooses the port of each packet: remove one of the two")
	case schedule.ways() > 0 || entry.OnInterrupt != nil || entry.OnTimeCode != nil:
	case schedule.Count == 0:
		return flow, entry.errorf("this traffic has no schedule: add at, every, mean_gap, count, on_interrupt or on_time_code")
	default:
		schedule.Every = ASAP
	}
	if err = entry.fillCargo(&flow); err != nil {
		return flow, err
	}
	subject := fmt.Sprintf("the traffic from %s to %s", show(entry.From[0]), show(entry.To[0]))
	if flow.OnTimeCode != 0 && r.doc.TimeCodes == nil {
		r.warn("%s waits for time-codes, and the scenario has no time_codes", subject)
	}
	flow.Schedule, err = r.schedule(schedule, entry.place, subject)
	return flow, err
}

// namedFlows is the flows of the entry that has this name.
func (r *resolver) namedFlows(name string) ([]int, error) {
	if flows := r.flows[name]; flows != nil {
		return flows, nil
	}
	return nil, fmt.Errorf("no traffic is named %s%s", show(name), suggest(name, slices.Sorted(maps.Keys(r.flows)), "give an entry of traffic that name"))
}
