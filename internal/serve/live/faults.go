package live

import (
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// FaultState is a fault, planned or injected.
type FaultState struct {
	result.Fault
	At       spw.Nanoseconds `json:"at_ns"`
	Mendable bool            `json:"mendable"`
	By       Author          `json:"by"`
	Status   FaultStatus     `json:"status"`
	// From is when it began, and Until when it ends or ended. Each is nil if there is no such time.
	From  *spw.Nanoseconds `json:"from_ns"`
	Until *spw.Nanoseconds `json:"until_ns"`
	// One of these is its place, by the place's name in the state.
	Link   string `json:"link,omitempty"`
	Device string `json:"device,omitempty"`
}

// Author is who set a fault.
type Author string

// The authors.
const (
	ByScenario Author = "scenario"
	ByPage     Author = "page"
	ByAPI      Author = "api"
)

// FaultStatus is how far a fault has come.
type FaultStatus string

const (
	waiting FaultStatus = "waiting"
	on      FaultStatus = "on"
	over    FaultStatus = "over"
	mended  FaultStatus = "mended"
)

// faultHistory is what the scenario does not say of each fault.
type faultHistory []faultFacts

type faultFacts struct {
	by         Author
	firstFired spw.Time
	mended     bool
}

func (h *faultHistory) add(by Author) { *h = append(*h, faultFacts{by: by, firstFired: spw.Never}) }

func (h *faultHistory) Observe(events []spw.Event) {
	for i := range events {
		if e := &events[i]; e.Kind == spw.FaultFired {
			facts := &(*h)[e.Fault()]
			facts.firstFired = min(facts.firstFired, e.At)
		}
	}
}

func (s *Session) faultStates(r *result.Result, now spw.Time) []FaultState {
	all := make([]FaultState, len(s.sc.Faults))
	for i := range all {
		f, facts := &s.sc.Faults[i], s.faults[i]
		all[i] = FaultState{Fault: r.Faults[i], At: f.At.Nanoseconds(), Mendable: s.mendable(f), By: facts.by}
		all[i].date(f, facts, now)
		if f.Kind.OnWire() {
			a, _ := s.sc.Attachment(f.Wires[0])
			all[i].Link = r.Links[a.Link].Link
		} else {
			all[i].Device = s.sc.Devices[f.Device].Name
		}
	}
	return all
}

// date fills in the status and the times.
func (state *FaultState) date(f *model.Fault, facts faultFacts, now spw.Time) {
	from, until := facts.firstFired, spw.Never
	if f.When == nil && f.Spans() {
		from = f.At // noise is on before it flips a bit
	}
	switch oneBurst := f.Kind == model.Babble && !f.Reply && f.Every == 0; {
	case from > now:
		if state.Status = waiting; f.When == nil && f.For > 0 && now >= f.At.Plus(f.For) {
			state.Status = over // no symbol came while it waited
		}
		return
	case !f.Spans() || oneBurst:
		until = from
	case f.For > 0:
		until = from.Plus(f.For)
	}
	if state.From = new(from.Nanoseconds()); until != spw.Never {
		state.Until = new(until.Nanoseconds())
	}
	switch {
	case facts.mended:
		state.Status = mended
	case now < until:
		state.Status = on
	default:
		state.Status = over
	}
}
