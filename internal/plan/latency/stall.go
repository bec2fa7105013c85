package latency

import "github.com/spwemu/spwemu/internal/spw"

// Stall is how long a packet may stand still in a router, with nothing broken.
type Stall struct {
	Router   spw.DeviceID
	Watchdog spw.Time
	Most     Bound
	// Plain is a wait that needs no bad luck but that of coming last: one packet
	// from each other input of the output that ends at Behind, each at the rate of
	// its slowest wire. That output may be a later router's.
	Plain  spw.Time
	Behind spw.Endpoint
}

func (n *network) watchdogOf(d spw.DeviceID) spw.Time { return n.Devices[d].Options.Watchdog }

// plainWait is a Stall's Plain and its output.
type plainWait struct {
	ps     float64
	behind *wire
}

// stalls looks at each router with a watchdog. A packet stands still there while
// its header waits, there or later, or while its next character is late.
func (n *network) stalls() (stalls []Stall) {
	most, plain := map[spw.DeviceID]span{}, map[spw.DeviceID]plainWait{}
	holds := n.plainHolds()
	for s := range n.streams {
		var later plainWait
		var buffered float64
		for i := len(s.hops) - 1; i >= 0; i-- {
			h := s.hops[i]
			router := h.wire.to.Device
			if len(h.next) == 0 {
				continue
			}
			if buffered += bufferChars + h.next[0].wire.room; buffered > h.chars() {
				later = plainWait{} // it would have left this router by then
			}
			if here := holds.waitOf(h); here.ps >= later.ps {
				later, buffered = here, 0
			}
			if n.watchdogOf(router) == 0 {
				continue
			}
			late := s.flow.cap(h.block.plus(h.restart, s.pace.times(maxCredit), of(max(0, n.running-n.firstDue(s.flow)))))
			if most[router] = longer(most[router], late); later.ps > plain[router].ps {
				plain[router] = later
			}
		}
	}
	for d := range n.Devices {
		router := spw.DeviceID(d)
		if late, switches := most[router]; switches {
			stall := Stall{Router: router, Watchdog: n.watchdogOf(router), Most: late.bound()}
			if p := plain[router]; p.ps > 0 {
				stall.Plain, stall.Behind = spw.Time(p.ps), p.behind.to
			}
			stalls = append(stalls, stall)
		}
	}
	return stalls
}

// holds is, for each output, how long a packet of each input keeps it at least.
type holds map[*wire]*[spw.MaxPort + 1]float64

func (n *network) plainHolds() holds {
	all := holds{}
	for s := range n.streams {
		var bit float64
		for _, h := range s.hops {
			if bit = max(bit, h.wire.bit); h.wire.ends && !h.wire.prompt {
				bit = max(bit, 8*float64(spw.Second)/float64(n.Devices[h.wire.to.Device].Options.Drain)/spw.DataBits)
			}
		}
		for _, h := range s.hops {
			if len(h.next) != 1 {
				continue
			}
			out := h.next[0].wire
			if all[out] == nil {
				all[out] = new([spw.MaxPort + 1]float64)
			}
			hold := &all[out][h.wire.to.Port]
			*hold = max(*hold, s.most*spw.DataBits*bit)
		}
	}
	return all
}

// waitOf is nothing for a group, which may well have another output free.
func (all holds) waitOf(h *hop) (wait plainWait) {
	if len(h.next) != 1 {
		return wait
	}
	wait.behind = h.next[0].wire
	for port, hold := range all[wait.behind] {
		switch {
		case spw.PortNumber(port) == h.wire.to.Port:
		case h.priority > 0: // it may pass all but the one that has the output
			wait.ps = max(wait.ps, hold)
		default:
			wait.ps += hold
		}
	}
	return wait
}
