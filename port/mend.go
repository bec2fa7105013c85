package port

import "github.com/spwemu/spwemu/internal/spw"

// Mend tells the receiver that a cut which it has met ends sooner than its
// Damage said: at t, which is still to come.
func (p *Port) Mend(t spw.Time) {
	p.line.lostUntil = min(p.line.lostUntil, t)
	p.wiring.Receiver.WakeBy(t)
}
