package spw

import "fmt"

// SymbolKind tells apart the things that a transmitter sends as a unit.
type SymbolKind uint8

// The kinds of symbol.
const (
	NULL SymbolKind = iota
	FCT
	EOP
	EEP
	Data
	Broadcast
)

// Symbol is a character, a NULL or a broadcast code.
type Symbol struct {
	Kind SymbolKind
	Byte byte // of Data and Broadcast
}

// Lengths on the wire.
const (
	ControlBits = 4 // of an FCT, an EOP or an EEP
	NULLBits    = 8
	DataBits    = 10
	CodeBits    = 14
	// CheckBits is the next character's P and flag, which a receiver waits for.
	CheckBits = 2
)

var symbolBits = [8]uint8{NULL: NULLBits, FCT: ControlBits, EOP: ControlBits, EEP: ControlBits, Data: DataBits, Broadcast: CodeBits}

// Bits is the symbol's length on the wire.
func (s Symbol) Bits() int { return int(symbolBits[s.Kind&7]) }

// EndsPacket reports whether s is an EOP or an EEP.
func (s Symbol) EndsPacket() bool { return s.Kind == EOP || s.Kind == EEP }

// String is the symbol's token: NULL, FCT, EOP, EEP, D:xx or B:xx.
func (s Symbol) String() string {
	switch s.Kind {
	case Data:
		return fmt.Sprintf("D:%02x", s.Byte)
	case Broadcast:
		return fmt.Sprintf("B:%02x", s.Byte)
	default:
		return [...]string{"NULL", "FCT", "EOP", "EEP"}[s.Kind]
	}
}

// Code is a broadcast code: its byte in the specification and, above that, the
// bits of an identifier that only other signalling schemes can carry.
type Code uint16

// CodeKind is what a code's control flags make of it.
type CodeKind uint8

// The kinds of code, in the order of their priority on a link.
const (
	TimeCode CodeKind = iota
	Ack
	Interrupt
	Reserved
)

func (k CodeKind) String() string {
	return [...]string{"time-code", "acknowledge", "interrupt", "reserved code"}[k]
}

// TimeValue is the six bits of a time-code.
type TimeValue uint8

// Next is the value that follows v.
func (v TimeValue) Next() TimeValue { return (v + 1) % 64 }

// InterruptCode is the Interrupt-Code for id.
func InterruptCode(id ID) Code { return Code(id/StandardIDs)<<8 | 0x80 | Code(id%StandardIDs) }

// AckCode is the Interrupt_Acknowledge-Code for id.
func AckCode(id ID) Code { return InterruptCode(id) | 0x20 }

var codeKinds = [8]CodeKind{TimeCode, TimeCode, Reserved, Reserved, Interrupt, Ack, Reserved, Reserved}

// Kind reads the control flags.
func (c Code) Kind() CodeKind { return codeKinds[uint8(c)>>5] }

// ID is the identifier of an interrupt or an acknowledge.
func (c Code) ID() ID { return ID(c>>3&0xE0 | c&0x1F) }

// TimeValue is what a device reads in c if it takes c for a time-code.
func (c Code) TimeValue() TimeValue { return TimeValue(c % 64) }

// Symbol is the code as a transmitter of the specification sends it.
func (c Code) Symbol() Symbol { return Symbol{Kind: Broadcast, Byte: byte(c)} }

func (c Code) String() string {
	switch c.Kind() {
	case TimeCode:
		return fmt.Sprintf("time-code %d", c.TimeValue())
	case Reserved:
		return fmt.Sprintf("reserved code 0x%02x", uint8(c))
	default:
		return fmt.Sprintf("%s %d", c.Kind(), c.ID())
	}
}
