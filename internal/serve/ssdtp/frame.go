// Package ssdtp is SSDTP2, the TCP framing of SpaceWire-to-GigabitEther bridges.
// It imports only the vocabulary.
//
// It is the emulator's inside and not for import.
package ssdtp

import (
	"encoding/binary"
	"fmt"
	"math/big"

	"github.com/spwemu/spwemu/internal/spw"
)

// Flag says what a frame holds.
type Flag byte

// The flags.
const (
	EOP     Flag = 0x00 // the end of a packet
	EEP     Flag = 0x01
	Part    Flag = 0x02 // of a packet; more follows
	SendNow Flag = 0x30 // a broadcast code, from the client
	Arrived Flag = 0x31 // a broadcast code, to the client
	SetRate Flag = 0x38
)

const (
	// HeaderSize is a flag, a zero, and a length of ten bytes.
	HeaderSize = 12
	// ControlSize is the body of a frame that holds no data: a value and a zero.
	ControlSize = 2
	// MaxPacket is the emulator's limit on a packet.
	MaxPacket spw.Size = 1 << 30
)

// Marker is what ends the packet after a frame of data, or NULL if more follows.
func (f Flag) Marker() spw.SymbolKind {
	return [...]spw.SymbolKind{EOP: spw.EOP, EEP: spw.EEP, Part: spw.NULL}[f]
}

// Append adds a frame to dst.
func Append(dst []byte, flag Flag, body []byte) []byte {
	dst = binary.BigEndian.AppendUint64(append(dst, byte(flag), 0, 0, 0), uint64(len(body)))
	return append(dst, body...)
}

// ParseHeader reads the header of a frame that a client sent.
func ParseHeader(h *[HeaderSize]byte) (Flag, spw.Size, error) {
	flag, length := Flag(h[0]), binary.BigEndian.Uint64(h[4:])
	control := flag == SendNow || flag == SetRate
	switch {
	case flag > Part && !control:
		return 0, 0, fmt.Errorf("bad flag 0x%02x: a client may send 0x00, 0x01, 0x02, 0x30 and 0x38", h[0])
	case h[1] != 0:
		return 0, 0, fmt.Errorf("bad header: the byte after the flag is 0x%02x, not zero", h[1])
	case h[2]|h[3] != 0 || length > uint64(MaxPacket):
		return 0, 0, fmt.Errorf("absurd length %d: the limit of a packet is 1 GiB", new(big.Int).SetBytes(h[2:]))
	case control && length != ControlSize:
		return 0, 0, fmt.Errorf("bad length %d: a frame with flag 0x%02x has 2 bytes", length, h[0])
	}
	return flag, spw.Size(length), nil
}
