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
// It is two words, so that it travels in registers.
type Origin struct {
	// At and Source name the raise, or whatever else started the symbol. An
	// acknowledge keeps those of the interrupt that it answers.
	At   Time
	word uint64
}

// Where the fields lie in an origin's word; Source comes first.
const (
	byShift    = 16
	causeShift = 32
	partShift  = 40 // tells the parts of a packet apart
	hopsShift  = 48

	byField   = math.MaxUint16 << byShift
	partField = math.MaxUint8 << partShift
	hopsField = math.MaxUint16 << hopsShift
)

// NewOrigin marks a symbol that a device starts now.
func NewOrigin(now Time, by DeviceID, cause Cause) Origin {
	return Origin{now, uint64(by) | uint64(by)<<byShift | uint64(cause)<<causeShift}
}

// Source is the device that started it all.
func (o Origin) Source() DeviceID { return DeviceID(o.word) }

// By is the device that made this symbol: for an acknowledge, the handler.
func (o Origin) By() DeviceID { return DeviceID(o.word >> byShift) }

// Cause is what set the symbol going.
func (o Origin) Cause() Cause { return Cause(o.word >> causeShift) }

// Hops counts the routers passed since By.
func (o Origin) Hops() uint16 { return uint16(o.word >> hopsShift) }

// Onward is the origin one router further.
func (o Origin) Onward() Origin {
	if o.word < hopsField {
		o.word += 1 << hopsShift
	}
	return o
}

// AnsweredBy is the origin of a device's acknowledge of this interrupt.
func (o Origin) AnsweredBy(handler DeviceID) Origin {
	o.word = o.word&^(byField|hopsField) | uint64(handler)<<byShift
	return o
}

// ByISR is the origin of an acknowledge that one of a handler's ISRs sends.
func (o Origin) ByISR(isr int) Origin {
	o.word = o.word&^partField | uint64(uint8(isr))<<partShift
	return o
}

// SameCode reports whether two symbols are copies of one, whichever way each
// came. A handler with several ISRs answers a raise with as many codes.
func (o Origin) SameCode(other Origin) bool {
	return o.At == other.At && (o.word^other.word)&^hopsField == 0
}

// SameWave reports whether two symbols come from one raise, or one answer to it.
func (o Origin) SameWave(other Origin) bool {
	return o.At == other.At && (o.word^other.word)&^(partField|hopsField) == 0
}
