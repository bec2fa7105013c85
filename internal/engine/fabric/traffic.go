package fabric

import (
	"cmp"
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/protocol/packet"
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
		stream = fmt.Sprint(stream, " ", twins[stream])
		first := roles.addWay(sc, spec, way)
		flow := nodecore.Flow{
			Index: i, Port: first.Port, Header: first.Header, Command: first.Command, Failover: spec.Failover,
			Size: spec.Size, MaxSize: spec.MaxSize, Timeout: routes.timeouts[i], Retries: spec.Retries,
			GivesUp:  spec.Timeout > 0 || spec.Retries > 0,
			Schedule: spec.Schedule.Walk(sc.Duration, sc.Seed, stream), Until: spec.Schedule.Until,
			OnInterrupt: spec.OnInterrupt, OnTimeCode: spec.OnTimeCode,
		}
		for _, spare := range way.Spares {
			flow.Spares = append(flow.Spares, roles.addWay(sc, spec, spare))
		}
		if spec.MaxSize > spec.Size {
			flow.SizeSeed = sc.Seed.Stream("size " + stream).Uint64()
		}
		if spec.RMAP != nil {
			flow.Data = spec.RMAP.Data
		}
		roles.flows[spec.From] = append(roles.flows[spec.From], flow)
	}
	return roles
}

// addWay tells the target where its replies go, and returns what the source needs.
func (r *trafficRoles) addWay(sc *model.Scenario, flow *model.Flow, way routing.Way) packet.Way {
	out := packet.Way{Port: way.Port, Header: way.Header}
	if flow.RMAP == nil {
		return out
	}
	out.Header, out.Command = command(sc, flow, way)
	if out.Command.Instruction.Has(rmap.WantsReply) {
		route := nodecore.ReplyRoute{Initiator: out.Command.Initiator, Path: way.ReplyPath, By: way.Arrives, Port: way.ReplyPort}
		r.replies[flow.To] = append(r.replies[flow.To], route)
	}
	return out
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
