package routing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// mostOpen estimates, for each flow, how many of its commands may wait at its
// target together: one, or all that it sends if they can time out.
//
// Flows that share a wire, even by way of others, form a group that can hold each
// other up. A reply may wait for one of each flow to its target, and each of
// those for one packet of every other flow of the group.
func (t *Tables) mostOpen(flows []model.Flow, ways []Way) []int {
	start := *t
	start.changed = nil
	timeouts := start.Timeouts(flows, ways)
	groups, times := t.groupByWires(flows, ways)
	type queue struct {
		time  spw.Time
		flows int
	}
	groupTimes, queues := map[int]spw.Time{}, map[spw.DeviceID]queue{}
	for i, flow := range flows {
		groupTimes[groups.find(i)] = groupTimes[groups.find(i)].Plus(times[i])
		if replies(flow) {
			queues[flow.To] = queue{queues[flow.To].time.Plus(times[i]), queues[flow.To].flows + 1}
		}
	}
	open := make([]int, len(flows))
	for i, flow := range flows {
		if !replies(flow) {
			continue
		}
		q := queues[flow.To]
		open[i] = 1
		if others := groupTimes[groups.find(i)] - q.time; timeouts[i] <= q.time.Plus(t.options(flow.To).Target.Delay) || others > (timeouts[i]-q.time)/spw.Time(q.flows) {
			open[i] = commandsUpTo(flow, heldReplies)
		}
	}
	return open
}

// groupByWires joins the flows that share a wire or an RMAP target, and gives the
// time of one transfer of each.
func (t *Tables) groupByWires(flows []model.Flow, ways []Way) (partition[int], []spw.Time) {
	groups, times := make(partition[int], len(flows)), make([]spw.Time, len(flows))
	users := map[spw.Endpoint]int{}
	for i, flow := range flows {
		shared := t.wiresOf(flow, ways[i])
		groups[i], times[i] = i, transferTime(flow, t.slowestBit(flow, shared))
		if replies(flow) {
			shared = append(shared, spw.Endpoint{Device: flow.To}) // no wire ends at a port 0
		}
		for _, wire := range shared {
			if other, used := users[wire]; used {
				groups.merge(i, other)
			}
			users[wire] = i
		}
	}
	return groups, times
}

// commandsUpTo is how many commands a flow sends in a run that is long enough.
func commandsUpTo(flow model.Flow, limit int) int {
	s := &flow.Schedule
	if !flow.OnInterrupt.Empty() || flow.OnTimeCode != 0 {
		return limit
	}
	tries := 1 + flow.Retries
	if len(s.At) > 0 {
		limit = min(limit, len(s.At)*tries)
	}
	if s.Count > 0 {
		limit = min(limit, int(min(int64(limit), s.Count))*tries)
	}
	return limit
}
