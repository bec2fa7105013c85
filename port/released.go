package port

import "github.com/spwemu/spwemu/internal/spw"

// Stirs is NeedsStep, by the name that it was released with.
const Stirs = NeedsStep

// Blurt is SendUnmasked, by the name that it was released with.
func (p *Port) Blurt(now spw.Time, q Queued) bool { return p.SendUnmasked(now, q) }
