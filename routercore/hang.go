package routercore

import "github.com/spwemu/spwemu/internal/spw"

// StepHung stands in for Step while the router hangs. The ISR's timers run on,
// the codes in its FIFOs are lost, and the switch and its watchdog stand still.
func (r *Router) StepHung(now spw.Time) spw.Time {
	r.fifos.Clear()
	r.listed.clear()
	wake := r.isr.NextExpiry()
	if now >= wake {
		r.expire(now)
		wake = r.isr.NextExpiry()
	}
	return wake
}
