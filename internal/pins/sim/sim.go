// Package sim runs an HDL simulation in lock-step, and joins it at the data and
// strobe pins of package hdl's adapter: edges with their times go in, and edges
// with their times come out. It knows nothing of characters. It imports the
// vocabulary, text, and monitor for its levels.
//
// It is the emulator's inside and not for import.
package sim

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// DefaultTimeout leaves room for a command that compiles before it simulates.
const DefaultTimeout = 2 * time.Minute

// mostPorts is as many as a router can have, and as a VHDL integer has bits for.
const mostPorts = int(spw.MaxPort)

// Options says what to start.
type Options struct {
	// Command is run by the shell. Its simulation holds one spwemu_pins.
	Command string
	// Timeout is the wall time that it may take to start, and for each window
	// of at most 100 us. Zero is DefaultTimeout.
	Timeout time.Duration
}

// Edge is a change of the core's outputs on one port.
type Edge struct {
	At           spw.Time
	Port         spw.PortNumber // from 1
	Data, Strobe monitor.Level
}

// Sim is a running simulation. It is for one goroutine.
//
// All pins are low at time 0. The edges that come out depend only on those that
// go in, and not on where the calls to RunTo divide time.
type Sim struct {
	process *process
	now     spw.Time
	inputs  inputs
	outputs outputs
	request []byte
	err     error
}

// Start runs the command, and waits for its adapter. The simulation ends with
// the context, or with Close.
func Start(ctx context.Context, o Options) (*Sim, error) {
	p, err := startProcess(ctx, o.Command, cmp.Or(o.Timeout, DefaultTimeout))
	if err != nil {
		return nil, err
	}
	ports, err := readGreeting(p)
	if err != nil {
		return nil, p.fail(err, "before spwemu_pins spoke")
	}
	p.answered()
	return &Sim{process: p, inputs: inputs{queues: make([][]change, ports)}, outputs: newOutputs(ports)}, nil
}

// Ports is how many the adapter has.
func (s *Sim) Ports() int { return len(s.inputs.queues) }

// Now is how far the simulation has run.
func (s *Sim) Now() spw.Time { return s.now }

// Drive books levels for a port's inputs, any time ahead. A port's times must
// rise, and none may be before Now.
func (s *Sim) Drive(port spw.PortNumber, at spw.Time, data, strobe bool) {
	queue := &s.inputs.queues[port-1]
	if n := len(*queue); at < s.now || n > 0 && at <= (*queue)[n-1].at {
		panic(fmt.Sprintf("sim: an edge of port %d is booked in the past, at %s", port, at))
	}
	*queue = append(*queue, change{at, data, strobe})
}

// RunTo plays the inputs booked before a time, and returns the outputs' edges
// before it, by time and then by port. They are good until the next call. After
// an error the simulation is gone, and every call returns that error.
func (s *Sim) RunTo(until spw.Time) ([]Edge, error) {
	s.outputs.edges = s.outputs.edges[:0]
	for s.err == nil && s.now < until {
		if err := s.exchange(until); err != nil {
			s.err = s.process.fail(err, "after "+s.now.String()+" of simulated time")
		}
	}
	return s.outputs.edges, s.err
}

// exchange runs one window, which may end short of until.
func (s *Sim) exchange(until spw.Time) error {
	var end spw.Time
	s.request, end = s.inputs.window(s.request[:0], s.now, until)
	if err := s.process.ask(s.request); err != nil {
		return err
	}
	if err := s.outputs.readWindow(s.process, s.now, end); err != nil {
		return err
	}
	s.process.answered()
	s.now = end
	return nil
}

// Undriven reports whether a port's outputs have yet to settle at 0 or 1.
func (s *Sim) Undriven(port spw.PortNumber) bool { return !s.outputs.ports[port-1].wasReset(s.now) }

// Close lets the simulator finish its files, and then ends all that the command started.
func (s *Sim) Close() { s.process.stop(finishWithin) }
