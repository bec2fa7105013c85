// Package network follows the state of links and devices for every family of
// rules, and tells what faults and changes did. It holds no rule. It imports
// violation, model, timing and the vocabulary.
//
// It is the emulator's inside and not for import.
package network

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// State is the network as faults, changes and register writes have left it,
// which decides what they may explain.
type State struct {
	*model.Scenario
	Plan    *timing.Plan
	Routers int
	Options []*config.Options // by device, as they are now
	Health  []LinkHealth      // by link
	// Disturbed is the last time that a fault fired, a device was changed, or a
	// link entered or left Run.
	Disturbed spw.Time
	// Made is the changes so far, in the order of the run, each with the time
	// that it was made at and the options that it left.
	Made []model.Change

	held      []int                            // by device: resets and failures that are not over
	hung      []int                            // and hangs
	stalled   []int                            // and hangs and stalls, where they hold codes up
	unwritten map[spw.DeviceID]*config.Options // of the routers that RMAP has changed, as they were before
	recent    ring.Queue[spw.Event]            // the latest disturbances, for stories
	history   history
}

// New is the state in which a run starts.
func New(sc *model.Scenario, plan *timing.Plan) *State {
	devices := len(sc.Devices)
	s := &State{
		Scenario: sc, Plan: plan, Options: make([]*config.Options, devices), Health: make([]LinkHealth, len(sc.Links)), Disturbed: -1,
		held: make([]int, devices), hung: make([]int, devices), stalled: make([]int, devices), unwritten: map[spw.DeviceID]*config.Options{},
		history: newHistory(),
	}
	for i := range sc.Devices {
		s.Options[i] = &sc.Devices[i].Options
		if sc.Devices[i].Router {
			s.Routers++
		}
	}
	return s
}

// Observe takes an event of a link, a fault, a change or a register.
func (s *State) Observe(e *spw.Event) {
	switch e.Kind {
	case spw.Reconfigured:
		s.undoWrites(e.Device)
		s.change(e)
		s.touchDevice(e)
	case spw.RegisterWritten:
		s.registerWritten(e)
	case spw.FaultFired, spw.FaultEnded:
		if s.Faults[e.Fault()].Kind.Traits().Wipes {
			s.undoWrites(e.Device)
		}
		s.history.struck(e, s.Faults[e.Fault()].Kind)
		s.fault(e)
	default:
		s.observeLink(e)
	}
}

// FarDevice is at the other end of the link on which an event happened.
func (s *State) FarDevice(e *spw.Event) spw.DeviceID {
	a, _ := s.Attachment(e.Endpoint())
	return a.Peer.Device
}

// Provenance says where a code came from, if not from a source or a handler.
func (s *State) Provenance(o spw.Origin) string {
	switch o.Cause() {
	case spw.Babbled:
		return fmt.Sprintf(" (babbled by %s)", s.Name(o.Source()))
	case spw.Forged:
		return fmt.Sprintf(" (made by damaged bits at %s)", s.Name(o.Source()))
	case spw.Expired:
		return fmt.Sprintf(" (sent by %s on its timeout)", s.Name(o.Source()))
	default:
		return ""
	}
}

// Name is a device's name.
func (s *State) Name(d spw.DeviceID) string { return s.Devices[d].Name }
