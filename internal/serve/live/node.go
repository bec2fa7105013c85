package live

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/serve/bridge"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
)

// node is an attached node and its bridge.
type node struct {
	id        spw.DeviceID
	name      string
	bridge    *bridge.Bridge
	machine   *nodecore.Attached
	last      spw.Time // the time of its latest input
	tickAt    spw.Time // the earliest for its next time-code
	submitted int64
}

const (
	// firstInput leaves links the time to start.
	firstInput = 100 * spw.Microsecond
	// tickGap parts time-codes that come in one burst, so that even the slowest
	// link has sent one before the next.
	tickGap = 10 * spw.Microsecond
)

func (s *Session) listen() error {
	for i, d := range s.sc.Devices {
		if d.Outside == nil {
			continue
		}
		listener, err := Listen(d.Outside.Listen, s.options.AllowRemote)
		if err != nil {
			return fmt.Errorf("node %q: %w", d.Name, err)
		}
		id := spw.DeviceID(i)
		c := bridge.Config{Listener: listener, Wake: s.wake, Log: s.options.Log.With().Str("node", d.Name).Logger()}
		c.Raises, c.Acknowledges = s.sc.Roles(id)
		s.nodes = append(s.nodes, &node{id: id, name: d.Name, bridge: bridge.New(c)})
	}
	return nil
}

// Listener is where an attached node waits for its client.
type Listener struct{ Node, Address string }

// Listeners lists the attached nodes, in the scenario's order.
func (s *Session) Listeners() (all []Listener) {
	for _, n := range s.nodes {
		all = append(all, Listener{n.name, n.bridge.Address()})
	}
	return all
}

func (n *node) attach(machine *nodecore.Attached) { n.machine, machine.Software = machine, n.bridge }

func (n *node) detach() { n.machine.Software = nodecore.Nobody{} }

// poll reads what the clients have sent, and reports whether a node was given
// anything. While the clock is paused, only the start of a step gives them that.
func (s *Session) poll() (fed bool) {
	for _, n := range s.nodes {
		before := n.submitted
		if s.pacer.paused {
			n.bridge.Read(s.now, bridge.Paused)
			n.bridge.Throttle(bridge.Paused, s.submitter(n))
		} else if n.bridge.Read(s.now, bridge.Running); n.machine.Waiting() == 0 {
			n.bridge.Throttle(bridge.Running, s.submitter(n))
			s.feed(n, bridge.Running)
		}
		fed = fed || n.submitted > before
	}
	return fed
}

// feedStep gives the nodes all that their clients sent before a step.
func (s *Session) feedStep() {
	const mostWaiting = 1024 // bounds what steps too short to use any input can pile up
	for _, n := range s.nodes {
		n.bridge.Read(s.now, bridge.Paused)
		n.bridge.FinishFrame(bridge.Paused)
		if n.machine.Waiting() < mostWaiting {
			s.feed(n, bridge.Paused)
		}
	}
}

func (s *Session) feed(n *node, l bridge.Limits) {
	bytes, pieces := n.machine.Unsent()
	n.bridge.Submit(l, bytes, pieces, s.submitter(n))
}

// submitter stamps inputs with a time after every step so far, and gives them to a node.
func (s *Session) submitter(n *node) func(config.Input) {
	return func(in config.Input) {
		at := max(after(s.now, spw.Microsecond), firstInput)
		if at >= s.sc.Duration {
			return
		}
		n.last = max(n.last, at)
		if in.Kind == config.SendCode && in.Code.Kind() == spw.TimeCode {
			n.last = max(n.last, n.tickAt)
			n.tickAt = n.last + tickGap
		}
		in.At, s.next = n.last, min(s.next, n.last)
		n.machine.Submit(in)
		n.submitted++
		s.recording.addInput(n.name, in, at)
	}
}
