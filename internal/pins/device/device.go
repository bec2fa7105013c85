package device

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// role is the played device's place in a run.
type role struct {
	sc    *model.Scenario
	plan  *timing.Plan
	id    spw.DeviceID
	found *breaches
	log   *spw.Log
	ends  []*end
}

func (r *role) record(now spw.Time, at spw.PortNumber, e spw.Event) {
	e.At, e.Device, e.Port = now, r.id, at
	r.log.Add(e)
}

func (r *role) breach(at spw.Time, by spw.PortNumber, rule, clause, explanation string) {
	r.found.held = append(r.found.held, check.Breach{At: at, By: spw.Endpoint{Device: r.id, Port: by}, Rule: rule, Clause: clause, Explanation: explanation})
}

func (r *role) forged(now spw.Time) spw.Origin { return spw.NewOrigin(now, r.id, spw.Forged) }

func (r *role) running() (ports spw.PortSet) {
	for _, e := range r.ends {
		if e.state == spw.Run {
			ports = ports.With(e.number)
		}
	}
	return ports
}

// codes derives what a core does with broadcast codes, and gives them their origins.
type codes interface {
	took(now spw.Time, by spw.PortNumber, code spw.Code, origin spw.Origin)
	sent(now spw.Time, by spw.PortNumber, code spw.Code) spw.Origin
	// expire runs the timers that the core is taken to have, and returns when the next is due.
	expire(now spw.Time) spw.Time
}

// packets is the same for N-Chars.
type packets interface {
	took(now spw.Time, by spw.PortNumber, s spw.Symbol, origin spw.Origin)
	// sent shows an N-Char, and returns the origins of those that the port has sent
	// and that have had none. While it cannot tell, it returns none.
	sent(now spw.Time, by spw.PortNumber, s spw.Symbol) []spw.Origin
	// name returns them in any case.
	name(now spw.Time, by spw.PortNumber) []spw.Origin
	leftRun(now spw.Time, at spw.PortNumber)
	finish(now spw.Time)
}

// device is a fabric.Foreign. All of it steps in the device's own slot.
//
// The simulation runs ahead as far as its inputs are certain: to the end of the
// symbols that have begun. Its edges wait in queues for their own times, so no
// event depends on how far ahead it was. What happens at time T is handled at
// T + 1 ps, when every transmitter has chosen what it sends at T.
type device struct {
	role
	sim     *sim.Sim
	window  spw.Time
	byPort  [spw.MaxPort + 1]*end
	codes   codes
	packets packets
	outages outages
	now     spw.Time
	err     error
}

func newDevice(r role, simulation *sim.Sim, window spw.Time) *device {
	d := &device{role: r, sim: simulation, window: window, outages: newOutages(r.sc, r.id)}
	if r.sc.Devices[r.id].Router {
		d.codes, d.packets = newRelay(&d.role), &crossbar{role: &d.role}
	} else {
		d.codes, d.packets = newNodeCodes(&d.role), &nodePackets{role: &d.role}
	}
	return d
}

func (d *device) Connect(w port.Wiring) fabric.End {
	e := newEnd(d, w)
	d.log, d.ends, d.byPort[e.number] = w.Log, append(d.ends, e), e
	return e
}

func (d *device) Step(now spw.Time) spw.Time {
	if d.err != nil {
		return spw.Never
	}
	d.now = now
	certain := spw.Never
	for _, e := range d.ends {
		e.begin(now)
		certain = min(certain, e.in.commit(now))
	}
	if d.sim.Now() < now && d.runAhead(now, certain) != nil {
		return spw.Never
	}
	wake := min(min(certain, d.sim.Now()).Plus(1), d.outages.tell(now, &d.role))
	for _, e := range d.ends {
		wake = min(wake, e.step(now))
	}
	return min(wake, d.codes.expire(now))
}

// runAhead runs the simulation, and queues its edges.
func (d *device) runAhead(now, until spw.Time) error {
	const longest = 100 * spw.Microsecond
	until = min(until, now+longest)
	if d.window > 0 {
		until = min(until, now+d.window)
	}
	edges, err := d.sim.RunTo(until)
	if err != nil {
		d.err = fmt.Errorf("%s: %w", d.sc.Devices[d.id].Name, err)
	}
	for _, each := range edges {
		if e := d.byPort[each.Port]; e != nil {
			e.sends.Push(edge{at: each.At, data: each.Data, strobe: each.Strobe})
		}
	}
	return err
}

func (d *device) Finish(now spw.Time) {
	d.packets.finish(now)
	for _, e := range d.ends {
		d.record(now, e.number, spw.Event{Kind: spw.WireBusy, Value: int64(e.busy)})
	}
}

func (d *device) Err() error { return d.err }

func (d *device) Close() error {
	d.sim.Close()
	return nil
}
