package fabric

import (
	"cmp"
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
)

// trafficRoles is what each node sends, and where its replies go.
type trafficRoles struct {
	flows   map[spw.DeviceID][]nodecore.Flow
	replies map[spw.DeviceID][]nodecore.ReplyRoute
}

func newTrafficRoles(sc *model.Scenario, routes *Routes) trafficRoles {
	roles := trafficRoles{map[spw.DeviceID][]nodecore.Flow{}, map[spw.DeviceID][]nodecore.ReplyRoute{}}
	twins := map[string]int{}
	for i := range sc.Traffic {
		spec, way := &sc.Traffic[i], routes.ways[i]
		stream := fmt.Sprint("send ", sc.Network.Name(spec.From), " -> ", sc.Network.Name(spec.To))
		twins[stream]++
		flow := nodecore.Flow{
			Index: i, Port: way.Port, Header: way.Header, Size: spec.Size, OnInterrupt: spec.OnInterrupt,
			Schedule: spec.Schedule.Walk(sc.Duration, sc.Seed, fmt.Sprint(stream, " ", twins[stream])),
		}
		if spec.RMAP != nil {
			flow.Header, flow.Command = command(sc, spec, way)
			flow.Data, flow.Timeout = spec.RMAP.Data, routes.timeouts[i]
			if flow.Command.Instruction.Has(rmap.WantsReply) {
				route := nodecore.ReplyRoute{Initiator: flow.Command.Initiator, Path: way.ReplyPath, By: way.Arrives, Port: way.ReplyPort}
				roles.replies[spec.To] = append(roles.replies[spec.To], route)
			}
		}
		roles.flows[spec.From] = append(roles.flows[spec.From], flow)
	}
	return roles
}

// command is a flow's RMAP header, and the bytes that go before it. A logical
// address that reaches the target is the header's own first byte.
func command(sc *model.Scenario, flow *model.Flow, way routing.Way) ([]byte, *rmap.Header) {
	h, before := rmap.NewCommand(flow.RMAP, flow.Size, way.ReplyPath), way.Header
	h.Initiator = cmp.Or(sc.Devices[flow.From].Address, rmap.DefaultAddress)
	h.Target = cmp.Or(sc.Devices[flow.To].Address, rmap.DefaultAddress)
	if last := len(before) - 1; way.Left > 0 {
		h.Target, before = spw.Address(before[last]), before[:last]
	}
	return before, &h
}
