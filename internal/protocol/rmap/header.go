// Package rmap is the Remote Memory Access Protocol of ECSS-E-ST-50-52C: its
// packets and their CRCs, read and written a byte at a time, and a target with
// memory. It imports config and the vocabulary.
//
// It is the emulator's inside and not for import.
package rmap

import (
	"bytes"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// ProtocolID is the second byte of every RMAP packet.
	ProtocolID = 1
	// DefaultAddress is the logical address of a device that has none.
	DefaultAddress spw.Address = 0xFE

	longestHeader = 28
)

// Instruction is the third byte: packet type, command code and reply address length.
type Instruction uint8

// The bits of an instruction.
const (
	Increment Instruction = 4 << iota
	WantsReply
	Verify
	Write
	Command
	unusedType

	replyWords Instruction = 3
)

// Has reports whether all of these bits are set.
func (i Instruction) Has(bits Instruction) bool { return i&bits == bits }

// IsReply reports whether the packet is laid out as a reply.
func (i Instruction) IsReply() bool { return i&(Command|unusedType) == 0 }

// Operation reads the command code, which may be an unused one.
func (i Instruction) Operation() (op config.Operation, ok bool) {
	switch {
	case i.Has(Write):
		return config.Write, true
	case i.Has(Verify | WantsReply | Increment):
		return config.ReadModifyWrite, true
	default:
		return config.Read, i&(Verify|WantsReply) == WantsReply
	}
}

// HasData reports whether data and their CRC follow the header.
func (i Instruction) HasData() bool {
	if i.IsReply() {
		return !i.Has(Write)
	}
	op, _ := i.Operation()
	return op != config.Read
}

// headerSize counts from the logical address to the header CRC.
func (i Instruction) headerSize() int {
	switch {
	case !i.IsReply():
		return 16 + 4*int(i&replyWords)
	case i.Has(Write):
		return 8
	default:
		return 12
	}
}

// Header is the header of a command or of a reply.
type Header struct {
	Instruction       Instruction
	Target, Initiator spw.Address
	Transaction       uint16
	Length            spw.Size // of the data; a write reply has none

	Status Status // of a reply

	// Of a command.
	Key          byte
	Address      config.MemoryAddress
	replyAddress [12]byte // padded in front with zeros
}

// Resize makes a command transfer so many bytes.
func (h *Header) Resize(size spw.Size) {
	if op, _ := h.Instruction.Operation(); op == config.ReadModifyWrite {
		size *= 2 // data and mask
	}
	h.Length = size
}

// NewCommand is the header for a transfer of size bytes, but for its logical
// addresses and its transaction. The reply path is at most 12 bytes.
func NewCommand(t *config.Transfer, size spw.Size, replyPath []byte) Header {
	h := Header{Instruction: Command | Increment | WantsReply, Key: t.Key, Address: t.Address, Length: size}
	switch t.Operation {
	case config.Read:
	case config.Write:
		h.Instruction |= Write
		if t.Verify {
			h.Instruction |= Verify
		}
		if t.NoReply {
			h.Instruction &^= WantsReply
		}
	case config.ReadModifyWrite:
		h.Instruction |= Verify
		h.Length *= 2 // data, then mask
	}
	if t.Data != nil && t.Operation != config.Read {
		h.Length = spw.Size(len(t.Data))
	}
	h.Instruction |= Instruction(len(replyPath)+3) / 4
	copy(h.replyAddress[len(h.replyAddress)-len(replyPath):], replyPath)
	return h
}

func (h *Header) replyField() []byte {
	return h.replyAddress[len(h.replyAddress)-4*int(h.Instruction&replyWords):]
}

// ReplyPath is a command's reply address without its padding. A field of
// nothing but zeros stands for one zero.
func (h *Header) ReplyPath() []byte {
	field := h.replyField()
	if path := bytes.TrimLeft(field, "\x00"); len(path) > 0 || len(field) == 0 {
		return path
	}
	return field[:1]
}

// reply is the header that answers a command.
func (h *Header) reply(status Status, length spw.Size) Header {
	return Header{
		Instruction: h.Instruction &^ (Command | unusedType), Status: status, Length: length,
		Target: h.Target, Initiator: h.Initiator, Transaction: h.Transaction,
	}
}
