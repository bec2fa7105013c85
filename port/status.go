package port

import "github.com/spwemu/spwemu/internal/spw"

// SetBitTime changes the rate in Run, from the next symbol on.
func (p *Port) SetBitTime(soon, bit spw.Time) {
	if bit != p.tx.runBit {
		p.recall()
		p.tx.runBit = bit
		p.offer(soon)
	}
}

// Credits is the N-Chars that the peer may still send, and those that the port may.
func (p *Port) Credits() (given, held int) { return p.flow.granted, p.flow.credit }

// HoldsCode reports whether an interrupt or an acknowledge of an identifier waits to be sent.
func (p *Port) HoldsCode(id spw.ID) bool {
	p.recall()
	for _, kind := range [...]spw.CodeKind{spw.Ack, spw.Interrupt} {
		for lane, i := &p.codes.lanes[kind], 0; i < lane.Len(); i++ {
			if lane.At(i).Code.ID() == id {
				return true
			}
		}
	}
	return false
}
