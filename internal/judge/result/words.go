package result

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// mostNames is how many names a line of the summary lists.
const mostNames = 4

// way is "source -> handler" for an identifier.
func way(sc *model.Scenario, id spw.ID) string {
	for _, in := range sc.Interrupts {
		if in.ID != id {
			continue
		}
		sources := make([]spw.DeviceID, len(in.Sources))
		for i, s := range in.Sources {
			sources[i] = s.Node
		}
		way := nodeList(sc, sources) + " -> " + nodeList(sc, in.Handlers)
		if in.Unack {
			way += " (unack)"
		}
		return way
	}
	return "not declared"
}

func nodeList(sc *model.Scenario, nodes []spw.DeviceID) string {
	if len(nodes) == 0 {
		return "nobody"
	}
	if len(nodes) > mostNames/2 {
		return text.Count(len(nodes), "node")
	}
	names := make([]string, len(nodes))
	for i, d := range nodes {
		names[i] = sc.Devices[d].Name
	}
	return strings.Join(names, ", ")
}

// when is a fault's time as its scenario gives it.
func when(f *model.Fault) string {
	words := "at " + f.At.String()
	if f.When != nil {
		if words = "on " + awaited(f.When); f.At > 0 {
			words += " from " + f.At.String()
		}
	}
	switch {
	case f.For > 0:
		return words + ", for " + f.For.String()
	case f.Kind.Lasts() && (f.Kind != model.Babble || f.Reply || f.Every > 0):
		return words + ", for good"
	default:
		return words
	}
}

// awaited is the symbol that a trigger waits for: "the 2nd ack 3".
func awaited(t *model.Trigger) string {
	suffix := "th"
	if last := t.Nth % 10; last >= 1 && last <= 3 && t.Nth/10%10 != 1 {
		suffix = [...]string{"st", "nd", "rd"}[last-1]
	}
	words := fmt.Sprintf("the %d%s %s", t.Nth, suffix, t.Code)
	if t.IDs.Len() == 1 {
		for id := range t.IDs.All() {
			words += fmt.Sprintf(" %d", id)
		}
	}
	return words
}
