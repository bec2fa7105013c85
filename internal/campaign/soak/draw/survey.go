package draw

import (
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// moment is a place and a time at which a fault matters.
type moment struct {
	at     spw.Time
	end    spw.Endpoint // the wire's receiving end; port 0 where no wire is concerned
	symbol *model.Trigger
	code   spw.Code
	expiry spw.Time // of the timer of this code's ISR bit, were nothing to stop it
}

// occasion is a sort of moment. Each is aimed at as often as the others, however
// rare it is in the run.
type occasion uint8

const (
	interruptArrives occasion = iota
	ackArrives
	copyArrives
	timeCodeArrives
	packetArrives
	linkStarts
	timerExpires
	occasions
)

// sampleSize is how many moments of each occasion a survey keeps.
const sampleSize = 4096

// Survey watches a run without drawn faults, and keeps a fair sample of its moments.
type Survey struct {
	// Spared is the devices that no fault of a device may strike.
	Spared []spw.DeviceID

	sc      *model.Scenario
	plan    *timing.Plan
	bounds  bounds
	random  *rand.Rand
	cameUp  map[spw.Endpoint]bool
	seen    [occasions]int
	moments [occasions][]moment
}

// NewSurvey makes the observer of that run, which must be traced.
func NewSurvey(sc *model.Scenario, plan *timing.Plan) *Survey {
	return &Survey{sc: sc, plan: plan, bounds: newBounds(sc), random: sc.Seed.Stream("survey"), cameUp: map[spw.Endpoint]bool{}}
}

// Observe samples a batch of events.
func (s *Survey) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		m := moment{at: e.At, end: e.Endpoint(), code: e.Code}
		switch e.Kind {
		case spw.ISRSet:
			times := s.plan.Table(e.Device, s.sc.Devices[e.Device].Options.Timing)
			m.expiry = e.At.Plus(times[e.Code.ID()].Timeout)
			s.keepSymbol(interruptArrives, m, model.InterruptClass)
		case spw.ISRCleared:
			s.keepSymbol(ackArrives, m, model.AckClass)
		case spw.CodeIgnored, spw.CodeRelayed: // a copy that came round a loop, or a router without an ISR
			if e.Code.Kind() == spw.Ack {
				s.keepSymbol(copyArrives, m, model.AckClass)
			} else {
				s.keepSymbol(copyArrives, m, model.InterruptClass)
			}
		case spw.Tick:
			s.keepSymbol(timeCodeArrives, m, model.TimeCodeClass)
		case spw.PacketSwitched, spw.PacketReceived:
			s.keepSymbol(packetArrives, m, model.DataClass)
		case spw.ISRTimeout, spw.AckSent:
			s.keep(timerExpires, m)
		case spw.LinkStateEntered:
			if e.State() == spw.Run {
				s.cameUp[m.end] = true
			}
			if e.State() >= spw.Started {
				s.keep(linkStarts, m)
			}
		}
	}
}

func (s *Survey) keepSymbol(o occasion, m moment, class model.SymbolClass) {
	if m.end.Port == 0 {
		return // it came by no wire
	}
	m.symbol = &model.Trigger{Code: class, IDs: spw.AllIDs, Nth: 1}
	if class == model.InterruptClass || class == model.AckClass {
		m.symbol.IDs = only(m.code.ID())
	}
	s.keep(o, m)
}

// keep is reservoir sampling.
func (s *Survey) keep(o occasion, m moment) {
	if m.at >= s.sc.Duration || !s.bounds.concern(m.end) {
		return
	}
	if s.seen[o]++; s.seen[o] <= sampleSize {
		s.moments[o] = append(s.moments[o], m)
	} else if i := s.random.IntN(s.seen[o]); i < sampleSize {
		s.moments[o][i] = m
	}
}

func only(id spw.ID) (ids spw.IDSet) { return ids.With(id) }
