package latency

import (
	"math"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// The recursion lets every input bring a new packet to every contest, which
// periodic flows cannot. So there is a second bound, for a group of flows that
// share wires, even by way of others. While any of their packets is due and has
// not arrived, one of them is moving. Such a busy time is therefore no longer than
// the packets that fall due within it take, one after another.

// busyTries is how often a busy time may grow before it is taken to have no end.
const busyTries = 200

var endless = unbounded("its flows may keep their wires busy for good")

// boundBusyTimes gives each flow the longest busy time of its group.
func (n *network) boundBusyTimes() {
	for _, group := range n.groups() {
		busy := n.busyTime(group)
		for _, f := range group {
			f.busy = busy
		}
	}
}

func (n *network) groups() (groups [][]*flow) {
	flows, wires := map[*flow]bool{}, map[*wire]bool{}
	for i := range n.flows {
		var group []*flow
		join := func(f *flow) {
			if !flows[f] {
				flows[f], group = true, append(group, f)
			}
		}
		use := func(w *wire) {
			if !wires[w] {
				wires[w] = true
				for _, other := range w.hops {
					join(other.stream.flow)
				}
			}
		}
		join(&n.flows[i])
		for j := 0; j < len(group); j++ { //nolint:intrange // the group grows
			for h := range group[j].hops {
				if use(h.wire); h.wire.link != nil && !h.wire.starved.plus(h.wire.back.starved).known() {
					use(h.wire.back)
				}
			}
		}
		if group != nil {
			groups = append(groups, group)
		}
	}
	return groups
}

func (n *network) busyTime(group []*flow) span {
	var starting float64
	work := make([]float64, len(group))
	for i, f := range group {
		w := n.work(f)
		if !w.known() {
			return w
		}
		work[i], starting = w.ps, max(starting, float64(n.running-n.firstDue(f)))
	}
	var busy float64
	codes := n.codeTime(group)
	if codes.rate >= filled {
		return endless
	}
	for range busyTries {
		sum := starting + codes.burst
		for i, f := range group {
			sum += span{ps: work[i]}.times(f.dueWithin(busy)).ps
		}
		if sum /= 1 - codes.rate; sum <= busy {
			return span{ps: busy}
		}
		if busy = sum; busy > float64(model.Longest) {
			break
		}
	}
	return endless
}

// work is the most time for which the packets that one turn of a flow sets off
// can be the ones that move.
func (n *network) work(f *flow) (work span) {
	for _, some := range [...][]*stream{f.packets, f.replies} {
		var worst span
		for _, s := range some {
			worst = longer(worst, n.moving(s))
		}
		work = work.plus(worst)
	}
	if len(f.replies) > 0 {
		work = work.plus(of(n.Devices[f.To].Options.Target.Delay))
	}
	return work
}

// moving is how long a packet can be the one that moves, but for bursts of codes.
// At most each character counts once on each wire. Or else each counts once, at
// the slowest pace, and the last ones again: only those let another packet move.
func (n *network) moving(s *stream) span {
	var crossing, stored span
	streamed := s.pace.times(s.hops[0].chars())
	for _, h := range s.hops {
		w := h.wire
		crossing = crossing.plus(h.stuck, w.ready.plus(w.loop).beyond(w.coded), of(w.delay), w.flight)
		if w.link != nil && !w.back.starved.known() { // its FCTs keep other packets waiting
			crossing.ps += math.Ceil(h.chars()/fctChars) * spw.ControlBits * w.back.bit
		}
		stored = stored.plus(w.pace.times(h.chars()))
		streamed = streamed.plus(w.pace.times(min(h.chars(), w.room+bufferChars+h.beyond)))
	}
	return crossing.plus(shorter(stored, streamed))
}

// codeTime is the time that codes take from a group's links, all told.
func (n *network) codeTime(group []*flow) (taken arrivals) {
	counted := map[*wire]bool{}
	for _, f := range group {
		for h := range f.hops {
			if w := h.wire; w.link != nil && !counted[w] {
				counted[w], counted[w.back] = true, true
				taken = taken.plus(n.codes.times(w.bit + w.back.bit))
			}
		}
	}
	return taken
}

// arrivals says that in any time t at most burst + rate × t things happen.
type arrivals struct{ burst, rate float64 }

// spaced is the arrivals of a schedule's turns, which lie gap apart and are then
// held up by as much as jitter.
func spaced(turns float64, gap, jitter spw.Time) arrivals {
	if gap == 0 || turns <= 1 {
		return arrivals{burst: turns}
	}
	return arrivals{1 + float64(jitter)/float64(gap), 1 / float64(gap)}
}

func (a arrivals) plus(b arrivals) arrivals { return arrivals{a.burst + b.burst, a.rate + b.rate} }

func (a arrivals) times(n float64) arrivals { return arrivals{a.burst * n, a.rate * n} }

// dueWithin is the most packets of a flow, with their retries, that fall due in a time.
func (f *flow) dueWithin(ps float64) float64 {
	return min(f.total, math.Floor(f.due.burst+f.due.rate*ps)*float64(1+f.Retries))
}
