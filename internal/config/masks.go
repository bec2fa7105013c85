package config

import "github.com/spwemu/spwemu/internal/spw"

// Barred is a port's four masks, in the order of a router's registers.
func (p *Port) Barred() [4]*spw.IDSet {
	return [...]*spw.IDSet{&p.RefuseInterrupts, &p.RefuseAcks, &p.WithholdInterrupts, &p.WithholdAcks}
}
