package draw

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// After an error a link is silent, and then takes at most this long to start.
const (
	silence   = spw.ErrorResetTime + spw.ErrorWaitTime
	handshake = 4 * spw.Microsecond
)

// freshMoment is one from the survey or, now and then, any at all.
func (h *hand) freshMoment() moment {
	if len(h.moments) == 0 || h.oneIn(8) {
		return h.anyPlace(h.before(h.sc.Duration))
	}
	return pick(h.dice, pick(h.dice, h.moments))
}

func (h *hand) anyPlace(at spw.Time) moment {
	if len(h.wires.list) == 0 {
		return moment{at: at, end: spw.Endpoint{Device: pick(h.dice, h.devices.list)}}
	}
	return moment{at: at, end: pick(h.dice, h.wires.list)}
}

// sequel is a moment that the last fault brings about, which no survey can see.
func (h *hand) sequel(m moment, last *model.Fault) moment {
	var next moment
	switch choice := h.IntN(4); {
	case choice == 0 && m.expiry > m.at:
		next = moment{at: m.expiry, end: m.end, code: m.code}
	case choice <= 2 && last.Kind.OnWire():
		next = moment{at: h.restart(last), end: last.Wires[0]}
		if h.oneIn(2) {
			next.end = h.opposite(next.end)
		}
	default: // a second fault while the first is at work
		next = h.anyPlace(m.at + h.before(last.For+spw.Microsecond))
		next.code = m.code
	}
	if next.at >= h.sc.Duration {
		return h.freshMoment()
	}
	return next
}

// restart is a time at which a link that a fault took down is starting again.
func (h *hand) restart(f *model.Fault) spw.Time {
	if f.For < silence && !h.oneIn(4) {
		return f.At + silence + h.before(handshake)
	}
	return f.At + f.For + h.before(silence+spw.StartTimeout)
}

// outlast has a fault end as a later interrupt spreads, so that what it held
// back meets that interrupt's wave.
func (h *hand) outlast(f *model.Fault) {
	const reach = 64 // moments ahead
	first, _ := slices.BinarySearch(h.waves, f.At+silence)
	if ahead := len(h.waves) - first; ahead > 0 {
		end := h.waves[first+h.count(min(ahead, reach))-1] - handshake + h.before(2*handshake)
		f.For = (min(end, h.sc.Duration) - f.At) / spw.Nanosecond * spw.Nanosecond
	}
}

// opposite is the other wire of a link.
func (h *hand) opposite(end spw.Endpoint) spw.Endpoint {
	a, _ := h.sc.Attachment(end)
	return a.Peer
}

// aimAtWire puts a fault on the moment's wire, most often inside its symbol.
func (h *hand) aimAtWire(f *model.Fault, m moment) {
	if !h.wires.has[m.end] || h.oneIn(8) {
		m.end, m.symbol = pick(h.dice, h.wires.list), nil
	}
	f.Wires, f.At = []spw.Endpoint{m.end}, h.near(m.at)
	if m.symbol != nil && !h.oneIn(4) {
		h.awaitSymbol(f, m)
	}
	if back := h.opposite(m.end); f.Kind.Lasts() && h.wires.has[back] && h.oneIn(2) {
		f.Wires = []spw.Endpoint{back, m.end}
	}
}

// awaitSymbol has a fault start to count just before the moment's symbol began.
func (h *hand) awaitSymbol(f *model.Fault, m moment) {
	const bitsAhead = 40 // the longest symbol, its check, and the one before
	a, _ := h.sc.Attachment(m.end)
	f.When, f.At = new(*m.symbol), m.at-bitsAhead*h.sc.Links[a.Link].Rates[1-a.Side].BitTime()
	switch {
	case f.When.Code != model.DataClass:
	case h.oneIn(4):
		f.When.Code = model.EOPClass
	default:
		f.When.Nth = h.scale(1, 512)
	}
}

// aimAtDevice puts a fault on the moment's device, or on another at that time.
func (h *hand) aimAtDevice(f *model.Fault, m moment) {
	victims := h.victims(f.Kind)
	if f.Device, f.At = m.end.Device, h.near(m.at); !victims.has[f.Device] || h.oneIn(2) {
		f.Device = pick(h.dice, victims.list)
	}
}
