package explore

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Space is what a search is to cover. Its counts are of the runs that were made.
type Space struct {
	Depth    int             `json:"depth"`
	Duration spw.Nanoseconds `json:"duration_ns"`
	Faults   []Placed        `json:"faults"`
	// Links and Devices is where faults are placed.
	Links   []string `json:"links"`
	Devices []string `json:"devices"`

	RaceWindow spw.Nanoseconds `json:"race_window_ns"`
	Races      int64           `json:"races"`
	Reordered  int64           `json:"reordered_runs"`
	Pruned     int64           `json:"pruned"`
	DeadEnds   int64           `json:"dead_ends"`
	Estimate   int64           `json:"estimated_runs"`
	// Words says it all in sentences.
	Words []string `json:"words"`
}

// Placed is a kind of fault, what is tried of it at each place, and how often it was.
type Placed struct {
	Kind      string `json:"kind"`
	Strengths string `json:"strengths"`
	Placed    int64  `json:"placed"`
	Fired     int64  `json:"fired"`
}

func (s *search) space(sum *part, strikes *soak.Summary) Space {
	space := Space{
		Depth: s.Depth, Duration: s.sc.Duration.Nanoseconds(), Faults: []Placed{}, Links: names(strikes.Links), Devices: names(strikes.Devices),
		RaceWindow: s.sc.RaceWindow().Nanoseconds(), Races: sum.Races, Reordered: sum.Reordered, Pruned: sum.Pruned, DeadEnds: sum.DeadEnds,
	}
	for i, kind := range strikes.Kinds {
		space.Faults = append(space.Faults, Placed{kind, s.strengths.words[i], strikes.FaultsDrawn[kind], strikes.FaultsFired[kind]})
	}
	space.Words = s.describe(&space)
	return space
}

func names(targets []soak.Target) []string {
	all := []string{}
	for _, t := range targets {
		all = append(all, t.Name)
	}
	return all
}

func (s *search) describe(space *Space) (words []string) {
	say := func(format string, args ...any) { words = append(words, fmt.Sprintf(format, args...)) }
	if len(space.Faults) > 0 {
		var targets []string
		if n := len(space.Links); n > 0 {
			targets = append(targets, fmt.Sprintf("%d of %s", n, text.Count(len(s.sc.Links), "link")))
		}
		if n := len(space.Devices); n > 0 {
			targets = append(targets, fmt.Sprintf("%d of %s", n, text.Count(len(s.sc.Devices), "device")))
		}
		say("Up to %s in a run of %s, on %s, beside the scenario's own.", text.Count(s.Depth, "fault"), s.sc.Duration, strings.Join(targets, " and "))
		say("Each at every symbol but a NULL, early and late in every idle stretch, and in every state of a starting link.")
	} else {
		say("No fault in a run of %s but the scenario's own.", s.sc.Duration)
	}
	for _, f := range space.Faults {
		say("%s: %s.", f.Kind, f.Strengths)
	}
	say("Every order of codes that reach a device less than %s apart: %s, and %s with a pinned order.",
		s.sc.RaceWindow(), text.Count(space.Races, "race"), text.Count(space.Reordered, "run"))
	if space.Races > 0 {
		say("Orders are combined within a busy stretch, and with any faults up to its end; not with those of every other stretch.")
	}
	if space.Pruned > 0 {
		say("Pruned, as they provably act like others: %s.", text.Count(space.Pruned, "choice"))
	}
	if space.DeadEnds > 0 {
		say("Taken no further, after an endless loop or a crash: %s.", text.Count(space.DeadEnds, "run"))
	}
	return words
}
