package report

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/narrate"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// timeline is a tape as the page's scripts read it: a column for each field,
// which compresses well, and nothing left for them to decode.
type timeline struct {
	At      []spw.Nanoseconds `json:"at"`
	Device  []spw.DeviceID    `json:"device"`
	Phrase  []int             `json:"phrase"`
	Wire    []wire            `json:"wire"`
	Flight  []spw.Nanoseconds `json:"flight"`
	Value   []int             `json:"value"`
	Phrases []phrase          `json:"phrases"`
	// Wanted is the wires that blocked headers wait for.
	Wanted []wait  `json:"wanted"`
	Powers []power `json:"powers"`
	// Stories is, by violation, the row of each step and then its own.
	Stories [][]int `json:"stories"`

	sc       *model.Scenario
	known    map[phrase]int
	packets  map[spw.Origin]int
	departed map[journey]departure
	running  []bool // by wire
	changed  map[spw.DeviceID]*config.Options
}

// wire is twice a link's number, plus the end that sends.
type wire int32

const noWire wire = -1

// phrase is what many rows have in common.
type phrase struct {
	// Topic is that of narrate, or violation, step or gap. A row without one is not listed.
	Topic narrate.Topic `json:"topic"`
	Text  string        `json:"text"`
	ID    int           `json:"id"` // -1 for none
	// Effect names a method of Replay in replay.js.
	Effect string `json:"effect"`
	// Tone is "faint" for what changes nothing, and "lost" for what never arrives.
	Tone string `json:"tone"`
}

type wait struct {
	Packet int    `json:"packet"`
	Wires  []wire `json:"wires"`
	Text   string `json:"text"`
}

// row is one entry. With a flight, something took that long over its wire: up to
// at, or from at if the row is a send.
type row struct {
	phrase
	at, flight spw.Time
	device     spw.DeviceID
	wire       wire
	value      int
}

func newTimeline(sc *model.Scenario, t *tape, found []check.Violation) *timeline {
	told := newStories(t, found)
	l := &timeline{
		Stories: told.rows, sc: sc, known: map[phrase]int{}, packets: map[spw.Origin]int{}, departed: map[journey]departure{},
		running: make([]bool, 2*len(sc.Links)), changed: map[spw.DeviceID]*config.Options{},
	}
	for i, s := range t.stretches {
		start := s.events[0].At
		told.addBefore(start, l)
		for _, e := range s.carried {
			if e.Kind != spw.FaultFired || lasts(&sc.Faults[e.Index()]) {
				e.At = start
				l.add(l.effect(&e))
			}
		}
		if i > 0 {
			l.add(row{phrase: phrase{Topic: "gap", Text: grouped(s.skipped) + " events left out", ID: -1}, at: start, wire: noWire})
		}
		for i := range s.events {
			told.addBefore(s.events[i].At, l)
			told.addEvent(&s.events[i], l.rowOf(s.events, i), l)
		}
		end := s.events[len(s.events)-1].At
		if i == len(t.stretches)-1 {
			end = spw.Never
		}
		l.markLost(end)
	}
	told.addBefore(spw.Never, l)
	return l
}

func (l *timeline) add(r row) {
	if r.Topic == "" && r.Effect == "" {
		return
	}
	l.At, l.Device, l.Phrase = append(l.At, r.at.Nanoseconds()), append(l.Device, r.device), append(l.Phrase, l.intern(r.phrase))
	l.Wire, l.Flight, l.Value = append(l.Wire, r.wire), append(l.Flight, r.flight.Nanoseconds()), append(l.Value, r.value)
}

func (l *timeline) intern(p phrase) int {
	i, ok := l.known[p]
	if !ok {
		i = len(l.Phrases)
		l.known[p], l.Phrases = i, append(l.Phrases, p)
	}
	return i
}

func (l *timeline) rowOf(events []spw.Event, i int) row {
	e := &events[i]
	// A port that was not up anyway goes round its states all the time.
	idles := e.Kind == spw.LinkStateEntered && e.State() != spw.Run && !l.running[outgoing(l.sc, e.Endpoint())]
	r := l.effect(e)
	if e.Kind == spw.SymbolSent {
		l.depart(e, &r)
	}
	if idles || narrate.Repeats(l.sc, events, i) {
		return r
	}
	r.Topic, r.Text = narrate.Tell(l.sc, e)
	if e.Kind == spw.CodeIgnored {
		r.Tone = "faint"
	}
	l.arrive(e, &r)
	return r
}

// effect is the part of an event's row that changes the picture.
func (l *timeline) effect(e *spw.Event) row {
	r := row{phrase: phrase{ID: -1}, at: e.At, device: e.Device, wire: noWire}
	if id, ok := narrate.Identifier(e); ok {
		r.ID = int(id)
	}
	switch e.Kind {
	case spw.ISRSet:
		r.Effect = "set"
	case spw.ISRCleared:
		r.Effect = "clear"
	case spw.LinkStateEntered:
		r.Effect, r.wire, r.value = "enter", outgoing(l.sc, e.Endpoint()), int(e.State())
		l.running[r.wire] = e.State() == spw.Run
	case spw.FaultFired:
		r.Effect, r.value = "strike", e.Index()
	case spw.FaultEnded:
		r.Effect, r.value = "heal", e.Index()
	case spw.Reconfigured:
		r.Effect, r.value = "power", l.reconfigure(&l.sc.Changes[e.Reconfiguration()])
	case spw.HeaderBlocked:
		r.Effect, r.wire, r.value = "block", incoming(l.sc, e.Endpoint()), l.wait(e)
	case spw.PacketSwitched, spw.PacketDiscarded:
		r.Effect, r.wire = "unblock", incoming(l.sc, e.Endpoint())
	case spw.SymbolSent, spw.SilenceSent:
		r.Effect, r.wire = "end", outgoing(l.sc, e.Endpoint())
		if e.Kind == spw.SymbolSent && e.Symbol().Kind == spw.Data {
			r.Effect, r.value = "begin", l.packet(e.Origin)
		}
	}
	return r
}

func (l *timeline) packet(o spw.Origin) int {
	if _, ok := l.packets[o.Packet()]; !ok {
		l.packets[o.Packet()] = len(l.packets)
	}
	return l.packets[o.Packet()]
}

func (l *timeline) wait(e *spw.Event) int {
	w := wait{Packet: l.packet(e.Origin), Wires: []wire{}}
	for port := range e.Outputs().All() {
		if out := outgoing(l.sc, spw.Endpoint{Device: e.Device, Port: port}); out != noWire {
			w.Wires = append(w.Wires, out)
		}
	}
	_, said := narrate.Tell(l.sc, e)
	w.Text = fmt.Sprintf("%s %s", text.Plain(l.sc.Network.Name(e.Device)), said)
	l.Wanted = append(l.Wanted, w)
	return len(l.Wanted) - 1
}

func outgoing(sc *model.Scenario, from spw.Endpoint) wire {
	a, linked := sc.Attachment(from)
	if !linked {
		return noWire
	}
	return wire(2*int(a.Link) + a.Side)
}

func incoming(sc *model.Scenario, to spw.Endpoint) wire {
	if w := outgoing(sc, to); w != noWire {
		return w ^ 1
	}
	return noWire
}
