package nodecore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// rig is two nodes on one 100 Mbit/s link, and the least that can step them.
type rig struct {
	nodes [2]*Node
	steps [3][2]booking // receivers, nodes and transmitters: their order in an instant
	log   spw.Log
	now   spw.Time
}

type booking struct {
	at   spw.Time
	step func(spw.Time) spw.Time
}

func (b *booking) WakeBy(t spw.Time) { b.at = min(b.at, t) }

type wire struct {
	*rig
	to int
}

func (w wire) Carry(s port.Signal) {
	w.nodes[w.to].setup.Ports[0].Arrive(s)
	w.steps[0][w.to].WakeBy(s.Due(false))
}

func newRig(setups [2]Setup, times *config.TimeTable) *rig {
	r := &rig{}
	for i, s := range setups {
		receiver, core, transmitter := &r.steps[0][i], &r.steps[1][i], &r.steps[2][i]
		s.Device, s.IDs, s.Log, s.Alarm = spw.DeviceID(i), spw.StandardIDs, &r.log, core
		p := port.New(port.Wiring{
			End: spw.Endpoint{Device: s.Device, Port: 1}, Rate: 100 * spw.Mbps, Out: wire{r, 1 - i},
			Log: &r.log, Receiver: receiver, Transmitter: transmitter,
		})
		s.Ports = []*port.Port{p}
		r.nodes[i] = New(s)
		p.Serve(r.nodes[i])
		receiver.step, core.step, transmitter.step = p.StepReceiver, r.nodes[i].Step, p.StepTransmitter
	}
	options := &config.Options{Service: config.Service{Depth: spw.StandardIDs}, Target: config.Target{Size: 1024}}
	for _, n := range r.nodes {
		n.Configure(0, options, times)
		n.setup.Ports[0].Configure(0, options, true)
	}
	return r
}

func (r *rig) runUntil(end spw.Time) {
	for r.now = end; ; {
		next := &r.steps[0][0]
		for i := range 6 {
			if b := &r.steps[i/2][i%2]; b.at < next.at {
				next = b
			}
		}
		now := next.at
		if now >= end {
			return
		}
		next.at = spw.Never
		next.WakeBy(next.step(now))
	}
}
