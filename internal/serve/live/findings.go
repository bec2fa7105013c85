package live

import (
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// InterruptState is what has become of an identifier's raises, and who takes part.
type InterruptState struct {
	result.Interrupt
	Sources  []string         `json:"sources"`
	Handlers []string         `json:"handlers"`
	Refusals map[string]int64 `json:"refusals"` // by reason
}

// FlowState is what has become of a flow. Waiting counts the packets that are
// due, and that their source has not started.
type FlowState struct {
	result.Traffic
	Waiting int64 `json:"waiting"`
}

// ViolationState is a violation, with the parts of its explanation apart.
type ViolationState struct {
	result.Violation
	Expected bool        `json:"expected"`
	Headline string      `json:"headline"`
	Story    []StoryStep `json:"story"`
	Hints    []string    `json:"hints,omitempty"`
	// Chain is the wires on which packets wait, each for the next.
	Chain []string `json:"chain,omitempty"`
}

// StoryStep is one line of a story.
type StoryStep struct {
	At     spw.Nanoseconds `json:"at_ns"`
	Device string          `json:"device"`
	Text   string          `json:"text"`
}

func (s *Session) interruptStates(r *result.Result) []InterruptState {
	all, byID := make([]InterruptState, len(r.Interrupts)), map[spw.ID]*InterruptState{}
	for i, in := range r.Interrupts {
		all[i], byID[in.ID] = InterruptState{in, []string{}, []string{}, map[string]int64{}}, &all[i]
		for why, n := range in.Tally.Refused {
			if n > 0 {
				all[i].Refusals[spw.Refusal(why).String()] = n
			}
		}
	}
	for i := range s.sc.Interrupts {
		use := &s.sc.Interrupts[i]
		in := byID[use.ID]
		for _, source := range use.Sources {
			in.Sources = append(in.Sources, s.sc.Devices[source.Node].Name)
		}
		for _, handler := range use.Handlers {
			in.Handlers = append(in.Handlers, s.sc.Devices[handler].Name)
		}
	}
	return all
}

func flowStates(r *result.Result, reports []spw.Event) []FlowState {
	all := make([]FlowState, len(r.Traffic))
	for i := range all {
		all[i].Traffic = r.Traffic[i]
	}
	for i := range reports {
		if e := &reports[i]; e.Kind == spw.PacketsLeftWaiting {
			all[e.Flow()].Waiting = e.Count()
		}
	}
	return all
}

func (s *Session) violationStates(r *result.Result) []ViolationState {
	all := make([]ViolationState, len(r.Violations))
	for i, v := range r.Violations {
		all[i] = ViolationState{Violation: v, Expected: v.Tolerated, Headline: v.Found.Headline, Story: []StoryStep{}, Hints: v.Found.Hints}
		for _, step := range v.Found.Story {
			all[i].Story = append(all[i].Story, StoryStep{step.At.Nanoseconds(), s.sc.Devices[step.Device].Name, step.Text})
		}
		for _, receiver := range v.Found.Chain {
			all[i].Chain = append(all[i].Chain, s.sc.WireName(receiver))
		}
	}
	return all
}
