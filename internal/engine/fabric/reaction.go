package fabric

import (
	"cmp"
	"slices"
	"sync"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// reactions is the changes of one device that wait for a condition. Other
// devices see the conditions, and on the free engine they do so side by side.
type reactions struct {
	alarm spw.Alarm

	mu     sync.Mutex  // guards the rest, and the state of each reaction
	booked []*reaction // those that have a time, or had one
	next   spw.Time    // none is due sooner
}

// reaction is one of them.
type reaction struct {
	*model.Condition
	of     *reactions
	change spw.ChangeIndex
	after  spw.Time

	holdsAt  spw.Time // when its condition first holds, which may be still to come
	listed   bool     // in booked
	failures int64
	running  [2]bool // the ends of its link
}

// dueAt is never the instant of the condition itself. The device may have had
// its step of that instant or not, as the shortcuts fall.
func (r *reaction) dueAt() spw.Time { return r.holdsAt.Plus(max(r.after, spw.Picosecond)) }

// holdFrom books the reaction, unless it has its time already.
func (r *reaction) holdFrom(t spw.Time) {
	if r.holdsAt != spw.Never {
		return
	}
	if r.holdsAt = t; !r.listed {
		r.listed, r.of.booked = true, append(r.of.booked, r)
	}
	r.of.next = min(r.of.next, r.dueAt())
	r.of.alarm.WakeBy(r.dueAt())
}

// linkChanged follows one end of the link, which is in Run while both are.
func (r *reaction) linkChanged(now spw.Time, side int, running bool) {
	r.of.mu.Lock()
	defer r.of.mu.Unlock()
	both, was := [2]bool{true, true}, r.running
	r.running[side] = running
	if was == both && !running {
		r.holdFrom(now.Plus(r.DownFor))
	} else if r.running == both && now <= r.holdsAt {
		r.holdsAt = spw.Never // it is back in time
	}
}

// count takes an interrupt or a failed command, and reports whether the condition holds.
func (r *reaction) count(now spw.Time) (holds bool) {
	r.of.mu.Lock()
	defer r.of.mu.Unlock()
	if r.failures++; r.failures >= r.Failures {
		r.holdFrom(now)
	}
	return r.holdsAt != spw.Never
}

// take gives the reactions that are due, in the scenario's order, and when the next may be.
func (all *reactions) take(now spw.Time) (due []*reaction, next spw.Time) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if now < all.next {
		return nil, all.next
	}
	all.next = spw.Never
	all.booked = slices.DeleteFunc(all.booked, func(r *reaction) bool {
		if r.dueAt() <= now {
			due = append(due, r)
			return true
		}
		all.next = min(all.next, r.dueAt())
		return false
	})
	slices.SortFunc(due, func(a, b *reaction) int { return cmp.Compare(a.change, b.change) })
	return due, all.next
}

// react makes the reactions that are due before the duration.
func (d *Device) react(now spw.Time) spw.Time {
	due, next := d.reactions.take(now)
	if now >= d.blueprint.Scenario.Duration {
		return spw.Never
	}
	for _, r := range due {
		d.reconfigure(now, r.change)
	}
	return next
}
