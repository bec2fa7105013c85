package nodecore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// StepHung stands in for Step while the node hangs. The ISRs' timers run on. A
// code that falls due is never sent, since it would be stale, but a packet waits.
func (n *Node) StepHung(now spw.Time) spw.Time {
	n.withdrawAll()
	n.wasHung = true
	n.acks = n.acks[:0]
	wake := spw.Never
	for i := range n.controllers {
		c := &n.controllers[i]
		if now >= c.isr.NextExpiry() {
			for id := range c.isr.Expire(now).All() {
				n.endWait(now, c, id)
			}
		}
		wake = min(wake, c.isr.NextExpiry())
	}
	for i := range n.sources {
		s := &n.sources[i]
		for j := range s.Schedules {
			if schedule := &s.Schedules[j]; !schedule.ASAP() {
				for ; schedule.Due() <= now; schedule.Take() {
					n.refuseHung(now, s.ID)
				}
				wake = min(wake, schedule.Due())
			}
		}
	}
	return wake
}

func (n *Node) refuseHung(now spw.Time, id spw.ID) {
	n.record(now, spw.Event{Kind: spw.InterruptRefused, Code: spw.InterruptCode(id), Detail: uint8(spw.Hung)})
}

// StepHung is as for a node: the software's codes are lost, and its packets wait.
func (a *Attached) StepHung(now spw.Time) spw.Time {
	n, wake := a.node, a.Software.Step(now)
	a.acks = a.acks[:0]
	for a.inputs.Len() > 0 && a.inputs.Front().At <= now {
		switch in := a.inputs.Pop(); {
		case in.Kind != config.SendCode:
			a.apply(now, in)
		case in.Code.Kind() == spw.Interrupt && now < n.setup.End && n.source(in.Code.ID()) != nil:
			n.refuseHung(now, in.Code.ID())
		}
	}
	if a.inputs.Len() > 0 {
		wake = min(wake, a.inputs.Front().At)
	}
	return min(wake, n.StepHung(now))
}
