package scenarios

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (r *resolver) addTraffic() error {
	for i := range r.doc.Traffic {
		if err := r.addFlows(&r.doc.Traffic[i]); err != nil {
			return err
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
	schedule := entry.Schedule
	switch {
	case len(entry.Path)+len(entry.Address) > maxHeader:
		return flow, entry.errorf("path and address pass the limit of 10,000 bytes: shorten them")
	case entry.OnInterrupt != nil && flow.OnInterrupt.Empty():
		return flow, noIDs(entry.key("on_interrupt"), "on_interrupt")
	case schedule.ways() > 0 || entry.OnInterrupt != nil:
	case schedule.Count == 0:
		return flow, entry.errorf("this traffic has no schedule: add at, every, mean_gap, count or on_interrupt")
	default:
		schedule.Every = ASAP
	}
	if flow.Size, flow.RMAP, err = entry.cargo(); err != nil {
		return flow, err
	}
	subject := fmt.Sprintf("the traffic from %s to %s", show(entry.From[0]), show(entry.To[0]))
	flow.Schedule, err = r.schedule(schedule, entry.place, subject)
	return flow, err
}

// cargo is the size of each packet and, for RMAP, its command.
func (t *Traffic) cargo() (spw.Size, *config.Transfer, error) {
	if t.Size == nil && t.Data == nil {
		return 0, nil, t.errorf("this traffic has no size: add size, in bytes")
	}
	if t.RMAP == nil {
		given := []bool{t.MemoryAddress != nil, t.Key != nil, t.Verify != nil, t.Reply != nil, t.Data != nil}
		if i := slices.Index(given, true); i >= 0 {
			key := []string{"memory_address", "key", "verify", "reply", "data"}[i]
			return 0, nil, t.key(key).errorf("%s is for RMAP: add rmap with read, write or rmw, or remove it", key)
		}
		return *t.Size, nil, nil
	}
	transfer := &config.Transfer{
		Operation: *t.RMAP, Address: valueOr(t.MemoryAddress, 0), Key: valueOr(t.Key, 0),
		Verify: valueOr(t.Verify, false), NoReply: !valueOr(t.Reply, true), Data: slices.Clone(t.Data),
	}
	size, err := t.transferSize()
	switch {
	case err != nil:
		return 0, nil, err
	case transfer.NoReply && transfer.Operation != config.Write:
		return 0, nil, t.key("reply").errorf("reply: only a write can go without one: remove the key")
	case transfer.Verify && transfer.Operation == config.Read:
		return 0, nil, t.key("verify").errorf("verify: a read has no data to verify: remove the key")
	}
	return size, transfer, nil
}

func (t *Traffic) transferSize() (spw.Size, error) {
	size, at, modifies := valueOr(t.Size, 0), t.key("size"), *t.RMAP == config.ReadModifyWrite
	if t.Data != nil {
		size, at = spw.Size(len(t.Data)), t.key("data")
		switch {
		case *t.RMAP == config.Read:
			return 0, at.errorf("data: a read sends none: give size instead")
		case modifies && size%2 != 0:
			return 0, at.errorf("data: rmw takes the data and then a mask as long: give 2, 4, 6 or 8 bytes")
		case modifies:
			size /= 2
		}
	}
	switch {
	case valueOr(t.Size, size) != size:
		return 0, t.key("size").errorf("size: the data makes it %d: remove size", size)
	case modifies && (size < 1 || size > 4):
		return 0, at.errorf("rmw cannot change %d bytes: give a size from 1 to 4", size)
	case size > maxTransfer:
		return 0, at.errorf("size: the limit of an RMAP transfer is one byte under 16MiB: give %d or less", maxTransfer)
	}
	return size, nil
}
