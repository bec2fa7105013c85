package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// unfinished is a checker that has seen the run, but not its ports' last reports.
func (o *outcome) unfinished() (c *check.Checker, waits []spw.Event) {
	c = check.New(o.sc, timing.NewPlan(o.sc))
	for i, e := range o.events {
		if slices.Contains([]spw.EventKind{spw.InputLeftWaiting, spw.OutputLeftWaiting, spw.OutputLeftHeld, spw.BufferLeftFull}, e.Kind) {
			waits = append(waits, e)
		} else {
			c.Observe(o.events[i : i+1])
		}
	}
	return c, waits
}

func TestLossPastItsBoundIsToldInMidRun(t *testing.T) {
	c, _ := play(t, "%s", strings.Replace(hazardText(t, "redundant-ring"), "link: r1 -- r2", "link: r2 -- obc", 1)).unfinished()
	for range 2 {
		found := c.SoFar(2*spw.Millisecond, nil)
		if len(found) != 1 || found[0].Rule != model.Late || found[0].Count != 1 || !strings.HasSuffix(found[0].Story[0].Text, "disconnect on r2 -- obc") {
			t.Errorf("%+v", found)
		}
	}
	if found := c.Violations(); len(found) > 0 {
		t.Errorf("asking has changed the checker: %+v", found)
	}
}

func TestCycleOfWaitsIsToldInMidRunOnceItCannotEnd(t *testing.T) {
	o := play(t, clockwise, "", "path: [2, 2, 1]")
	c, waits := o.unfinished()
	if found := c.SoFar(101*spw.Microsecond, waits); len(found) > 0 {
		t.Errorf("packets that may still be moving are blamed: %+v", found)
	}
	found := c.SoFar(spw.Second, waits)
	if len(found) != 1 || !slices.Equal(found[0].Story, o.Violations[0].Found.Story) || len(c.Violations()) > 0 {
		t.Errorf("%+v, and the checker keeps %+v", found, c.Violations())
	}
}
