// Package engine steps a network's machines in emulated time. It owns what an
// engine must do, the exact order of steps, the clock that paces a run, and the
// inline engine. It imports fabric and the machines, and starts no goroutine:
// the engines that do are in the package actors.
//
// It is the emulator's inside and not for import.
package engine

import (
	"fmt"
	"runtime/debug"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// Kind is one of the engines, before it has a network.
type Kind interface {
	// String is its name in flags and results.
	String() string
	// Exact reports whether it steps in the order of emulated time, and so repeats.
	Exact() bool
	// DefaultPace is its pace if it is given none.
	DefaultPace() Pace
	// New builds the network on it.
	New(c Config) Engine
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
	// observer their events, and returns the time of the next step. An error is
	// a Crash, or the failure of a foreign device.
	Advance(until spw.Time) (next spw.Time, err error)
	// Finish shows the observer what the machines are left holding.
	Finish(now spw.Time)
	// Network is the machines, to be looked at between calls.
	Network() *fabric.Network
	// Close ends every goroutine.
	Close()
}

// BatchSteps is the most steps in one Advance: enough to make its overhead vanish,
// and few enough for their events to stay in the cache.
const BatchSteps = 1024

// Crash is a panic in a machine: a fault in the emulator, not in the network.
type Crash struct {
	Who    string
	Reason string
	Stack  string
}

func (c *Crash) Error() string { return fmt.Sprintf("%s crashed: %s\n%s", c.Who, c.Reason, c.Stack) }

// NewCrash is for a deferred function that has recovered.
func NewCrash(who string, reason any) *Crash {
	return &Crash{Who: who, Reason: fmt.Sprint(reason), Stack: string(debug.Stack())}
}
