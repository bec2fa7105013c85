package spw

import (
	"iter"
	"math/bits"
)

// ID is an Interrupt Identifier.
type ID uint8

// IDs is the number of Interrupt Identifiers.
const IDs = 32

// IDSet is a set of identifiers, laid out like an ISR.
type IDSet uint32

// AllIDs holds every identifier.
const AllIDs = ^IDSet(0)

// Has reports whether id is in the set.
func (s IDSet) Has(id ID) bool { return s>>(id%IDs)&1 != 0 }

// With is the set and id.
func (s IDSet) With(id ID) IDSet { return s | 1<<(id%IDs) }

// Without is the set less id.
func (s IDSet) Without(id ID) IDSet { return s &^ (1 << (id % IDs)) }

// Len is the number of identifiers in the set.
func (s IDSet) Len() int { return bits.OnesCount32(uint32(s)) }

// All yields the identifiers, lowest first.
func (s IDSet) All() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for rest := uint32(s); rest != 0 && yield(ID(bits.TrailingZeros32(rest))); {
			rest &= rest - 1
		}
	}
}

// DeviceID is a device's place in its scenario's list of devices.
type DeviceID uint16

// PortNumber names a port of a device. Links use 1 to MaxPort; 0 is a router's
// configuration port, and in an event it means the device as a whole.
type PortNumber uint8

// MaxPort is the highest port number.
const MaxPort PortNumber = 31

// PortSet is a set of the ports of one device.
type PortSet uint32

// Has reports whether n is in the set.
func (s PortSet) Has(n PortNumber) bool { return s>>(n&MaxPort)&1 != 0 }

// With is the set and n.
func (s PortSet) With(n PortNumber) PortSet { return s | 1<<(n&MaxPort) }

// Without is the set less n.
func (s PortSet) Without(n PortNumber) PortSet { return s &^ (1 << (n & MaxPort)) }

// All yields the port numbers, lowest first.
func (s PortSet) All() iter.Seq[PortNumber] {
	return func(yield func(PortNumber) bool) {
		for rest := uint32(s); rest != 0 && yield(PortNumber(bits.TrailingZeros32(rest))); {
			rest &= rest - 1
		}
	}
}

// Endpoint is one end of a link.
type Endpoint struct {
	Device DeviceID
	Port   PortNumber
}

// Address is the first byte of a packet: a port up to MaxPort, then logical.
type Address uint8

// The range of logical addresses.
const (
	FirstLogical Address = 32
	LastLogical  Address = 254
)

// Size is a length in bytes.
type Size int64
