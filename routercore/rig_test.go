package routercore

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// rig is a router with a delay of 200 ns, on three links of 100 Mbit/s and no
// length. It is the host of their far ends, and the least of engines.
type rig struct {
	far        []*port.Port
	steps      []*step // receivers, the router, transmitters
	now, began spw.Time
	log        spw.Log
	packets    [4][]string // as far as they have come out of each port
	told       strings.Builder
}

type step struct {
	at spw.Time
	do func(now spw.Time) spw.Time
}

func (s *step) WakeBy(t spw.Time) { s.at = min(s.at, t) }

type cable struct {
	to       *port.Port
	receiver *step
}

func (c *cable) Carry(s port.Signal) {
	c.to.Arrive(s)
	c.receiver.WakeBy(s.Due(false))
}

func newRig(setup Setup, options *config.Options, times *config.TimeTable) *rig {
	r, core := &rig{}, &step{}
	var transmitters []*step
	newPort := func(n spw.PortNumber, log *spw.Log, in, out *cable) *port.Port {
		rx, tx := &step{}, &step{}
		p := port.New(port.Wiring{End: spw.Endpoint{Port: n}, Rate: 100 * spw.Mbps, Out: out, Log: log, Receiver: rx, Transmitter: tx})
		rx.do, tx.do, in.to, in.receiver = p.StepReceiver, p.StepTransmitter, p, rx
		r.steps, transmitters = append(r.steps, rx), append(transmitters, tx)
		return p
	}
	for n := spw.PortNumber(1); n <= 3; n++ {
		in, out := &cable{}, &cable{}
		setup.Ports, r.far = append(setup.Ports, newPort(n, &r.log, in, out)), append(r.far, newPort(n, &spw.Log{}, out, in))
	}
	setup.Delay, setup.IDs, setup.Log, setup.Alarm = 200*spw.Nanosecond, spw.StandardIDs, &r.log, core
	router := New(setup)
	core.do, r.steps = router.Step, slices.Concat(r.steps, []*step{core}, transmitters)
	router.Configure(0, options, times)
	for i, p := range setup.Ports {
		p.Serve(router)
		p.Configure(0, options, true)
		r.far[i].Serve(r)
		r.far[i].Configure(0, &config.Options{Service: config.Service{Depth: spw.StandardIDs}}, true)
	}
	r.run(30 * spw.Microsecond)
	return r
}

// run steps on for a span, and tells what happened.
func (r *rig) run(span spw.Time) string {
	r.began = r.now
	r.told.Reset()
	for {
		next := slices.MinFunc(r.steps, func(a, b *step) int { return cmp.Compare(a.at, b.at) })
		if next.at > r.began+span {
			r.now = r.began + span
			return r.told.String()
		}
		r.now, next.at = next.at, spw.Never
		next.WakeBy(next.do(r.now))
		for i := range r.log.Events {
			r.tellEvent(&r.log.Events[i])
		}
		r.log.Events = r.log.Events[:0]
	}
}

func (r *rig) tell(format string, args ...any) {
	fmt.Fprintf(&r.told, "%4d  %s\n", (r.now-r.began)/spw.Nanosecond, fmt.Sprintf(format, args...))
}

func (r *rig) tellEvent(e *spw.Event) {
	switch e.Kind {
	case spw.ISRSet:
		r.tell("bit %d is set by port %d", e.ID(), e.Port)
	case spw.ISRCleared:
		r.tell("bit %d is cleared by a %s", e.ID(), e.Change())
	case spw.FIFOOverflow:
		r.tell("%s finds its FIFO full", e.Code)
	case spw.CodeRefused:
		r.tell("port %d refuses %s", e.Port, e.Code)
	case spw.PacketSwitched:
		r.tell("port %d is switched to %v", e.Port, slices.Collect(e.Outputs().All()))
	case spw.PacketDiscarded:
		r.tell("port %d discards a packet: %v", e.Port, e.Discard())
	case spw.RegisterWritten:
		r.tell("a %s is written: %d", e.Setting(), e.Word())
	case spw.CommandServed:
		r.tell("port 0 ends a command with status %d", e.Status())
	default:
	}
}

func (r *rig) CodeArrived(_ spw.Time, p *port.Port, code spw.Code, _ spw.Origin) {
	r.tell("out of port %d: %s", p.Number(), code)
}

func (r *rig) CharArrived(now spw.Time, p *port.Port) {
	symbol, packet := p.TakeChar(now).Symbol, &r.packets[p.Number()]
	*packet = append(*packet, strings.TrimPrefix(symbol.String(), "D:"))
	if symbol.EndsPacket() {
		r.tell("out of port %d: %s", p.Number(), strings.Join(*packet, " "))
		*packet = nil
	}
}

func (*rig) CharsLeft(spw.Time, *port.Port)   {}
func (*rig) LinkChanged(spw.Time, *port.Port) {}
