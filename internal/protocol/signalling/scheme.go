// Package signalling is the schemes that carry interrupts: the specification's,
// and the alternatives of section 3.2.3 of the Report. A scheme is a few figures
// and a Framer. Everything else deals in whole codes, and asks only for those.
// It imports rmap's CRC and the vocabulary.
//
// It is the emulator's inside and not for import.
package signalling

import "github.com/spwemu/spwemu/internal/spw"

// Scheme names a scheme.
type Scheme uint8

// The schemes.
const (
	Standard Scheme = iota
	Multicast
	Flags
	Extended
	Virtual
	BackToBack
	CodeNCharCode
	Packet
)

// Traits is all that the rest of the emulator knows of a scheme.
type Traits struct {
	Name string
	IDs  int
	// NoAcks says that it has no code for an acknowledge.
	NoAcks bool
	// Routed says that routers have no ISR, and send each identifier along a tree.
	Routed bool
	// LongestBits is the longest that one code holds a wire.
	LongestBits int
	// Window is how many codes one return of credit is sure to let go, or 0 if
	// codes need no credit. Those that do wait for a stalled host.
	Window int
	// NewFramer makes a port's framer. Without one, a code is its own symbol.
	NewFramer func() Framer
}

var traits = [...]Traits{
	Standard:      {Name: "standard", IDs: spw.StandardIDs, LongestBits: spw.CodeBits},
	Multicast:     {Name: "multicast", IDs: spw.StandardIDs, LongestBits: spw.CodeBits, Routed: true},
	Flags:         flags,
	Extended:      extended,
	Virtual:       virtual,
	BackToBack:    backToBack,
	CodeNCharCode: codeNCharCode,
	Packet:        dedicatedPacket,
}

// Schemes lists every scheme.
func Schemes() []Scheme {
	all := make([]Scheme, len(traits))
	for i := range all {
		all[i] = Scheme(i)
	}
	return all
}

// Traits is the scheme's figures, which nobody may change.
func (s Scheme) Traits() *Traits { return &traits[s] }

func (s Scheme) String() string { return traits[s].Name }

// IDs is the scheme's identifiers.
func (s Scheme) IDs() spw.IDSet { return spw.IDRange(0, spw.ID(traits[s].IDs-1)) }

// Bits is the length of a code's frame.
func (s Scheme) Bits(code spw.Code) (bits int) {
	for _, symbol := range s.Frame(code) {
		bits += symbol.Bits()
	}
	return bits
}

// Frame is the symbols that a fresh link sends for a code.
func (s Scheme) Frame(code spw.Code) []spw.Symbol {
	if kind := code.Kind(); traits[s].NewFramer == nil || kind != spw.Interrupt && kind != spw.Ack {
		return []spw.Symbol{code.Symbol()}
	}
	var frame []spw.Symbol
	f := traits[s].NewFramer()
	for f.Load(code); f.Owes(); {
		frame = append(frame, f.Next())
	}
	return frame
}
