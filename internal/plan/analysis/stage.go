package analysis

import (
	"cmp"
	"slices"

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
	changes  []model.Change
	name     string
	reaction bool // it comes about only if a condition holds
}

type stages struct {
	all []stage
	// sampled says that some were left out, so that nothing is certain never to work.
	sampled bool

	onLinkDown map[model.LinkID][]model.Change
	recoveries int // that have been tried
}

func newStages(s *model.Scenario) stages {
	timed := s.Changes
	if i := slices.IndexFunc(timed, func(c model.Change) bool { return c.When != nil }); i >= 0 {
		timed = timed[:i]
	}
	made := []int{0}
	for i, c := range timed {
		if i+1 == len(timed) || timed[i+1].At != c.At {
			made = append(made, i+1)
		}
	}
	st := stages{sampled: len(made) > maxStages}
	count := min(len(made), maxStages)
	for i := range count {
		stage := newStage(&s.Network, timed[:made[i*(len(made)-1)/max(1, count-1)]])
		if stage.name = "at the start"; len(stage.changes) > 0 {
			stage.name = "after the change at " + stage.changes[len(stage.changes)-1].At.String()
		}
		st.all = append(st.all, stage)
	}
	st.addReactions(s, s.Changes[len(timed):])
	return st
}

// addReactions adds, after the last timed change, the reactions to each condition
// alone and then all of them. A run may make any, in any order.
func (st *stages) addReactions(s *model.Scenario, reactions []model.Change) {
	var conditions []string
	byCondition := map[string][]model.Change{}
	st.onLinkDown = map[model.LinkID][]model.Change{}
	for _, c := range reactions {
		if c.When.Kind == model.LinkDown {
			st.onLinkDown[c.When.Link] = append(st.onLinkDown[c.When.Link], c)
		}
		condition := s.ConditionText(c.When)
		if byCondition[condition] == nil {
			conditions = append(conditions, condition)
		}
		byCondition[condition] = append(byCondition[condition], c)
	}
	last := st.all[len(st.all)-1]
	for _, condition := range conditions[:min(len(conditions), maxStages)] {
		st.all = append(st.all, last.reacted("after the reaction to "+condition, byCondition[condition]))
	}
	if len(conditions) > 1 {
		st.all = append(st.all, last.reacted("after every reaction", reactions))
	}
	st.sampled = st.sampled || len(conditions) > 2
}

func (s stage) reacted(name string, reactions []model.Change) stage {
	changes, options := slices.Clone(s.changes), map[spw.DeviceID]*config.Options{}
	for _, c := range reactions {
		options[c.Device] = c.Onto(cmp.Or(options[c.Device], s.OptionsOf(c.Device)))
		changes = append(changes, model.Change{Device: c.Device, Options: *options[c.Device]})
	}
	next := newStage(s.Network, changes)
	next.name, next.reaction = name, true
	return next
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
		starts[id] = starts[id] && link.Delay < n.SlowestTimers(link).Wait
	}
	return stage{changes: changes, View: flood.View{
		Network: n,
		Options: func(d spw.DeviceID) *config.Options { return options[d] },
		Usable:  func(link model.LinkID) bool { return starts[link] },
	}}
}

// when opens a sentence about a stage, in a scenario that has several.
func (st stages) when(s stage) string {
	if len(st.all) == 1 {
		return ""
	}
	return s.name + ", "
}

// untilReaction closes a sentence about a loss, in a scenario that may recover.
func (a *analyzer) untilReaction() string {
	if a.stages.all[len(a.stages.all)-1].reaction {
		return ", and no reaction to a dead link is known to restore it"
	}
	return ""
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
