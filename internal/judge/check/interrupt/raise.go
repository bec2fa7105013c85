package interrupt

import (
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
)

// raise is one interrupt that a source sent.
type raise struct {
	of       *identifier
	origin   spw.Origin
	spreadBy spw.Time // its wave has died by then
	fates    []fate   // by handler
	pending  int      // handlers that have not got it

	previous spw.Time // the raise of this identifier before it
	unclean  bool     // some ISR bit was still set when it went out
	spread   bool
	ended    bool // by an acknowledge or a timeout
	excused  bool // from ending, by a fault of the source itself
	closed   bool
	story    []violation.Step // of a loss, told while the trail was fresh
}

// fate is what became of a raise at one handler.
type fate struct {
	ports   spw.PortSet // that brought it to the host
	answers spw.PortSet // that brought the handler's acknowledge to the source's host
	missed  miss
}

type miss uint8

const (
	notMissed miss = iota
	merged
	explained
	unexplained
)

// keptRaises is how many closed raises stay on record, to recognise a copy that
// turns up long after its time.
const keptRaises = 16

func (c *Checker) raised(w *identifier, e *spw.Event) {
	w.Sent++
	previous := -spw.Never
	if n := w.raises.Len(); n > 0 {
		previous = (*w.raises.At(n - 1)).origin.At
	}
	if old := w.awaited(e.Device); old != nil {
		c.neverEnded(old, e.At)
	}
	c.closeRaises(w, e.At)

	var r *raise
	if n := len(c.spare); n > 0 {
		r, c.spare = c.spare[n-1], c.spare[:n-1]
	} else {
		r = new(raise)
	}
	handlers := len(w.use.Handlers)
	*r = raise{
		of: w, origin: e.Origin, spreadBy: e.At.Plus(c.net.Plan.Wave), previous: previous,
		fates: slices.Grow(r.fates[:0], handlers)[:handlers], pending: handlers,
		unclean: w.set > 0, ended: w.use.Unack,
	}
	clear(r.fates)
	w.raises.Push(r)
	c.spreads.Push(r)
	c.noteSpreads()
}

// find is the raise that a code comes from, if it is still on record.
func (w *identifier) find(o spw.Origin) *raise {
	for i := w.raises.Len() - 1; i >= 0; i-- {
		switch r := *w.raises.At(i); {
		case r.origin.At == o.At && r.origin.Source() == o.Source():
			return r
		case r.origin.At < o.At:
			return nil
		}
	}
	return nil
}

// awaited is the raise whose outcome a source's host waits for, if any.
func (w *identifier) awaited(source spw.DeviceID) *raise {
	for i := w.raises.Len() - 1; i >= 0 && !w.use.Unack; i-- {
		if r := *w.raises.At(i); r.origin.Source() == source {
			if r.ended {
				return nil
			}
			return r
		}
	}
	return nil
}

// closeRaises passes the last judgement on the raises that nothing more can
// come of, and forgets the oldest.
func (c *Checker) closeRaises(w *identifier, now spw.Time) {
	for i := range w.raises.Len() {
		r := *w.raises.At(i)
		if r.closed {
			continue
		}
		overdue := r.spreadBy.Plus(c.net.Plan.Longest)
		if !r.spread || now < overdue && (r.pending > 0 || !r.ended) {
			break
		}
		r.closed = true
		c.blameLosses(r)
		if !r.ended {
			c.neverEnded(r, overdue)
		}
	}
	for w.raises.Len() > keptRaises && (*w.raises.At(keptRaises)).closed {
		c.spare = append(c.spare, w.raises.Pop())
	}
}

// wiped excuses a device whose ISR a fault or a power cut has changed from what
// it did before.
func (c *Checker) wiped(d spw.DeviceID) {
	for _, w := range c.ids {
		if w == nil {
			continue
		}
		if r := w.awaited(d); r != nil {
			r.excused = true
		}
	}
}
