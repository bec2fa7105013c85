package check

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/check/interrupt"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// The devices of a feed. The router has the source on port 1 and the handler on port 2.
const (
	feedRouter spw.DeviceID = iota
	feedSource
	feedHandler
)

const feedNetwork = `
network: {routers: [r], nodes: [source, handler], links: [source -- r, r -- handler]}
interrupts: [{id: 3, source: source, handler: handler}]
`

// feed writes a checker's events by hand, so that it can be shown what no sound
// machine would do.
type feed struct {
	*Checker
	now    spw.Time
	origin spw.Origin
	events []spw.Event
}

// newFeed starts with every link in Run.
func newFeed(t testing.TB, scenario string) *feed {
	sc := nettest.Load(t, "%s", scenario)
	f := &feed{Checker: New(sc, timing.NewPlan(sc))}
	for _, link := range sc.Links {
		for _, end := range link.Ends {
			f.enter(end.Device, end.Port, spw.Run)
		}
	}
	f.now = spw.Millisecond
	return f
}

func (f *feed) add(e spw.Event) {
	f.now += 100 * spw.Nanosecond
	e.At = f.now
	f.events = append(f.events, e)
}

func (f *feed) enter(d spw.DeviceID, port spw.PortNumber, state spw.LinkState) {
	f.add(spw.Event{Kind: spw.LinkStateEntered, Device: d, Port: port, Detail: uint8(state)})
}

func (f *feed) code(kind spw.EventKind, d spw.DeviceID, port spw.PortNumber, code spw.Code) {
	f.add(spw.Event{Kind: kind, Device: d, Port: port, Code: code, Origin: f.origin})
}

func (f *feed) raise() {
	f.origin = spw.NewOrigin(f.now+100*spw.Nanosecond, feedSource, spw.Genuine)
	f.code(spw.InterruptSent, feedSource, 0, spw.InterruptCode(3))
}

func (f *feed) relay(code spw.Code, from, to spw.PortNumber) {
	kind := spw.ISRSet
	if code.Kind() == spw.Ack {
		kind = spw.ISRCleared
	}
	f.add(spw.Event{Kind: kind, Device: feedRouter, Port: from, Code: code, Origin: f.origin, Value: int64(spw.PortSet(0).With(to))})
}

func (f *feed) deliver() { f.code(spw.InterruptDelivered, feedHandler, 1, spw.InterruptCode(3)) }
func (f *feed) confirm() { f.code(spw.AckDelivered, feedSource, 1, spw.AckCode(3)) }

func (f *feed) timeOut() {
	f.add(spw.Event{Kind: spw.ISRTimeout, Device: feedSource, Code: spw.InterruptCode(3), Detail: 1})
}

// round is one raise as it should go.
func (f *feed) round() {
	f.raise()
	f.relay(spw.InterruptCode(3), 1, 2)
	f.deliver()
	f.now += 5 * spw.Microsecond
	f.origin = f.origin.AnsweredBy(feedHandler)
	f.code(spw.AckSent, feedHandler, 0, spw.AckCode(3))
	f.relay(spw.AckCode(3), 2, 1)
	f.confirm()
	f.now += 5 * spw.Microsecond
}

func (f *feed) flush() {
	f.Observe(f.events)
	f.events = f.events[:0]
}

// judge ends the run long after its last event, and names the rules that it broke.
func (f *feed) judge() string {
	f.flush()
	f.Finish(f.now + spw.Second)
	var rules []string
	for _, v := range f.Violations() {
		rules = append(rules, string(v.Rule))
	}
	return strings.Join(rules, " ")
}

// brokenRuns has, for each rule of interrupts, links and time, events that break it and no other.
var brokenRuns = map[model.Rule]func(f *feed){
	model.DuplicateDelivery: func(f *feed) { f.raise(); f.deliver(); f.deliver(); f.confirm() },
	model.FalseInterrupt:    func(f *feed) { f.origin = spw.NewOrigin(f.now, feedSource, spw.Babbled); f.deliver() },
	model.FalseAck:          func(f *feed) { f.confirm() },
	model.NoOutcome:         func(f *feed) { f.raise(); f.deliver() },
	model.LostInterrupt:     func(f *feed) { f.raise(); f.timeOut() },
	model.Late:              func(f *feed) { f.raise(); f.now += spw.Microsecond; f.deliver(); f.confirm() },
	model.EndlessLoop:       func(f *feed) { f.goRound(interrupt.EndlessLaps); f.relay(spw.InterruptCode(3), 1, 2) },
	model.DuplicateForward:  func(f *feed) { f.relay(spw.AckCode(3), 2, 1) },
	model.Echo:              func(f *feed) { f.raise(); f.relay(spw.InterruptCode(3), 1, 1); f.deliver(); f.confirm() },
	model.FIFOOverflow:      func(f *feed) { f.code(spw.FIFOOverflow, feedRouter, 2, spw.AckCode(3)) },
	model.StuckISR:          func(f *feed) { f.code(spw.ISRLeftSet, feedRouter, 0, spw.InterruptCode(3)) },
	model.LinkStuck:         func(f *feed) { f.enter(feedRouter, 2, spw.ErrorReset) },
	model.PinProtocol:       func(f *feed) { f.AtPins(Breach{By: spw.Endpoint{Device: feedRouter, Port: 1}}) },
	model.FalseTick:         func(f *feed) { f.code(spw.Tick, feedHandler, 1, spw.InterruptCode(3)) },
}

func TestEachRuleOfInterruptsCanFire(t *testing.T) {
	const scenario = feedNetwork + "expect: {interrupts: [{id: 3, max_latency: 1us}]}"
	sound := newFeed(t, scenario)
	if sound.round(); sound.judge() != "" {
		t.Fatalf("a sound round breaks %+v", sound.Violations())
	}
	for _, rule := range model.Rules() {
		if strings.HasPrefix(string(rule), "packet_") || rule == model.Deadlock {
			continue
		}
		t.Run(string(rule), func(t *testing.T) {
			f := newFeed(t, scenario)
			f.round()
			brokenRuns[rule](f)
			if got := f.judge(); got != string(rule) {
				t.Fatalf("the rules broken are %q", got)
			}
			if v := f.Violations()[0]; v.Headline == "" || len(v.Story) == 0 {
				t.Errorf("it has no story: %+v", v)
			}
		})
	}
}

func TestLossIsExcusedOnlyByTheLinkThatFailed(t *testing.T) {
	for port, want := range map[spw.PortNumber]string{2: "", 3: "lost_interrupt"} {
		f := newFeed(t, strings.Replace(feedNetwork, "handler], links: [source -- r, r -- handler", "handler, other], links: [source -- r, r -- handler, r -- other", 1))
		f.raise()
		f.enter(feedRouter, port, spw.ErrorReset)
		f.enter(feedRouter, port, spw.Run)
		f.timeOut()
		if got := f.judge(); got != want || f.Tallies()[0].Lost != 1 {
			t.Errorf("with port %d down: rules %q and %d lost, want %q and 1", port, got, f.Tallies()[0].Lost, want)
		}
	}
}

// One of the handler's two ISRs could not acknowledge, so its bit still blocks the next raise.
func TestBitLeftInOneOfSeveralISRsExplainsALoss(t *testing.T) {
	f := newFeed(t, strings.NewReplacer("handler], links: [", "{name: handler, isr: per_link}], links: [", "r -- handler", "r -- handler, r -- handler").Replace(feedNetwork))
	f.raise()
	f.code(spw.ISRSet, feedHandler, 1, spw.InterruptCode(3))
	f.code(spw.ISRSet, feedHandler, 2, spw.InterruptCode(3))
	f.deliver()
	f.enter(feedHandler, 2, spw.ErrorReset)
	f.code(spw.ISRCleared, feedHandler, 0, spw.AckCode(3))
	f.confirm()
	f.enter(feedHandler, 2, spw.Run)
	f.now += 10 * spw.Microsecond
	f.raise()
	f.timeOut()
	if got := f.judge(); got != "" || f.Tallies()[0].Lost != 1 {
		t.Errorf("rules %q and %d lost, want none and 1", got, f.Tallies()[0].Lost)
	}
}

func TestStuckLinkBlamesOnlyALongCable(t *testing.T) {
	for delay, want := range map[string]string{"5.4us": "[]", "5.5us": "may not start again", "11.9us": "unlikely ever to start"} {
		f := newFeed(t, strings.Replace(feedNetwork, "{routers", "{delay: "+delay+", routers", 1))
		brokenRuns[model.LinkStuck](f)
		f.judge()
		if hints := fmt.Sprint(f.Violations()[0].Hints); !strings.Contains(hints, want) {
			t.Errorf("with a delay of %s the hints are %s, want %q", delay, hints, want)
		}
	}
}

func TestSoundRoundsAllocateNothing(t *testing.T) {
	f := newFeed(t, feedNetwork)
	rounds := func() {
		for range 1000 {
			f.round()
			f.flush()
		}
	}
	if n := testing.AllocsPerRun(3, rounds); n != 0 || f.judge() != "" || f.Tallies()[0].Acknowledged != 4000 {
		t.Errorf("%v allocations in 1000 rounds; %+v", n, f.Violations())
	}
}

func (f *feed) goRound(routers int) {
	for range routers {
		f.origin = f.origin.Onward()
	}
}

func TestFaultThatIsAddedInMidRunIsTold(t *testing.T) {
	f := newFeed(t, feedNetwork+"expect: {interrupts: [{id: 3, max_lost: 0}]}")
	f.net.Faults = append(f.net.Faults, model.Fault{Kind: model.Disconnect, Wires: f.net.Links[1].Ends[:]})
	f.add(spw.Event{Kind: spw.FaultFired, Device: feedHandler, Port: 1})
	f.now += spw.Millisecond
	f.raise()
	f.timeOut()
	if got := f.judge(); got != "late" || f.Violations()[0].Story[0].Kind != spw.FaultFired {
		t.Errorf("%+v", f.Violations())
	}
}

// A stopped run is judged as far as its last event, which a trace must not move.
func TestEventsOfATraceEndNoWave(t *testing.T) {
	for kind, want := range map[spw.EventKind]int64{spw.SymbolSent: 0, spw.TimeCodeSent: 1} {
		f := newFeed(t, feedNetwork)
		f.raise()
		f.now += spw.Millisecond
		f.add(spw.Event{Kind: kind})
		if f.flush(); f.Tallies()[0].Lost != want {
			t.Errorf("after an event of kind %d, %d are lost", kind, f.Tallies()[0].Lost)
		}
	}
}
