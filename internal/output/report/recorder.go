package report

import (
	"sort"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	chunkEvents = 128
	// A run of up to wholeChunks is kept whole.
	wholeChunks = 800
	// heldChunks wait to be judged, since the checker may find a violation well
	// after it happened, and what led up to it is wanted too.
	heldChunks = 4096
)

// Recorder keeps the events that a report shows, in bounded memory. It needs
// those that only traces want.
type Recorder struct {
	sc       *model.Scenario
	found    func() []check.Violation // so far
	carrying []spw.PortSet            // by device: the ports that are inside a packet

	holds    int // chunks at most
	held     ring.Queue[*chunk]
	filling  *chunk
	released int // chunks
	interest interest
	tape     tape
}

type chunk struct {
	events []spw.Event
	wanted bool
}

// NewRecorder makes the recorder of one run.
func NewRecorder(sc *model.Scenario) *Recorder {
	return &Recorder{
		sc: sc, carrying: make([]spw.PortSet, len(sc.Devices)), filling: new(chunk), holds: heldChunks,
		interest: newInterest(), tape: newTape(),
	}
}

// Watch lets the recorder ask where violations are while it still holds their events.
func (r *Recorder) Watch(c *check.Checker) { r.found = c.Violations }

// Observe takes a batch.
func (r *Recorder) Observe(events []spw.Event) {
	for i := range events {
		whole := events[i].Unframed()
		e := &whole
		if !r.shows(e) {
			continue
		}
		if len(r.filling.events) == chunkEvents {
			r.turn()
		}
		r.filling.events = append(r.filling.events, *e)
		if e.Kind == spw.FaultFired || e.Kind == spw.InterruptSent || e.Kind == spw.PacketSent {
			r.noteFirst(e)
		}
	}
}

// shows leaves out the inside of packets, FCTs, NULLs and the closing accounts.
func (r *Recorder) shows(e *spw.Event) bool {
	inside := &r.carrying[e.Device]
	switch e.Kind {
	case spw.SymbolSent:
		was := *inside
		if s := e.Symbol(); s.Kind == spw.Data {
			*inside = was.With(e.Port)
		} else if s.EndsPacket() {
			*inside = was.Without(e.Port)
		}
		return *inside != was || e.Symbol().Kind == spw.Broadcast
	case spw.SilenceSent:
		was := inside.Has(e.Port)
		*inside = inside.Without(e.Port)
		return was
	default:
		return !e.Kind.Aside() || e.Kind == spw.CodeIgnored || e.Kind == spw.HeaderBlocked
	}
}

// turn starts a new chunk, and lets the oldest go if too many are held.
func (r *Recorder) turn() {
	r.hold()
	if r.held.Len() <= r.holds {
		r.filling = &chunk{events: make([]spw.Event, 0, chunkEvents)}
		return
	}
	if r.found != nil && r.released%64 == 0 {
		r.noteViolations(r.found())
	}
	r.filling = r.release()
	*r.filling = chunk{events: r.filling.events[:0]}
}

func (r *Recorder) hold() {
	r.filling.wanted = r.filling.wanted || r.released+r.held.Len() <= r.interest.until
	r.held.Push(r.filling)
}

func (r *Recorder) release() *chunk {
	c := r.held.Pop()
	r.released++
	r.tape.add(c)
	return c
}

// want keeps the held chunk at a place, and some round it.
func (r *Recorder) want(place int, around reach) {
	for i := max(0, place-around.before); i <= place+around.after && i < r.held.Len(); i++ {
		(*r.held.At(i)).wanted = true
	}
	r.interest.until = max(r.interest.until, r.released+place+around.after)
}

// wantAt keeps the chunks round the last event up to a time, if it is still held.
func (r *Recorder) wantAt(t spw.Time, around reach) {
	later := sort.Search(r.held.Len(), func(i int) bool { return (*r.held.At(i)).events[0].At > t })
	if later > 0 {
		r.want(later-1, around)
	}
}

// finish passes judgement on what is still held.
func (r *Recorder) finish(found []check.Violation) *tape {
	if len(r.filling.events) > 0 {
		r.hold()
		r.filling = new(chunk)
	}
	r.noteViolations(found)
	if r.released == 0 && r.held.Len() <= wholeChunks {
		r.want(0, reach{after: wholeChunks})
	}
	r.want(r.held.Len()-1, atEnd)
	for r.held.Len() > 0 {
		r.release()
	}
	return &r.tape
}
