package config

import "github.com/spwemu/spwemu/internal/spw"

// Operation is what an RMAP command does.
type Operation uint8

// The operations.
const (
	Read Operation = iota
	Write
	ReadModifyWrite
)

// MemoryAddress is an RMAP address with its extension: 40 bits.
type MemoryAddress uint64

// Transfer makes the packets of a flow RMAP commands.
type Transfer struct {
	Operation Operation
	Address   MemoryAddress
	Key       byte
	Verify    bool
	NoReply   bool   // of a Write
	Data      []byte // to write, in place of generated cargo; for ReadModifyWrite, data then mask
}

// Target is how a device answers RMAP. A router uses only the key.
type Target struct {
	Key  byte
	Base MemoryAddress
	Size spw.Size
	// Delay is from the end of a command to the start of its reply.
	Delay spw.Time
}

// DefaultMemory is the size of a node's memory: room for the longest command.
const DefaultMemory spw.Size = 16 << 20
