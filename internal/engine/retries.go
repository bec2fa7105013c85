package engine

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// retries is the next move of each end of a dead link, by time and then by slot.
// Such a move touches nothing but its port and the log, so it stays out of the
// agenda and takes no turn.
type retries struct{ ring.Queue[Step] }

// add searches from the back, where nearly every move belongs.
func (r *retries) add(step Step) {
	if step.At == spw.Never {
		return
	}
	if r.Full() {
		r.Grow()
	}
	i, place := r.Len(), r.AddWithin()
	for ; i > 0; i-- {
		before := r.At(i - 1)
		if before.At < step.At || before.At == step.At && before.Slot <= step.Slot {
			break
		}
		*place, place = *before, before
	}
	*place = step
}

type retryAlarm struct {
	retries *retries
	slot    fabric.Slot
}

func (a retryAlarm) WakeBy(t spw.Time) { a.retries.add(Step{t, a.slot}) }

// moveOn is the agenda's, but first makes the moves that lie before its next step,
// up to so many. A move at the instant of other steps is left to its receiver, so
// that its events take their place among theirs.
func (r *retries) moveOn(a *agenda, net *fabric.Network, until spw.Time, moves int) (left int, ok bool) {
	for !a.moveOn(min(until, r.first())) {
		if r.Len() == 0 || r.Front().At > until {
			return moves, false
		}
		for last := min(until, a.next()-1); r.Len() > 0 && r.Front().At <= last; {
			step := *r.Front()
			r.Drop()
			r.add(Step{net.Retry(step.Slot, step.At), step.Slot})
			if moves--; moves == 0 {
				return 0, true
			}
		}
	}
	for r.Len() > 0 && r.Front().At <= a.now {
		a.due.insert(r.Pop().Slot)
	}
	return moves, true
}

// first is the time of the next move.
func (r *retries) first() spw.Time {
	if r.Len() == 0 {
		return spw.Never
	}
	return r.Front().At
}
