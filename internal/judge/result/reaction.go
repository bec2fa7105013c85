package result

import (
	"fmt"
	"io"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Reaction is what became of a change that waits for a condition.
type Reaction struct {
	Device string          `json:"device"`
	When   string          `json:"when"`
	After  spw.Nanoseconds `json:"after_ns"`
	// Made is nil if it never was.
	Made *spw.Nanoseconds `json:"made_ns"`
}

// newReactions lists the scenario's reactions. It warns of those that were never
// made, but they leave the verdict alone: a recovery may not have been needed.
func (r *Result) newReactions(ev Evidence) []Reaction {
	sc, made := ev.Scenario, map[*model.Condition]*spw.Nanoseconds{}
	for _, c := range ev.Checker.Made() {
		made[c.When] = new(c.At.Nanoseconds())
	}
	all, unmade := []Reaction{}, 0
	for i := range sc.Changes {
		c := &sc.Changes[i]
		if c.When == nil {
			continue
		}
		each := Reaction{sc.Devices[c.Device].Name, sc.ConditionText(c.When), c.After.Nanoseconds(), made[c.When]}
		if all = append(all, each); each.Made == nil && !ev.CutShort {
			if unmade++; unmade <= mostRows {
				r.warn("the reaction of %s to %s was never made", each.Device, each.When)
			}
		}
	}
	if unmade > mostRows {
		r.warn("%d more reactions were never made", unmade-mostRows)
	}
	return all
}

func printReactions(w io.Writer, all []Reaction) {
	if len(all) == 0 {
		return
	}
	t := text.Table{Align: "llr"}
	t.Add("reaction of", "to", "made at")
	for _, each := range all[:min(len(all), mostRows)] {
		made := "never"
		if each.Made != nil {
			made = spw.RoughNanoseconds(*each.Made)
		}
		t.Add(each.Device, each.When, made)
	}
	fmt.Fprintln(w)
	t.Print(w)
	if len(all) > mostRows {
		fmt.Fprintf(w, "and %d more\n", len(all)-mostRows)
	}
}
