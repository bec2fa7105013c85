package spw

import "math"

// Cause is what set a symbol going.
type Cause uint8

// The causes.
const (
	// Genuine symbols are a source's raise, a handler's answer to one, a
	// master's time-code, or a packet of a flow.
	Genuine Cause = iota
	// Babbled symbols come from a babbling node.
	Babbled
	// Forged symbols were decoded from damaged bits; nobody sent them.
	Forged
	// Expired marks the acknowledge that a source sends when its timer runs out.
	Expired
)

// Origin rides beside a symbol's bits so that the checker can tell a true code
// from a forged one. The model stamps it and passes it on, and never reads it.
type Origin struct {
	// At and Source name the raise, or whatever else started the symbol. An
	// acknowledge keeps those of the interrupt that it answers.
	At     Time
	Source DeviceID
	// By is the device that made this symbol: for an acknowledge, the handler.
	By DeviceID
	// Hops counts the routers passed since By.
	Hops  uint16
	Cause Cause
	// Part tells the parts of a packet apart.
	Part uint8
}

// NewOrigin marks a symbol that a device starts now.
func NewOrigin(now Time, by DeviceID, cause Cause) Origin {
	return Origin{At: now, Source: by, By: by, Cause: cause}
}

// Onward is the origin one router further.
func (o Origin) Onward() Origin {
	if o.Hops < math.MaxUint16 {
		o.Hops++
	}
	return o
}

// AnsweredBy is the origin of a device's acknowledge of this interrupt.
func (o Origin) AnsweredBy(handler DeviceID) Origin {
	o.By, o.Hops = handler, 0
	return o
}

// SameWave reports whether two symbols are copies of one, whichever way each came.
func (o Origin) SameWave(other Origin) bool {
	return o.At == other.At && o.Source == other.Source && o.By == other.By && o.Cause == other.Cause
}
