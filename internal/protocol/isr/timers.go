package isr

import "github.com/spwemu/spwemu/internal/spw"

func (r *Register) startTimer(now spw.Time, id spw.ID) {
	timeout := r.times[id].Timeout
	if timeout == 0 {
		return
	}
	expires := now.Plus(timeout)
	r.bits[id].expires = expires
	r.running.Add(id)
	if expires < r.earliest {
		r.earliest = expires
		r.alarm.WakeBy(expires)
	}
}

// StartTimer runs an identifier's timer without its bit, for a host that has no
// register but does not wait for ever.
func (r *Register) StartTimer(now spw.Time, id spw.ID) { r.startTimer(now, id) }

// StopTimer ends such a wait.
func (r *Register) StopTimer(id spw.ID) { r.running.Remove(id) }

// NextExpiry is a time before which no timer expires. Nearly every timer is
// stopped early, so it is worked out anew only when it comes.
func (r *Register) NextExpiry() spw.Time { return r.earliest }

// Expire clears the bits whose timers have run out (Spec 2.3.4), and returns
// them. The owner calls it from NextExpiry on, and records each with TimedOut.
func (r *Register) Expire(now spw.Time) (expired spw.IDSet) {
	r.earliest = spw.Never
	for id := range r.running.All() {
		if at := r.bits[id].expires; at > now {
			r.earliest = min(r.earliest, at)
			continue
		}
		expired = expired.With(id)
		r.force(now, id, false, spw.ByTimer)
	}
	r.running = r.running.Less(expired)
	return expired
}

// TimedOut records an ISR timeout event; endsRaise says that a source's host
// was waiting on it.
func (r *Register) TimedOut(now spw.Time, id spw.ID, endsRaise bool) {
	e := spw.Event{At: now, Device: r.device, Kind: spw.ISRTimeout, Code: spw.InterruptCode(id)}
	if endsRaise {
		e.Detail = 1
	}
	r.log.Add(e)
}
