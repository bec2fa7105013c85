package explore

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// moment is a place for a fault: a symbol, a NULL of an idle stretch, or the
// start of a link's state.
type moment struct {
	wire   *wire
	at     spw.Time // when it reaches the wire's receiver
	bit    spw.Time // 0 for a state
	symbol spw.Symbol
}

// wire is one direction of a link, in its receiver's time.
type wire struct {
	from, to spw.Endpoint
	link     *model.Link
	reverse  *wire
	idleFrom spw.Time // Never while it is silent
	idleBit  spw.Time
	silences []span
	downFrom spw.Time // when its receiver left Run
}

type span struct{ from, until spw.Time }

// mostNoted bounds a survey's memory.
const mostNoted = 200_000

// survey watches one run for the choices that may follow it.
type survey struct {
	sc       *model.Scenario
	wave     spw.Time
	wires    []wire           // two for each link, by the side that receives
	placing  bool             // moments are wanted
	overflow func()           // called for each batch, once it is full
	moments  []moment         // before the duration
	arrivals []fabric.Arrival // in order of time
	races    []race           // once it is finished
	// acted is when a code was taken, or anything else happened, by device.
	acted [][]spw.Time
	// busy is when a link was starting, a bit was set or a code may have been on its way.
	busy    []span
	set     []spw.IDSet // ISR bits, by device
	setBits int
	setFrom spw.Time
}

func newSurvey(sc *model.Scenario, wave spw.Time, placing bool, overflow func()) *survey {
	v := &survey{
		sc: sc, wave: wave, placing: placing, overflow: overflow, wires: make([]wire, 2*len(sc.Links)),
		acted: make([][]spw.Time, len(sc.Devices)), set: make([]spw.IDSet, len(sc.Devices)),
	}
	for i := range v.wires {
		link, side := &sc.Links[i/2], i%2
		v.wires[i] = wire{from: link.Ends[1-side], to: link.Ends[side], link: link, reverse: &v.wires[i^1], idleFrom: spw.Never}
		if placing {
			v.wires[i].silences = []span{{0, spw.Never}}
		}
	}
	return v
}

func (v *survey) into(end spw.Endpoint) *wire {
	a, _ := v.sc.Attachment(end)
	return &v.wires[2*int(a.Link)+a.Side]
}

func (v *survey) full() bool { return max(len(v.moments), len(v.arrivals)) > mostNoted }

func (v *survey) arrive(a fabric.Arrival) {
	if !v.full() {
		v.arrivals = append(v.arrivals, a)
	}
}

// Observe needs a trace only for the moments.
func (v *survey) Observe(events []spw.Event) {
	if v.full() {
		v.overflow()
		return
	}
	for i := range events {
		e := &events[i]
		if acted := &v.acted[e.Device]; !e.Kind.Aside() && len(*acted) <= mostNoted {
			*acted = append(*acted, e.At)
		}
		switch e.Kind {
		case spw.SymbolSent:
			v.symbol(v.into(e.Endpoint()).reverse, e)
		case spw.SilenceSent:
			w := v.into(e.Endpoint()).reverse
			at := e.At + e.Span() + w.link.Delay
			v.endIdle(w, at)
			w.idleFrom, w.silences = spw.Never, append(w.silences, span{at, spw.Never})
		case spw.LinkStateEntered:
			v.state(v.into(e.Endpoint()), e)
		case spw.ISRSet, spw.ISRCleared:
			v.isr(e)
		default:
		}
	}
}

func (v *survey) note(m moment) {
	if v.placing && m.at < v.sc.Duration {
		v.moments = append(v.moments, m)
	}
}

func (v *survey) symbol(w *wire, e *spw.Event) {
	at, symbol := e.At+w.link.Delay, e.Symbol()
	if w.idleFrom == spw.Never {
		w.idleFrom, w.silences[len(w.silences)-1].until = at, at
	}
	if symbol.Kind == spw.NULL {
		if at == w.idleFrom {
			w.idleBit = e.Bit()
		}
		return
	}
	v.endIdle(w, at)
	v.note(moment{w, at, e.Bit(), symbol})
	w.idleFrom, w.idleBit = at+spw.Time(symbol.Bits())*e.Bit(), e.Bit()
}

// endIdle notes the first NULL of a stretch, and one so near its end that both
// ports know of a fault there by the time that the next symbol is due.
func (v *survey) endIdle(w *wire, until spw.Time) {
	if w.idleFrom >= until {
		return
	}
	v.note(moment{wire: w, at: w.idleFrom, bit: w.idleBit})
	if late := until - draw.ShortestOutage - 2*w.link.Delay; late > w.idleFrom && until != spw.Never {
		v.note(moment{wire: w, at: late, bit: w.idleBit})
	}
}

func (v *survey) state(w *wire, e *spw.Event) {
	if e.State() == spw.Run {
		v.busy, w.downFrom = append(v.busy, span{w.downFrom, e.At}), spw.Never
		return
	}
	w.downFrom = min(w.downFrom, e.At)
	v.note(moment{wire: w, at: e.At})
}

func (v *survey) isr(e *spw.Event) {
	switch set := &v.set[e.Device]; {
	case set.Has(e.ID()) == (e.Kind == spw.ISRSet):
	case e.Kind == spw.ISRSet:
		if *set, v.setBits = set.With(e.ID()), v.setBits+1; v.setBits == 1 {
			v.setFrom = e.At
		}
	default:
		if *set, v.setBits = set.Without(e.ID()), v.setBits-1; v.setBits == 0 {
			v.busy = append(v.busy, span{v.setFrom, e.At})
		}
	}
}

// finish closes what the run has left open.
func (v *survey) finish() {
	v.races = v.findRaces()
	for i := range v.wires {
		v.endIdle(&v.wires[i], spw.Never)
	}
	if v.setBits > 0 {
		v.busy = append(v.busy, span{v.setFrom, spw.Never})
	}
	for _, a := range v.arrivals {
		if last := len(v.busy) - 1; last >= 0 && v.busy[last].from <= a.At && a.At <= v.busy[last].until {
			v.busy[last].until = max(v.busy[last].until, a.At.Plus(v.wave))
		} else {
			v.busy = append(v.busy, span{a.At, a.At.Plus(v.wave)})
		}
	}
	slices.SortFunc(v.busy, func(a, b span) int { return cmp.Compare(a.from, b.from) })
}

// restsAt is the first time from t on at which the network is not busy.
func (v *survey) restsAt(t spw.Time) spw.Time {
	for _, s := range v.busy {
		if s.from > t {
			break
		}
		t = max(t, s.until)
	}
	return t
}
