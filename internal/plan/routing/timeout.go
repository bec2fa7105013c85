package routing

import (
	"cmp"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// The terms of an RMAP command's default timeout.
const (
	baseTimeout = spw.Millisecond
	dataMargin  = 4 // times what the command's own data take
	queueMargin = 2 // times what a command of each flow to its target takes

	charBits    = 10
	headerChars = 32 // of a command and its reply together, without their paths
)

// Timeouts is how long each flow's initiator waits for a reply, or 0 for a flow
// that wants none. The default allows for the slowest wire or host out and back,
// for the target's delay, and for the replies that it may owe first.
// A flow's way has the same place in ways.
func (t *Tables) Timeouts(flows []model.Flow, ways []Way) []spw.Time {
	timeouts := make([]spw.Time, len(flows))
	queues := map[spw.DeviceID]spw.Time{}
	for i, flow := range flows {
		if replies(flow) {
			bit := t.slowestBit(flow, t.wiresOf(flow, ways[i]))
			timeouts[i] = baseTimeout + dataMargin*charsTime(dataLength(flow), bit)
			queues[flow.To] = queues[flow.To].Plus(transferTime(flow, bit))
		}
	}
	for i, flow := range flows {
		if replies(flow) {
			timeouts[i] = max(timeouts[i], queueMargin*min(queues[flow.To], spw.Day)).Plus(t.options(flow.To).Target.Delay)
			timeouts[i] = cmp.Or(flow.Timeout, timeouts[i])
		}
	}
	return timeouts
}

// wiresOf is the wires that a flow's packets and their replies may cross.
func (t *Tables) wiresOf(flow model.Flow, ways Way) (wires []spw.Endpoint) {
	for _, way := range ways.All() {
		wires = append(wires, t.followOut(flow, way, nil).wires...)
		if replies(flow) {
			wires = append(wires, t.followReply(flow, way, nil).wires...)
		}
	}
	return wires
}

// slowestBit is the longest bit of some wires, and of the hosts that read a flow.
func (t *Tables) slowestBit(flow model.Flow, wires []spw.Endpoint) (bit spw.Time) {
	if drain := t.options(flow.To).Drain; drain > 0 {
		bit = drain.BitTime()
	}
	if drain := t.options(flow.From).Drain; drain > 0 && replies(flow) {
		bit = max(bit, drain.BitTime())
	}
	for _, receiver := range wires {
		a, _ := t.network.Attachment(receiver)
		bit = max(bit, t.network.Links[a.Link].Rates[1-a.Side].BitTime())
	}
	return bit
}

func dataLength(flow model.Flow) spw.Size {
	if flow.RMAP == nil {
		return flow.Largest()
	}
	return rmap.NewCommand(flow.RMAP, flow.Largest(), nil).Length
}

// transferTime is about how long one packet and its reply take when nothing is in their way.
func transferTime(flow model.Flow, bit spw.Time) spw.Time {
	return charsTime(dataLength(flow)+headerChars, bit)
}

func charsTime(chars spw.Size, bit spw.Time) spw.Time { return spw.Time(chars) * charBits * bit }
