package draw

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// After an error a link is silent, and then takes at most this long to start.
const handshake = 4 * spw.Microsecond

// timersAt is the slower of the timers at the two ends of a wire.
func (p *planner) timersAt(end spw.Endpoint) config.LinkTimers {
	a, _ := p.sc.Attachment(end)
	return p.sc.SlowestTimers(p.sc.Links[a.Link])
}

// freshMoment is one from the survey or, now and then, any at all.
func (p *planner) freshMoment() moment {
	if len(p.moments) == 0 || p.oneIn(8) {
		return p.anyPlace(p.before(p.sc.Duration))
	}
	return pick(p.random, pick(p.random, p.moments))
}

func (p *planner) anyPlace(at spw.Time) moment {
	if len(p.wires.list) == 0 {
		return moment{at: at, end: spw.Endpoint{Device: pick(p.random, p.devices.list)}}
	}
	return moment{at: at, end: pick(p.random, p.wires.list)}
}

// sequel is a moment that the last fault brings about, which no survey can see.
func (p *planner) sequel(m moment, last *model.Fault) moment {
	var next moment
	switch choice := p.IntN(4); {
	case choice == 0 && m.expiry > m.at:
		next = moment{at: m.expiry, end: m.end, code: m.code}
	case choice <= 2 && last.Kind.OnWire():
		next = moment{at: p.restart(last), end: last.Wires[0]}
		if p.oneIn(2) {
			next.end = p.opposite(next.end)
		}
	default: // a second fault while the first is at work
		next = p.anyPlace(m.at + p.before(last.For+spw.Microsecond))
		next.code = m.code
	}
	if next.at >= p.sc.Duration {
		return p.freshMoment()
	}
	return next
}

// restart is a time at which a link that a fault took down is starting again.
func (p *planner) restart(f *model.Fault) spw.Time {
	timers := p.timersAt(f.Wires[0])
	silence := timers.Silence()
	if f.For < silence && !p.oneIn(4) {
		return f.At + silence + p.before(handshake)
	}
	return f.At + f.For + p.before(silence+timers.Wait)
}

// outlast has a fault end as a later interrupt spreads, so that what it held
// back meets that interrupt's wave.
func (p *planner) outlast(f *model.Fault) {
	const reach = 64 // moments ahead
	first, _ := slices.BinarySearch(p.waves, f.At+config.NominalTimers.Silence())
	if ahead := len(p.waves) - first; ahead > 0 {
		end := p.waves[first+p.count(min(ahead, reach))-1] - handshake + p.before(2*handshake)
		f.For = (min(end, p.sc.Duration) - f.At) / spw.Nanosecond * spw.Nanosecond
	}
}

// opposite is the other wire of a link.
func (p *planner) opposite(end spw.Endpoint) spw.Endpoint {
	a, _ := p.sc.Attachment(end)
	return a.Peer
}

// aimAtWire puts a fault on the moment's wire, most often inside its symbol.
func (p *planner) aimAtWire(f *model.Fault, m moment) {
	if !p.wires.has[m.end] || p.oneIn(8) {
		m.end, m.symbol = pick(p.random, p.wires.list), nil
	}
	f.Wires, f.At = []spw.Endpoint{m.end}, p.near(m.at)
	if m.symbol != nil && !p.oneIn(4) {
		p.awaitSymbol(f, m)
	}
	if back := p.opposite(m.end); f.Kind.Lasts() && p.wires.has[back] && p.oneIn(2) {
		f.Wires = []spw.Endpoint{back, m.end}
	}
}

// awaitSymbol has a fault start to count just before the moment's symbol began.
func (p *planner) awaitSymbol(f *model.Fault, m moment) {
	const bitsAhead = 40 // the longest symbol, its check, and the one before
	a, _ := p.sc.Attachment(m.end)
	f.When, f.At = new(*m.symbol), m.at-bitsAhead*p.sc.Links[a.Link].Rates[1-a.Side].BitTime()
	switch {
	case f.When.Code != model.DataClass:
	case p.oneIn(4):
		f.When.Code = model.EOPClass
	default:
		f.When.Nth = p.scale(1, 512)
	}
}

// aimAtDevice puts a fault on the moment's device, or on another at that time.
func (p *planner) aimAtDevice(f *model.Fault, m moment) {
	victims := p.victims(f.Kind)
	if f.Device, f.At = m.end.Device, p.near(m.at); !victims.has[f.Device] || p.oneIn(2) {
		f.Device = pick(p.random, victims.list)
	}
}
