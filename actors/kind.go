// Package actors is the engines that give each port a goroutine of its own, and the
// names of all three engines. It imports engine, and is the only part of the model
// that knows actors, goroutines or channels.
//
// It is the emulator's inside and not for import.
package actors

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/engine"
)

// Kind names an engine. It is an engine.Kind.
type Kind string

// The engines. Actors and Inline give the same events in the same order.
const (
	Actors Kind = "actors"
	Inline Kind = "inline"
	Free   Kind = "free"
)

// ParseKind reads an engine's name.
func ParseKind(name string) (Kind, error) {
	switch k := Kind(strings.ToLower(name)); k {
	case Actors, Inline, Free:
		return k, nil
	default:
		return "", fmt.Errorf("no engine is named %q: use actors, inline or free", name)
	}
}

// String is the engine's name. The empty kind is Inline.
func (k Kind) String() string { return string(cmp.Or(k, Inline)) }

// Exact reports whether the engine repeats exactly.
func (k Kind) Exact() bool { return k != Free }

// DefaultPace is the pace of an engine that is given none.
func (k Kind) DefaultPace() engine.Pace {
	if k == Actors || k == Free {
		return engine.RealTime
	}
	return engine.MaxPace
}

// New builds the network on the engine.
func (k Kind) New(c engine.Config) engine.Engine {
	switch k {
	case Actors:
		return newTurns(c)
	case Free:
		return newFree(c)
	default:
		return engine.Inline.New(c)
	}
}
