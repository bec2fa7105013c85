package port

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/spw"
)

// Bit is one bit on a wire: 0 or 1.
type Bit uint8

// The two bits after a control character's flag, the first sent in bit 0.
const (
	controlFCT = 0b00
	controlEOP = 0b10
	controlEEP = 0b01
	controlESC = 0b11
)

// render gives a symbol's bits, the first sent in bit 0. carry is the parity
// of the payload that went before it.
func render(s spw.Symbol, carry Bit) uint16 {
	switch s.Kind {
	case spw.NULL:
		return control(controlESC, carry) | control(controlFCT, 0)<<4
	case spw.FCT:
		return control(controlFCT, carry)
	case spw.EOP:
		return control(controlEOP, carry)
	case spw.EEP:
		return control(controlEEP, carry)
	case spw.Data:
		return data(s.Byte, carry)
	default:
		return control(controlESC, carry) | data(s.Byte, 0)<<4
	}
}

// Parity is odd over the last payload, P and the flag.
func control(code uint16, carry Bit) uint16 { return uint16(carry) | 1<<1 | code<<2 }
func data(b byte, carry Bit) uint16         { return uint16(carry^1) | uint16(b)<<2 }

// carryOf is the parity of the symbol's last payload.
func carryOf(s spw.Symbol) Bit {
	switch s.Kind {
	case spw.NULL, spw.FCT:
		return 0
	case spw.EOP, spw.EEP:
		return 1
	default:
		return Bit(bits.OnesCount8(s.Byte) & 1)
	}
}

// Encoder turns symbols into bits. The zero value has the parity of a fresh link.
type Encoder struct{ carry Bit }

// Append adds the symbol's bits to out, in the order sent.
func (e *Encoder) Append(out []Bit, s spw.Symbol) []Bit {
	word := render(s, e.carry)
	e.carry = carryOf(s)
	for i := range s.Bits() {
		out = append(out, Bit(word>>i&1))
	}
	return out
}
