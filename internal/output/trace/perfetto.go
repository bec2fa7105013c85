package trace

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/narrate"
	"github.com/spwemu/spwemu/internal/spw"
)

// Perfetto writes the Trace Event Format. A device is a process, with a track for
// what it does and one for what each port sends. It needs the events that only
// traces want.
type Perfetto struct {
	sc        *model.Scenario
	w         io.Writer
	separator string
	ports     map[spw.Endpoint]*track
	bits      []spw.IDSet // by device
	flows     int64
	// queued and flying are the flows that end when a port sends a code, and when
	// the port at the other end takes it.
	queued, flying map[hop]flow
}

type track struct {
	inPacket bool
	busy     spw.Time // until
}

type hop struct {
	port spw.Endpoint
	code spw.Code
}

type flow struct {
	id     int64
	origin spw.Origin
}

type traceEvent struct {
	Phase    string         `json:"ph"`
	Name     string         `json:"name,omitempty"`
	Category narrate.Topic  `json:"cat,omitempty"`
	Process  int            `json:"pid"`
	Thread   int            `json:"tid"`
	At       float64        `json:"ts"`
	Duration *float64       `json:"dur,omitempty"`
	Flow     int64          `json:"id,omitempty"`
	Binding  string         `json:"bp,omitempty"`
	Args     map[string]any `json:"args,omitempty"`
}

// NewPerfetto names the tracks. Errors are left to w to keep.
func NewPerfetto(sc *model.Scenario, w io.Writer) *Perfetto {
	p := &Perfetto{
		sc: sc, w: w, separator: `{"displayTimeUnit":"ns","traceEvents":[` + "\n", ports: map[spw.Endpoint]*track{},
		bits: make([]spw.IDSet, len(sc.Devices)), queued: map[hop]flow{}, flying: map[hop]flow{},
	}
	name := func(where spw.Endpoint, of, name string) {
		p.write(where, 0, traceEvent{Phase: "M", Name: of, Args: map[string]any{"name": name}})
	}
	for i, d := range sc.Devices {
		core := spw.Endpoint{Device: spw.DeviceID(i)}
		name(core, "process_name", d.Name)
		name(core, "thread_name", "events")
		for _, a := range d.Ports {
			port := spw.Endpoint{Device: core.Device, Port: a.Port}
			p.ports[port] = new(track)
			name(port, "thread_name", fmt.Sprintf("port %d to %s", a.Port, sc.Network.Name(a.Peer.Device)))
		}
	}
	return p
}

// micros keeps whole nanoseconds, as Perfetto does, so that slices that touch
// do not overlap there.
func micros(t spw.Time) float64 { return float64(t/spw.Nanosecond) / 1000 }

func (p *Perfetto) write(where spw.Endpoint, at spw.Time, e traceEvent) {
	// Perfetto takes a thread with a process's number for that process's own.
	e.Process = (int(where.Device) + 1) * 100
	e.Thread, e.At = e.Process+int(where.Port), micros(at)
	line, _ := json.Marshal(e) // it holds only text and finite numbers
	fmt.Fprintf(p.w, "%s%s", p.separator, line)
	p.separator = ",\n"
}

func (p *Perfetto) slice(where spw.Endpoint, from, to spw.Time, topic narrate.Topic, name string) {
	span := micros(to - to%spw.Nanosecond - (from - from%spw.Nanosecond))
	p.write(where, from, traceEvent{Phase: "X", Name: name, Category: topic, Duration: &span})
}

// Observe writes a batch.
func (p *Perfetto) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.SymbolSent:
			p.symbol(e)
		case spw.SilenceSent:
			p.endPacket(e.Endpoint(), e.At)
		case spw.LinkStateEntered:
			p.write(e.Endpoint(), e.At, traceEvent{Phase: "i", Name: e.State().String(), Category: narrate.Link})
		default:
			p.happening(e)
		}
	}
}

func (p *Perfetto) symbol(sent *spw.Event) {
	e := new(sent.Unframed())
	port, t, s := e.Endpoint(), p.ports[e.Endpoint()], e.Symbol()
	t.busy = e.At + spw.Time(sent.Symbol().Bits())*e.Bit()
	switch {
	case s.Kind == spw.Broadcast:
		p.slice(port, e.At, t.busy, narrate.TopicOf(e.Code), e.Code.String())
		p.endFlow(p.queued, e, port)
		a, _ := p.sc.Attachment(port)
		p.flying[hop{a.Peer, e.Code}] = p.startFlow(e, port)
	case s.Kind == spw.Data && !t.inPacket:
		t.inPacket = true
		p.write(port, e.At, traceEvent{Phase: "B", Name: "packet from " + p.sc.Network.Name(e.Origin.By()), Category: narrate.Packet})
	case s.EndsPacket():
		p.endPacket(port, e.At)
	}
}

func (p *Perfetto) endPacket(port spw.Endpoint, at spw.Time) {
	if t := p.ports[port]; t.inPacket {
		t.inPacket = false
		p.write(port, max(at, t.busy), traceEvent{Phase: "E"})
	}
}

func (p *Perfetto) happening(e *spw.Event) {
	topic, said := narrate.Tell(p.sc, e)
	if topic == "" {
		return
	}
	core := spw.Endpoint{Device: e.Device}
	p.slice(core, e.At, e.At, topic, said)
	if narrate.TakesCode(e) {
		p.endFlow(p.flying, e, core)
	}
	if e.Kind != spw.ISRSet && e.Kind != spw.ISRCleared && e.Kind != spw.CodeRelayed {
		return
	}
	for port := range e.Outputs().All() {
		p.queued[hop{spw.Endpoint{Device: e.Device, Port: port}, e.Code}] = p.startFlow(e, core)
	}
	if e.Kind == spw.CodeRelayed {
		return
	}
	bits := &p.bits[e.Device]
	if *bits = bits.Without(e.Code.ID()); e.Kind == spw.ISRSet {
		*bits = bits.With(e.Code.ID())
	}
	p.write(core, e.At, traceEvent{Phase: "C", Name: "ISR", Args: map[string]any{"bits set": bits.Len()}})
}

func (p *Perfetto) startFlow(e *spw.Event, where spw.Endpoint) flow {
	p.flows++
	p.write(where, e.At, traceEvent{Phase: "s", Name: "wave", Category: "wave", Flow: p.flows})
	return flow{p.flows, e.Origin}
}

func (p *Perfetto) endFlow(open map[hop]flow, e *spw.Event, where spw.Endpoint) {
	at := hop{e.Endpoint(), e.Code}
	if f, ok := open[at]; ok && f.origin.SameWave(e.Origin) {
		delete(open, at)
		p.write(where, e.At, traceEvent{Phase: "f", Name: "wave", Category: "wave", Flow: f.id, Binding: "e"})
	}
}

// Finish ends the packets still under way, and the file.
func (p *Perfetto) Finish(end spw.Time) {
	for i, d := range p.sc.Devices {
		for _, a := range d.Ports {
			p.endPacket(spw.Endpoint{Device: spw.DeviceID(i), Port: a.Port}, end)
		}
	}
	fmt.Fprintln(p.w, "\n]}")
}
