package analysis

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// maxStages keeps the work linear however many changes a scenario makes.
const maxStages = 16

// stage is the network at the start, or after some of its changes.
type stage struct {
	flood.View
	changes []model.Change
}

type stages struct {
	all []stage
	// sampled says that some were left out, so that nothing is certain never to work.
	sampled bool
}

func newStages(s *model.Scenario) stages {
	made := []int{0}
	for i, c := range s.Changes {
		if i+1 == len(s.Changes) || s.Changes[i+1].At != c.At {
			made = append(made, i+1)
		}
	}
	st := stages{sampled: len(made) > maxStages}
	count := min(len(made), maxStages)
	for i := range count {
		st.all = append(st.all, newStage(&s.Network, s.Changes[:made[i*(len(made)-1)/max(1, count-1)]]))
	}
	return st
}

func newStage(n *model.Network, changes []model.Change) stage {
	options := make([]*config.Options, len(n.Devices))
	for d := range options {
		options[d] = &n.Devices[d].Options
	}
	for i := range changes {
		options[changes[i].Device] = &changes[i].Options
	}
	starts := make([]bool, len(n.Links))
	for id, link := range n.Links {
		for _, end := range link.Ends {
			starts[id] = starts[id] || options[end.Device].Ports[end.Port].Start == config.LinkStart
		}
		starts[id] = starts[id] && link.Delay < spw.StartTimeout
	}
	return stage{changes: changes, View: flood.View{
		Network: n,
		Options: func(d spw.DeviceID) *config.Options { return options[d] },
		Usable:  func(link model.LinkID) bool { return starts[link] },
	}}
}

// when opens a sentence about a stage, in a scenario that has several.
func (st stages) when(s stage) string {
	switch {
	case len(st.all) == 1:
		return ""
	case len(s.changes) == 0:
		return "at the start, "
	default:
		return "after the change at " + s.changes[len(s.changes)-1].At.String() + ", "
	}
}

// severity weighs a failure by the number of stages that have it. One that comes
// or goes with a change is a reconfiguration, and probably meant.
func (st stages) severity(failed int) Severity {
	switch {
	case failed < len(st.all):
		return Note
	case st.sampled:
		return Warning
	default:
		return Error
	}
}
