package scenarios

import "github.com/spwemu/spwemu/internal/spw"

// Shape is a regular network.
type Shape uint8

// The shapes.
const (
	Line Shape = iota
	Ring
	Star
	Tree
	Mesh
	Torus
)

// Power says whether a device is switched on.
type Power uint8

// The states of power.
const (
	PowerOn Power = iota
	PowerOff
)

// Quirk is a known wrong design.
type Quirk uint8

// The quirks.
const (
	NonAtomicISR Quirk = iota
	ResetOnDisconnect
	QueueWhileDown
)

// CodePriority is the kind of waiting code that goes first.
type CodePriority uint8

// The priorities of codes.
const (
	AcksFirst CodePriority = iota
	InterruptsFirst
)

// ISRLayout is how many ISRs a node with several links has.
type ISRLayout uint8

// The layouts.
const (
	SharedISR ISRLayout = iota
	PerLinkISR
)

// RouteMode is what a route with several ports does.
type RouteMode uint8

// The modes of a route.
const (
	Adaptive RouteMode = iota
	Multicast
)

// Mode says whether an interrupt is acknowledged.
type Mode uint8

// The modes of an interrupt.
const (
	Ack Mode = iota
	Unack
)

// TimerPreset says where a link's timers lie in their legal ranges.
type TimerPreset uint8

// The presets.
const (
	NominalTimers TimerPreset = iota
	ShortestTimers
	LongestTimers
	DrawnTimers
)

// Priority is a route's rank; higher goes first.
type Priority uint8

// Period is the time between turns of a schedule, or ASAP.
type Period spw.Time

// ASAP is as fast as the protocol allows.
const ASAP Period = -1

// Watchdog is how long a packet may stand still; 0 is off.
type Watchdog spw.Time
