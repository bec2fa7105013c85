package live

import (
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/serve/bridge"
	"github.com/spwemu/spwemu/internal/spw"
)

// stateFormat is the version of the JSON. Fields may be added within one version.
const stateFormat = 1

// State is a running network at one moment.
type State struct {
	Format   int             `json:"format"`
	Scenario string          `json:"scenario"`
	Emulated spw.Nanoseconds `json:"emulated_ns"`
	Paused   bool            `json:"paused"`
	Lag      int64           `json:"lag_ns"`
	Events   int64           `json:"events"`

	Nodes      []NodeState        `json:"nodes"`
	Devices    []DeviceState      `json:"devices"`
	Links      []LinkState        `json:"links"`
	Faults     []FaultState       `json:"faults"`
	Interrupts []result.Interrupt `json:"interrupts"`
	Traffic    []result.Traffic   `json:"traffic"`
	Violations []result.Violation `json:"violations"`
}

// NodeState is an attached node.
type NodeState struct {
	Node      string `json:"node"`
	Listen    string `json:"listen"`
	Connected bool   `json:"connected"`
	Held      bool   `json:"held"`
	bridge.Counts
}

// DeviceState is the ISR bits that are set in a router or a node.
type DeviceState struct {
	Device string `json:"device"`
	ISR    []int  `json:"isr"`
}

// LinkState is a link. Cut says that a disconnect holds it until it is mended.
type LinkState struct {
	Link     string            `json:"link"`
	State    string            `json:"state"`
	Cut      bool              `json:"cut"`
	Restarts int64             `json:"restarts"`
	Errors   result.LinkErrors `json:"errors"`
}

// FaultState is a fault, planned or injected.
type FaultState struct {
	result.Fault
	At       spw.Nanoseconds `json:"at_ns"`
	Mendable bool            `json:"mendable"`
}

func (s *Session) state() *State {
	ev := s.evidence
	ev.Emulated, ev.CutShort = s.now, true
	r := result.Judge(ev)
	state := &State{
		Format: stateFormat, Scenario: r.Scenario, Emulated: r.Emulated, Paused: s.pacer.paused, Lag: s.pacer.lag.Nanoseconds(), Events: r.Events,
		Nodes: []NodeState{}, Links: []LinkState{}, Faults: []FaultState{}, Interrupts: r.Interrupts, Traffic: r.Traffic, Violations: r.Violations,
	}
	for _, n := range s.nodes {
		state.Nodes = append(state.Nodes, NodeState{n.name, n.bridge.Address(), n.bridge.Connected(), n.bridge.Held(), n.bridge.Counts})
	}
	for id, bits := range s.isr {
		d := DeviceState{Device: s.sc.Devices[id].Name, ISR: []int{}}
		for bit := range bits.All() {
			d.ISR = append(d.ISR, int(bit))
		}
		state.Devices = append(state.Devices, d)
	}
	for _, l := range r.Links {
		state.Links = append(state.Links, LinkState{Link: l.Link, State: l.State, Restarts: l.Restarts, Errors: l.Errors})
	}
	for i := range s.sc.Faults {
		f := &s.sc.Faults[i]
		state.Faults = append(state.Faults, FaultState{r.Faults[i], f.At.Nanoseconds(), s.mendable(f)})
		if f.Kind == model.Disconnect && s.mendable(f) {
			a, _ := s.sc.Attachment(f.Wires[0])
			state.Links[a.Link].Cut = true
		}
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
