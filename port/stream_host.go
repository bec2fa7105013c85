package port

import "github.com/spwemu/spwemu/internal/spw"

// StreamHost is a host that can tell what it does with a run of data. A node is
// a StreamEnd as well, and a router a StreamSwitch.
type StreamHost interface {
	// Intake says what becomes of data that reaches the port now.
	Intake(p *Port) Intake
	// Supply is how many data characters the host has for the port, one for
	// each that leaves, apart from any that it forwards.
	Supply(p *Port) int
	// Give appends n of those.
	Give(p *Port, chars []Char, n int) []Char
	// Took says that the host has read chars, and when it last saw their packet move.
	// It is a released name; Streams uses TookPiece and Forwarded.
	Took(p *Port, chars []Char, moved spw.Time)
}

// StreamEnd is a host at which packets start and end. Bytes that go from one to
// another between two steps are never made into characters.
type StreamEnd interface {
	// GivePiece is Give for one to most bytes, which are good until the next call.
	GivePiece(p *Port, most int, into *spw.Piece)
	// TookPiece is Took for such bytes.
	TookPiece(p *Port, piece *spw.Piece)
}

// StreamSwitch is a host that forwards packets.
type StreamSwitch interface {
	// Awaited reports whether some header waits for an output.
	Awaited(out *Port) bool
	// Forwarded says that so many data characters have been passed on from an
	// input, whether the end marker has too, and when the packet last moved.
	Forwarded(p *Port, data int, ended bool, moved spw.Time)
	// Freed says that the end marker has left an output that is not Awaited.
	Freed(out *Port)
}

// Intake is what a host does with arriving data.
type Intake struct {
	Kind IntakeKind
	// Of Forwards: the output, the delay on the way there, and the most that
	// its backlog takes.
	Output *Port
	Delay  spw.Time
	Room   int
}

// IntakeKind tells intakes apart.
type IntakeKind uint8

// What a host may do with the next character.
const (
	NeedsStep IntakeKind = iota // anything but those below
	Holds                       // leaves it in the buffer
	Reads                       // at once
	Forwards                    // to one output
	Routes                      // needs a step for a header, which touches no other port
)

// takes reports whether characters leave the buffer without a step.
func (i *Intake) takes() bool { return i.Kind == Reads || i.Kind == Forwards }
