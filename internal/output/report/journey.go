package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/output/narrate"
	"github.com/spwemu/spwemu/internal/spw"
)

// journey is one code or one packet on one wire.
type journey struct {
	wire   wire
	origin spw.Origin
	code   spw.Code
	packet bool
}

type departure struct {
	at, due spw.Time
	row     int
	arrived bool
}

// depart notes a code or the head of a packet that is about to get row r.
func (l *timeline) depart(e *spw.Event, r *row) {
	switch e.Symbol().Kind {
	case spw.Data:
		l.departed[journey{wire: r.wire, origin: e.Origin.Packet(), packet: true}] = departure{at: e.At, arrived: true}
	case spw.Broadcast:
		r.flight = spw.Time(l.sc.Signalling.Bits(e.Code)+spw.CheckBits)*e.Bit() + l.sc.Links[r.wire/2].Delay
		r.Effect = "send-" + string(narrate.TopicOf(e.Code))
		l.departed[journey{wire: r.wire, origin: e.Origin, code: e.Code}] = departure{at: e.At, due: e.At + r.flight, row: len(l.At)}
	default: // no other symbol is followed along its wire
	}
}

// arrive gives a row the wire that its code or packet came by, and how long ago it left.
func (l *timeline) arrive(e *spw.Event, r *row) {
	j := journey{wire: incoming(l.sc, e.Endpoint()), origin: e.Origin, code: e.Code}
	switch e.Kind {
	case spw.PacketSwitched, spw.PacketDiscarded, spw.PacketReceived:
		j.origin, j.code, j.packet = e.Origin.Packet(), 0, true
	default:
		if !narrate.TakesCode(e) {
			return
		}
	}
	if d, ok := l.departed[j]; ok {
		r.wire, r.flight, d.arrived = j.wire, e.At-d.at, true
		l.departed[j] = d
	}
}

// markLost lists the sends that nothing came of by the end of a stretch. Spare
// copies of a time-code always go that way, so they are left unlisted.
func (l *timeline) markLost(end spw.Time) {
	byRow := func(a, b journey) int { return cmp.Compare(l.departed[a].row, l.departed[b].row) }
	for _, j := range slices.SortedFunc(maps.Keys(l.departed), byRow) {
		d := l.departed[j]
		if d.arrived || j.code.Kind() == spw.TimeCode {
			continue
		}
		to := l.sc.Links[j.wire/2].Ends[1-j.wire%2].Device
		if d.due+l.sc.Devices[to].Delay+spw.Microsecond < end {
			p := l.Phrases[l.Phrase[d.row]]
			p.Topic, p.Text, p.Tone = narrate.TopicOf(j.code), narrate.Untaken(l.sc, j.code, to), "lost"
			l.Phrase[d.row] = l.intern(p)
		}
	}
	clear(l.departed)
}
