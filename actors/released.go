package actors

import "github.com/spwemu/spwemu/internal/engine"

// What every engine shares is in the package engine. Released programs know it by these names.
type (
	// Config is what an engine runs, and who watches.
	Config = engine.Config
	// Engine steps a network.
	Engine = engine.Engine
	// Crash is a panic in a machine.
	Crash = engine.Crash
	// Clock keeps an engine from running ahead of its pace.
	Clock = engine.Clock
	// Pace is emulated seconds for each second of the wall clock.
	Pace = engine.Pace
)

// The paces with names.
const (
	RealTime = engine.RealTime
	MaxPace  = engine.MaxPace
)

// ParsePace reads a positive number or "max".
func ParsePace(text string) (Pace, error) { return engine.ParsePace(text) }

// New builds the network on an engine.
func New(kind Kind, c Config) Engine { return kind.New(c) }
