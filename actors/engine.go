// Package actors is the engines, which run the machines of port, routercore,
// nodecore and faults: actors, goroutines, channels, the clock and pacing. It
// is the only part of the model that knows any of those.
//
// It is the emulator's inside and not for import.
package actors

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// Kind names an engine.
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

// Config is what an engine runs, and who watches.
type Config struct {
	fabric.Blueprint
	Observer spw.Observer
	Trace    bool
	Sparse   bool // a trace may leave out data and FCTs inside a packet
	Logger   zerolog.Logger
}

// Engine steps a network. Its methods are for one goroutine, and between calls
// no machine runs.
type Engine interface {
	// Advance makes a batch of the steps that are due by until, shows the
	// observer their events, and returns the time of the next step.
	Advance(until spw.Time) (next spw.Time, err error)
	// Finish shows the observer what the machines are left holding.
	Finish(now spw.Time)
	// Network is the machines, to be looked at between calls.
	Network() *fabric.Network
	// Close ends every goroutine.
	Close()
}

// batch is the most steps in one Advance: enough to make its overhead vanish,
// and few enough for their events to stay in the cache.
const batch = 256

// New builds the network on an engine.
func New(kind Kind, c Config) Engine {
	switch kind {
	case Actors:
		return newTurns(c)
	case Free:
		return newFree(c)
	default:
		return newInline(c)
	}
}

// Crash is a panic in a machine: a fault in the emulator, not in the network.
type Crash struct {
	Who    string
	Reason string
	Stack  string
}

func (c *Crash) Error() string { return fmt.Sprintf("%s crashed: %s\n%s", c.Who, c.Reason, c.Stack) }

// newCrash is for a deferred function that has recovered.
func newCrash(who string, reason any) *Crash {
	return &Crash{Who: who, Reason: fmt.Sprint(reason), Stack: string(debug.Stack())}
}
