package live

import (
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/serve/bridge"
	"github.com/spwemu/spwemu/internal/spw"
)

// stateFormat is the version of the JSON. Fields may be added within one version.
const stateFormat = 1

// State is a running network at one moment.
type State struct {
	Format   int             `json:"format"`
	Run      RunID           `json:"run"`
	Scenario string          `json:"scenario"`
	Emulated spw.Nanoseconds `json:"emulated_ns"`
	Paused   bool            `json:"paused"`
	// SteppingTo is where the step under way will pause, or nil.
	SteppingTo *spw.Nanoseconds `json:"stepping_to_ns"`
	// Failing says that a violation has occurred which the scenario does not expect.
	Failing bool  `json:"failing"`
	Lag     int64 `json:"lag_ns"`
	Events  int64 `json:"events"`

	Nodes        []NodeState          `json:"nodes"`
	Devices      []DeviceState        `json:"devices"`
	Links        []LinkState          `json:"links"`
	Faults       []FaultState         `json:"faults"`
	Interrupts   []InterruptState     `json:"interrupts"`
	Traffic      []FlowState          `json:"traffic"`
	Requirements []result.Requirement `json:"requirements"`
	Reactions    []result.Reaction    `json:"reactions"`
	Violations   []ViolationState     `json:"violations"`
}

// NodeState is an attached node.
type NodeState struct {
	Node      string `json:"node"`
	Listen    string `json:"listen"`
	Connected bool   `json:"connected"`
	Held      bool   `json:"held"`
	bridge.Counts
}

// DeviceState is a router or a node. Off says that its settings give it no power.
type DeviceState struct {
	Device string `json:"device"`
	ISR    []int  `json:"isr"`
	Off    bool   `json:"off"`
}

// state looks at the machines, between two batches.
func (s *Session) state() *State {
	reports := s.network.Report(s.now)
	r := result.SoFar(s.evidence, s.now, reports)
	state := s.stateOf(r, s.now, reports)
	if s.stepped != nil && s.pacer.paused && s.now < s.pacer.pausedAt {
		state.SteppingTo = new(s.pacer.pausedAt.Nanoseconds())
	} else if s.pacer.paused {
		s.addCodes(state.Links)
	}
	return state
}

// stateOf adds to a result what the machines hold and have reported.
func (s *Session) stateOf(r *result.Result, now spw.Time, reports []spw.Event) *State {
	state := &State{
		Format: stateFormat, Run: s.id, Scenario: r.Scenario, Emulated: r.Emulated, Paused: s.pacer.paused, Failing: len(r.Unexpected()) > 0,
		Lag: s.pacer.lag.Nanoseconds(), Events: r.Events, Nodes: []NodeState{}, Requirements: r.Requirements, Reactions: r.Reactions,
		Interrupts: s.interruptStates(r), Traffic: flowStates(r, reports), Violations: s.violationStates(r),
		Faults: s.faultStates(r, now), Links: s.linkStates(r, reports),
	}
	for _, n := range s.nodes {
		state.Nodes = append(state.Nodes, NodeState{n.name, n.bridge.Address(), n.bridge.Connected(), n.bridge.Held(), n.bridge.Counts})
	}
	for id, bits := range s.isr {
		d := DeviceState{Device: s.sc.Devices[id].Name, ISR: []int{}, Off: s.evidence.Checker.Options(spw.DeviceID(id)).Off}
		for bit := range bits.All() {
			d.ISR = append(d.ISR, int(bit))
		}
		state.Devices = append(state.Devices, d)
	}
	return state
}

// isrBits follows each device's ISR.
type isrBits []spw.IDSet

func (bits isrBits) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.ISRSet:
			bits[e.Device] = bits[e.Device].With(e.Code.ID())
		case spw.ISRCleared:
			bits[e.Device] = bits[e.Device].Without(e.Code.ID())
		}
	}
}
