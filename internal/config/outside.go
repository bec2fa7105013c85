package config

import "github.com/spwemu/spwemu/internal/spw"

// Outside says that software outside the emulator plays a node's host.
type Outside struct {
	Listen string  // where a TCP client finds the node, if anywhere
	Inputs []Input // what that software is known to do, in order of time
}

// InputKind is a thing that outside software may do.
type InputKind uint8

// The kinds of input.
const (
	SendData InputKind = iota
	SendCode
	StopReading
	ResumeReading
)

// Input is one deed of outside software. Nothing else of it reaches the model,
// so a list of inputs replays it exactly.
type Input struct {
	At   spw.Time
	Kind InputKind
	Code spw.Code
	// Data starts or goes on with a packet, which Marker ends unless it is NULL.
	Data   []byte
	Marker spw.SymbolKind
}

// EndAt makes nothing due from t on, as if the run had been that short all along.
func (c *Cursor) EndAt(t spw.Time) { c.end = min(c.end, t) }
