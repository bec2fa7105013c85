package report

import (
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/narrate"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// violation is a story for the page, and where the replay goes to show it.
type violation struct {
	Rule     model.Rule      `json:"rule"`
	Device   spw.DeviceID    `json:"device"`
	ID       int             `json:"id"`      // -1 for none
	Devices  []int           `json:"devices"` // that the story names
	Chain    []wire          `json:"chain"`
	Headline string          `json:"headline"`
	Topics   []narrate.Topic `json:"topics"` // that bear on it

	Number   int          `json:"-"`
	At       spw.Time     `json:"-"`
	Count    int64        `json:"-"`
	InAll    string       `json:"-"`
	Expected bool         `json:"-"`
	Story    capped[step] `json:"-"`
	Hints    []string     `json:"-"`
	// Dropped says that its events were gone by the time it was found.
	Dropped bool `json:"-"`
}

type step struct {
	At           spw.Time
	Device, Text string
}

func violations(sc *model.Scenario, r *result.Result, t *tape) []violation {
	all := make([]violation, len(r.Violations))
	for i, listed := range r.Violations {
		found := listed.Found
		v := violation{
			Rule: found.Rule, Device: found.Device, ID: focus(found), Devices: []int{int(found.Device)}, Chain: []wire{},
			Headline: text.Plain(found.Headline), Topics: topics(found), Number: i, At: found.At, Count: found.Count,
			Expected: listed.Tolerated, InAll: r.InAll(&listed), Hints: found.Hints, Dropped: !t.covers(found.At),
		}
		for _, end := range found.Chain {
			v.Chain = append(v.Chain, incoming(sc, end))
		}
		var story []step
		for _, s := range found.Story {
			story = append(story, step{s.At, sc.Network.Name(s.Device), s.Text})
			if len(story) <= mostSteps && !slices.Contains(v.Devices, int(s.Device)) {
				v.Devices = append(v.Devices, int(s.Device))
			}
		}
		v.Story = firstOf(story, mostSteps)
		all[i] = v
	}
	return all
}

// focus is the one identifier that a violation is about, or -1. A queue that
// overflows was filled by the others.
func focus(v check.Violation) int {
	for id := range v.IDs.All() {
		if v.Rule != model.FIFOOverflow {
			return int(id)
		}
	}
	return -1
}

func topics(v check.Violation) []narrate.Topic {
	if v.Missed.Bound != "" {
		return []narrate.Topic{narrate.Packet}
	}
	switch v.Rule {
	case model.PacketLost, model.PacketCorrupted, model.PacketMisrouted, model.PacketReordered, model.Deadlock:
		return []narrate.Topic{narrate.Packet}
	case model.FalseTick:
		return []narrate.Topic{narrate.Tick, narrate.Interrupt}
	case model.LinkStuck, model.PinProtocol:
		return []narrate.Topic{narrate.Link}
	default:
		return []narrate.Topic{narrate.Interrupt}
	}
}

// covers reports whether a time lies in a stretch. The last reaches to the end.
func (t *tape) covers(at spw.Time) bool {
	for i, s := range t.stretches {
		if s.events[0].At <= at && (at <= s.events[len(s.events)-1].At || i == len(t.stretches)-1) {
			return true
		}
	}
	return false
}
