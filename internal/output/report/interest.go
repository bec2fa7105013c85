package report

import (
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// reach is how many chunks are kept on each side of something of interest.
type reach struct{ before, after int }

// The checker lists a bounded number of violations, so these bound a report.
var (
	atStart        = reach{after: 30}
	atEnd          = reach{before: 30}
	atFirstSend    = reach{1, 60} // of an interrupt, and of a packet
	atFault        = reach{2, 6}
	atViolation    = reach{1, 1}
	atFirstOfRule  = reach{8, 3}
	atFirstOfAll   = reach{60, 20}
	atStepOfAStory = reach{1, 0}
)

const (
	mostFaultsKept = 30
	mostForAWave   = 300 // further chunks, so that a first wave can cross a large network
)

// interest is what has been asked for already.
type interest struct {
	until      int // the last chunk wanted, by its number in the run
	sent       [256]bool
	struck     map[int]spw.Time // by fault, the first time
	rules      map[model.Rule]bool
	violations map[place]bool
}

type place struct {
	rule   model.Rule
	at     spw.Time
	device spw.DeviceID
}

func newInterest() interest {
	return interest{until: atStart.after, struck: map[int]spw.Time{}, rules: map[model.Rule]bool{}, violations: map[place]bool{}}
}

// noteFirst keeps the first send of its kind, or the first strike of a fault.
func (r *Recorder) noteFirst(e *spw.Event) {
	switch in := &r.interest; {
	case e.Kind != spw.FaultFired && !in.sent[e.Kind]:
		in.sent[e.Kind] = true
		r.want(r.held.Len(), reach{atFirstSend.before, atFirstSend.after + min(len(r.sc.Links)/40, mostForAWave)})
	case e.Kind == spw.FaultFired:
		if _, before := in.struck[e.Index()]; before {
			return
		}
		if in.struck[e.Index()] = e.At; len(in.struck) <= mostFaultsKept {
			r.want(r.held.Len(), atFault)
		}
	}
}

func (r *Recorder) noteViolations(found []check.Violation) {
	in := &r.interest
	for i, v := range found {
		if in.violations[place{v.Rule, v.At, v.Device}] {
			continue
		}
		in.violations[place{v.Rule, v.At, v.Device}] = true
		r.wantAt(v.At, atViolation)
		if in.rules[v.Rule] {
			continue
		}
		in.rules[v.Rule] = true
		r.wantAt(v.At, atFirstOfRule)
		if i == 0 {
			r.wantAt(v.At, atFirstOfAll)
		}
		for _, step := range v.Story[:min(len(v.Story), mostSteps)] {
			r.wantAt(step.At, atStepOfAStory)
		}
	}
}
