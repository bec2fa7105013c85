package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// charSource and charSink are a link's port, or the configuration port.
type charSource interface {
	Received() int
	PeekChar() *port.Char
	TakeChar(now spw.Time) port.Char
}

type charSink interface {
	Running() bool
	Backlog() int
	SendChar(c port.Char)
}

// phase is what an input is doing with the packet at its front.
type phase uint8

const (
	between    phase = iota // packets
	waiting                 // for its outputs
	forwarding              // to the outputs that it owns
	discarding              // through the end marker
)

// input is the receiving side of a port.
type input struct {
	source  charSource
	number  spw.PortNumber
	phase   phase
	address spw.Address
	route   config.Route
	outputs []*output
	origin  spw.Origin // of the packet's header, for events
	moved   spw.Time   // when the watchdog last restarted
	served  uint64     // the switch's count of grants at its last
	blocked bool       // an arbitration has passed it over

	length spw.Size // of the packet so far

	switched, discarded uint32
	chars, packets      uint64
	latched             config.PortEvents
}

// take removes the next character, and counts it.
func (in *input) take(now spw.Time) port.Char {
	c := in.source.TakeChar(now)
	if c.Symbol.Kind == spw.Data {
		in.chars, in.length = in.chars+1, in.length+1
	} else {
		in.packets++
	}
	return c
}

// output is the sending side. It belongs to one packet from its header until
// its end marker has left the backlog.
type output struct {
	sink   charSink
	number spw.PortNumber
	room   int // of the backlog
	owner  *input
	ending bool // the owner's end marker is in the backlog

	fedBy          spw.PortNumber // its last owner
	chars, packets uint64
}

// The backlog holds what the router's delay does, so that the delay is latency
// and no limit on throughput, and a few characters more.
const (
	extraChars   = 4
	maxDelayRoom = 1 << 16
)

// wormhole is the state of the packet switch.
type wormhole struct {
	inputs   []input // by port number
	outputs  []output
	present  spw.PortSet
	waiters  []*input // in the order in which they are served
	grants   uint64
	discards [spw.PortClosed + 1]uint32
}

func (r *Router) buildSwitch() {
	size := 1
	for _, p := range r.setup.Ports {
		size = max(size, int(p.Number())+1)
	}
	r.inputs, r.outputs = make([]input, size), make([]output, size)
	r.attach(0, &r.configPort, &r.configPort, 1)
	for _, p := range r.setup.Ports {
		r.attach(p.Number(), p, p, extraChars+int(min(r.setup.Delay/(spw.DataBits*p.BitTime()), maxDelayRoom)))
	}
}

func (r *Router) attach(n spw.PortNumber, source charSource, sink charSink, room int) {
	r.inputs[n], r.outputs[n] = input{source: source, number: n}, output{sink: sink, number: n, room: room}
	r.present = r.present.With(n)
}

// CharArrived moves the N-Char on, if its packet may move.
func (r *Router) CharArrived(now spw.Time, p *port.Port) {
	r.moveChars(now, now, &r.inputs[p.Number()])
}

// CharsLeft refills the output, or frees it. Transmitters step last in an
// instant, so what one sets off counts from the next picosecond: it then does
// not matter which of the others have stepped already.
func (r *Router) CharsLeft(now spw.Time, p *port.Port) { r.drained(now, now+1, &r.outputs[p.Number()]) }

func (r *Router) drained(now, soon spw.Time, out *output) {
	switch in := out.owner; {
	case in == nil:
	case !out.ending:
		in.moved = now
		r.moveChars(now, soon, in)
	case out.sink.Backlog() == 0:
		out.owner, out.ending = nil, false
		if len(r.waiters) > 0 {
			r.setup.Alarm.WakeBy(soon)
		}
	}
}

// moveChars takes from an input all that can move.
func (r *Router) moveChars(now, soon spw.Time, in *input) {
	r.configPort.now, r.configPort.soon = now, soon
	for in.phase != waiting && in.source.Received() > 0 {
		switch in.phase {
		case forwarding:
			for _, out := range in.outputs {
				if out.sink.Backlog() >= out.room {
					return
				}
			}
			if r.flight != nil && r.tooLong(in) {
				r.spill(now, soon, in, spw.TooLong)
				return
			}
			r.forward(now, soon, in, in.take(soon))
		case discarding:
			if in.take(soon).Symbol.EndsPacket() {
				in.phase = between
			}
		default:
			r.readHeader(now, soon, in)
		}
	}
}

func (r *Router) forward(now, soon spw.Time, in *input, c port.Char) {
	c.At, c.Origin, in.moved = max(soon, c.At+r.setup.Delay), c.Origin.Onward(), now
	for _, out := range in.outputs {
		if c.Symbol.Kind == spw.Data {
			out.chars++
		} else {
			out.packets++
		}
		out.sink.SendChar(c)
	}
	if c.Symbol.Kind == spw.Data {
		return
	}
	in.phase = between
	for _, out := range in.outputs {
		out.ending = true
		r.drained(now, soon, out)
	}
}

// clearSwitch forgets every packet, as the ports do when they lose power.
func (r *Router) clearSwitch() {
	r.wormhole = wormhole{}
	r.configPort = newConfigPort(r)
	r.buildSwitch()
}

func (r *Router) record(now spw.Time, at spw.PortNumber, e spw.Event) {
	e.At, e.Device, e.Port = now, r.setup.Device, at
	r.setup.Log.Add(e)
}
