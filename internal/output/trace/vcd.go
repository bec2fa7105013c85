package trace

import (
	"container/heap"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/version"
	"github.com/spwemu/spwemu/internal/spw"
)

// VCD writes waveforms. Each wire is shown as sent, at its transmitter's pins;
// signals beside it mark where a fault damages it on the way. It needs the
// events that only traces want.
type VCD struct {
	sc      *model.Scenario
	window  Window
	dump    dump
	ports   map[spw.Endpoint]*pins
	isrs    map[spw.DeviceID]*signal
	sending byNext
	tokens  map[spw.Symbol]string
}

type portSignals struct{ data, strobe, token, state, cut, hits *signal }

var levels = [3]string{"0", "1", "x"}

// NewVCD writes the declarations. Errors are left to w to keep.
func NewVCD(sc *model.Scenario, window Window, w io.Writer) *VCD {
	v := &VCD{
		sc: sc, window: window, dump: dump{w: w}, ports: map[spw.Endpoint]*pins{},
		isrs: map[spw.DeviceID]*signal{}, tokens: map[spw.Symbol]string{},
	}
	fmt.Fprintf(w, "$version spwemu %s $end\n$timescale 1ps $end\n", version.String())
	fmt.Fprintln(w, "$comment Wires are as sent. token is ASCII. state: 0 ErrorReset, 1 ErrorWait, 2 Ready, 3 Started, 4 Connecting, 5 Run. $end")
	for d := range sc.Devices {
		v.declare(spw.DeviceID(d))
	}
	fmt.Fprintln(w, "$enddefinitions $end")
	return v
}

func (v *VCD) declare(device spw.DeviceID) {
	d := &v.dump
	for _, a := range v.sc.Devices[device].Ports {
		if _, chosen := slices.BinarySearch(v.window.Links, a.Link); !chosen {
			continue
		}
		if v.isrs[device] == nil {
			d.enter(v.sc.Network.Name(device))
			v.isrs[device] = d.declare("isr", v.sc.Signalling.Traits().IDs)
		}
		d.enter(fmt.Sprintf("port%d_to_%s", a.Port, v.sc.Network.Name(a.Peer.Device)))
		v.ports[spw.Endpoint{Device: device, Port: a.Port}] = &pins{signals: portSignals{
			d.declare("data", 1), d.declare("strobe", 1), d.declare("token", 32), d.declare("state", 3), d.declare("cut", 1), d.declare("hits", 16),
		}}
		d.leave()
	}
	if v.isrs[device] != nil {
		d.leave()
	}
}

// Observe writes a batch, and the bits that go out up to its end.
func (v *VCD) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if isr := v.isrs[e.Device]; isr != nil && e.At < v.window.To {
			v.runTo(e.At)
			v.apply(e, isr)
		}
	}
}

func (v *VCD) apply(e *spw.Event, isr *signal) {
	switch p := v.ports[e.Endpoint()]; {
	case e.Kind == spw.ISRSet || e.Kind == spw.ISRCleared:
		bits := []byte(isr.value)
		bit := &bits[len(bits)-1-int(e.Code.ID())]
		if *bit = '0'; e.Kind == spw.ISRSet {
			*bit = '1'
		}
		v.dump.set(e.At, isr, string(bits))
	case p == nil:
	case e.Kind == spw.LinkStateEntered:
		v.dump.set(e.At, p.signals.state, fmt.Sprintf("%03b", uint8(e.State())))
	case e.Kind == spw.PinsChanged:
		data, strobe := e.Levels()
		p.played = true
		v.dump.set(e.At, p.signals.data, levels[data])
		v.dump.set(e.At, p.signals.strobe, levels[strobe])
	case p.played && e.Kind == spw.SymbolSent:
		v.dump.set(e.At, p.signals.token, v.token(e.Symbol()))
	case e.Kind == spw.SilenceSent:
		p.silentAt = e.At + e.Span()
	case e.Kind == spw.SymbolSent:
		if p.send(e.At, e.Bit(), e.Symbol()); !p.queued {
			p.queued = true
			heap.Push(&v.sending, p)
		}
	case (e.Kind == spw.FaultFired || e.Kind == spw.FaultEnded) && v.sc.Faults[e.Index()].Kind.OnWire():
		v.markFault(e)
	}
}

// markFault raises cut while a wire is disconnected, and counts the hits of other faults.
func (v *VCD) markFault(e *spw.Event) {
	f := &v.sc.Faults[e.Index()]
	wires := []spw.Endpoint{e.Endpoint()}
	if f.Kind == model.Disconnect {
		wires = f.Wires
	}
	for _, to := range wires {
		a, _ := v.sc.Attachment(to)
		p := v.ports[a.Peer]
		switch {
		case p == nil:
		case f.Kind != model.Disconnect && e.Kind == spw.FaultFired:
			p.hits++
			v.dump.set(e.At, p.signals.hits, fmt.Sprintf("%016b", p.hits))
		case f.Kind == model.Disconnect:
			if p.cuts = slices.DeleteFunc(p.cuts, func(i int) bool { return i == e.Index() }); e.Kind == spw.FaultFired {
				p.cuts = append(p.cuts, e.Index())
			}
			v.dump.set(e.At, p.signals.cut, levels[min(1, len(p.cuts))])
		}
	}
}

// runTo puts out every bit that starts before a time.
func (v *VCD) runTo(t spw.Time) {
	if !v.dump.open {
		v.sendUntil(min(t, v.window.From))
		if t < v.window.From {
			return
		}
		v.dump.begin(v.window.From)
	}
	v.sendUntil(t)
}

func (v *VCD) sendUntil(t spw.Time) {
	for len(v.sending) > 0 && v.sending[0].next < t {
		p, at := v.sending[0], v.sending[0].next
		if at >= p.silentAt {
			p.queued = false
			heap.Pop(&v.sending)
			v.dump.set(at, p.signals.token, ascii(""))
			continue
		}
		if p.step(); p.sent == 1 {
			v.dump.set(at, p.signals.token, v.token(p.symbol))
		}
		v.dump.set(at, p.signals.data, levels[p.data])
		v.dump.set(at, p.signals.strobe, levels[p.strobe])
		if !v.dump.open {
			p.skipIdle(t)
		}
		heap.Fix(&v.sending, 0)
	}
}

func (v *VCD) token(s spw.Symbol) string {
	if v.tokens[s] == "" {
		v.tokens[s] = ascii(s.String())
	}
	return v.tokens[s]
}

func ascii(token string) string {
	var bits strings.Builder
	for _, b := range fmt.Appendf(nil, "%-4s", token) {
		fmt.Fprintf(&bits, "%08b", b)
	}
	return bits.String()
}

// Finish writes what is left of the window, in a run that went on until end.
func (v *VCD) Finish(end spw.Time) {
	end = min(end, v.window.To)
	v.runTo(end)
	if !v.dump.open {
		v.dump.begin(end)
	}
	v.dump.stamp(end)
}
