package spw

import (
	"iter"
	"math/bits"
)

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
