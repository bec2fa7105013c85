// Package model is a scenario once it is read and checked: names resolved,
// defaults filled in, shapes generated. It imports only the
// vocabulary. Nothing changes a Scenario after it is made, so runs may share one;
// only a served run edits its own.
//
// It is the emulator's inside and not for import.
package model

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// Longest is the limit on a duration, and on any other time of a scenario.
const Longest = 30 * spw.Day

// Scenario is a network, what happens on it, and what is expected.
type Scenario struct {
	Name        string
	Description string
	Seed        spw.Seed
	Duration    spw.Time

	Network
	Signalling signalling.Scheme
	Timing     config.Timing
	Interrupts []Interrupt // one for each identifier in use
	TimeCodes  *TimeCodes
	Traffic    []Flow
	Changes    []Change // in order of time, and then the reactions
	Faults     []Fault
	Orders     []Order
	Expect     Expect
	Soak       Soak
	// Warnings are doubts of the reader that do not stop a run.
	Warnings []string
}

// Interrupt is the use of one identifier.
type Interrupt struct {
	ID       spw.ID
	Unack    bool
	Sources  []Source
	Handlers []spw.DeviceID
	Tree     []LinkID // that its codes keep to, under a routed signalling scheme
	Timing   config.Timing
	Software config.SoftwareAck
}

// Source is a node that raises an interrupt, and when it does.
type Source struct {
	Node     spw.DeviceID
	Schedule config.Schedule
}

// TimeCodes is the time master and its schedule.
type TimeCodes struct {
	Master   spw.DeviceID
	Schedule config.Schedule
}

// Soak bounds what a campaign draws.
type Soak struct {
	Kinds []FaultKind // nil for the default kinds
	// Wires, by their receiving ends, and Devices are where faults may strike; nil is anywhere.
	Wires       []spw.Endpoint
	Devices     []spw.DeviceID
	MaxFaults   int // in one run; 0 for the default
	HoldMaxLost bool
}
