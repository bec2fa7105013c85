package conform

import (
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/spw"
)

// quiet is a silence that shows a transmitter to have stopped: it is longer than any disconnect time.
const quiet = 1500 * ns

// transmission is what the core sends between two silences.
type transmission struct {
	first, last, lastRise spw.Time // edges
	edges                 int
	nulls, fcts           int
	nchars, codes         int
	firstFCT              spw.Time
	lastNULL              monitor.Symbol
}

// record is what the core has sent on one port.
type record struct {
	monitor *monitor.Monitor
	levels  sim.Edge
	sent    *transmission // the latest

	// nchars and codes gather until a check takes them.
	nchars []spw.Symbol
	codes  []monitor.Symbol

	starts, edges int
	broken        map[monitor.Rule]monitor.Violation // the first of each
}

func newRecord() *record {
	r := &record{sent: &transmission{last: -quiet}, broken: map[monitor.Rule]monitor.Violation{}}
	r.monitor = monitor.New(monitor.Options{FromReset: true, Symbol: r.symbol, Started: r.started, Violation: r.violation})
	r.monitor.Levels(0, 0, monitor.Low, monitor.Low)
	return r
}

func (r *record) edge(e sim.Edge) {
	if e.Data != monitor.Unknown && e.Strobe != monitor.Unknown && (e.Data != r.levels.Data || e.Strobe != r.levels.Strobe) {
		if e.At-r.sent.last >= quiet {
			r.sent = &transmission{first: e.At}
		}
		if e.Data > r.levels.Data || e.Strobe > r.levels.Strobe {
			r.sent.lastRise = e.At
		}
		r.levels, r.sent.last = e, e.At
		r.sent.edges++
		r.edges++
	}
	r.monitor.Levels(0, e.At, e.Data, e.Strobe)
}

func (r *record) symbol(s monitor.Symbol) {
	switch s.Kind {
	case spw.NULL:
		r.sent.nulls++
		r.sent.lastNULL = s
	case spw.FCT:
		if r.sent.fcts++; r.sent.fcts == 1 {
			r.sent.firstFCT = s.At
		}
	case spw.Broadcast:
		r.sent.codes++
		r.codes = append(r.codes, s)
	default:
		r.sent.nchars++
		r.nchars = append(r.nchars, s.Symbol)
	}
}

func (r *record) started(t monitor.Transmission) {
	r.starts++
	if !t.FromZero {
		r.violation(monitor.Violation{Rule: monitor.FirstNULL, At: t.First, Explanation: "it started with data or strobe still high"})
	}
}

// violation leaves out those before the first start: a core's pins may do anything until it is reset.
func (r *record) violation(v monitor.Violation) {
	if _, known := r.broken[v.Rule]; !known && r.starts > 0 {
		r.broken[v.Rule] = v
	}
}

func (r *record) takeNChars() []spw.Symbol {
	nchars := r.nchars
	r.nchars = nil
	return nchars
}
