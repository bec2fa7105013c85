package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
	"github.com/spwemu/spwemu/scenarios"
)

func eachScheme(t *testing.T, test func(t *testing.T, scheme signalling.Scheme)) {
	for _, scheme := range signalling.Schemes() {
		t.Run(scheme.String(), func(t *testing.T) { test(t, scheme) })
	}
}

// mustKeepItsBound wants every identifier delivered, and none lost or late.
func (o *outcome) mustKeepItsBound() {
	o.t.Helper()
	plan := timing.NewPlan(o.sc)
	for _, in := range o.mustPass().Interrupts {
		if bound := plan.LatencyOf(in.ID).Nanoseconds(); in.Delivered == 0 || in.Lost > 0 || in.Latency.Max > bound {
			o.t.Fatalf("interrupt %d: %d delivered, %d lost, up to %v ns against a bound of %v", in.ID, in.Delivered, in.Lost, in.Latency.Max, bound)
		}
	}
}

func TestEachSchemeDeliversEveryIDOnALoadedTorus(t *testing.T) {
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		var text strings.Builder
		fmt.Fprintf(&text, "signalling: %s\nduration: 400us\nnetwork: {generate: {shape: torus, size: 3x3}}\n", scheme)
		text.WriteString("time_codes: {master: n4, every: 7us}\ntraffic:\n")
		for n := range 9 {
			fmt.Fprintf(&text, "- {from: n%d, to: n%d, size: 200, every: asap, start: 30us}\n", n, (n+4)%9)
		}
		text.WriteString("interrupts:\n")
		for id := range scheme.Traits().IDs {
			fmt.Fprintf(&text, "- {id: %d, source: n%d, handler: n%d, every: asap}\n", id, id%9, (id+4)%9)
		}
		o := play(t, "%s", text.String())
		o.mustKeepItsBound()
		if len(o.Interrupts) != scheme.Traits().IDs || o.Traffic[0].Received < 3 {
			t.Errorf("%d identifiers, beside %d packets of the first flow", len(o.Interrupts), o.Traffic[0].Received)
		}
	})
}

// All identifiers at once down one way, where a slow wire may carry the codes or their credit.
func TestEachSchemeKeepsItsBoundAtAnyRates(t *testing.T) {
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		for _, rates := range []string{"2Mbit/s", "[2Mbit/s, 1Gbit/s]", "[1Gbit/s, 2Mbit/s]", "1Gbit/s"} {
			half := scheme.Traits().IDs / 2
			play(t, `{signalling: %s, duration: 200us, time_codes: {master: a, every: 30us},
network: {rate: 1Gbit/s, routers: [r1, r2], nodes: [a, b], links: [a -- r1, {between: [r1, r2], rate: %s, delay: 2us}, r2 -- b]},
interrupts: [{id: 0-%d, source: a, handler: b, at: 100us}, {id: %d-%d, source: b, handler: a, at: 100us}]}`,
				scheme, rates, half+half/2-1, half+half/2, 2*half-1).mustKeepItsBound()
		}
	})
}

// crossing has two sources whose interrupts meet in a router, and a handler of every identifier.
const crossing = `
signalling: %s
duration: 300us
network: {routers: r, nodes: [a, b, h], links: [a -- r, b -- r, r -- h]}
interrupts:
  - {id: 0-%d, source: b, handler: h}
  - {id: [18, 29], source: a, at: 100us}
  - {id: 7, source: b, at: %s}
%s`

// wrongIDs counts the deliveries of identifiers that nobody raised in crossing.
func (o *outcome) wrongIDs() (wrong int) {
	for _, e := range o.at("h", spw.InterruptDelivered) {
		if !slices.Contains([]spw.ID{7, 18, 29}, e.Code.ID()) {
			wrong++
		}
	}
	return wrong
}

func TestACutOrCrossedCodeNeverGivesAWrongID(t *testing.T) {
	const bit, raise = 10 * spw.Nanosecond, 100 * spw.Microsecond
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		frame := scheme.Frame(spw.InterruptCode(18))
		if len(frame) == 1 {
			return
		}
		last, cutAfter, tickAfter := scheme.Traits().IDs-1, map[int]bool{}, map[int]bool{}
		for at := raise; at < raise+spw.Time(scheme.Bits(spw.InterruptCode(18))+12)*bit; at += 4 * bit {
			cut := playWith(t, nettest.Load(t, crossing, scheme, last, at,
				fmt.Sprintf("faults: [{kind: disconnect, link: a -> r, at: %s, for: 2us}]", at)), run.Options{Trace: true}).mustPass()
			ticked := playWith(t, nettest.Load(t, crossing, scheme, last, at,
				fmt.Sprintf("time_codes: {master: a, at: %s}", at)), run.Options{Trace: true}).mustPass()
			if cut.wrongIDs()+ticked.wrongIDs() > 0 || len(ticked.at("h", spw.InterruptDelivered)) != 3 || len(ticked.at("h", spw.Tick)) != 1 {
				t.Fatalf("at %s: the handler got %v with a cut, and %v with a time-code", at, cut.at("h", spw.InterruptDelivered), ticked.at("h", spw.InterruptDelivered))
			}
			cutAfter[cut.partsSent(func(e spw.Event) bool { return e.At+spw.Time(e.Symbol().Bits())*bit > at })] = true
			tickAfter[ticked.partsSent(func(e spw.Event) bool { return e.Code == 1 && e.Symbol().Kind == spw.Broadcast })] = true
		}
		for parts := 1; parts < len(frame); parts++ {
			if !cutAfter[parts] || !tickAfter[parts] {
				t.Errorf("after part %d, a cut fell: %v, and a time-code came: %v", parts, cutAfter[parts], tickAfter[parts])
			}
		}
	})
}

// partsSent counts the symbols that a sends from its raise, until one of some sort.
func (o *outcome) partsSent(stop func(spw.Event) bool) (parts int) {
	for _, e := range o.at("a", spw.SymbolSent) {
		if e.At >= 100*spw.Microsecond {
			if stop(e) {
				break
			}
			parts++
		}
	}
	return parts
}

// Two raises in one instant share an origin, so half of each makes a code that
// looks genuine. Four flips hide the inner halves.
func TestTheCheckerSeesACodeMadeOfTwoTrueHalves(t *testing.T) {
	o := play(t, `{signalling: back_to_back, network: {nodes: [a, h], links: [a -- h]},
interrupts: [{id: 0-255, handler: h}, {id: [0x41, 0x52], source: a, at: 100us}],
faults: [{kind: bit_flip, link: a -> h, when: {code: interrupt}, bits: [27, 28, 41, 42]}]}`)
	got := o.at("h", spw.InterruptDelivered)
	if len(got) != 1 || got[0].Code.ID() != 0x42 || !o.broke(model.FalseInterrupt) {
		t.Errorf("the handler got %v, and the violations are %v", got, o.Violations)
	}
}

func TestTheCheckerSeesEveryWrongIDThatDamageMakes(t *testing.T) {
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		wrong := 0
		for first := range scheme.Bits(spw.InterruptCode(18)) {
			o := play(t, crossing, scheme, scheme.Traits().IDs-1, "100us",
				fmt.Sprintf("faults: [{kind: bit_flip, link: r -> h, when: {code: interrupt, id: 18}, bits: [%d, %d]}]", first, first+1))
			if wrong += o.wrongIDs(); o.wrongIDs() > 0 && !o.broke(model.FalseInterrupt) {
				t.Errorf("bits %d and %d give a wrong identifier that the checker misses", first, first+1)
			}
		}
		if guarded := scheme == signalling.Packet; (wrong == 0) != guarded {
			t.Errorf("%d wrong identifiers; only the scheme with a CRC should have none", wrong)
		}
	})
}

// Report 3.2.3.3: "Flow Control in the Virtual Networks may also result in link blockage".
func TestOnlyTheVirtualChannelWaitsForAStalledHost(t *testing.T) {
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		o := play(t, `{signalling: %s, network: {generate: {shape: star, size: 2}}, timing: {node_timeout: 5ms, router_timeout: 4ms},
interrupts: [{id: 0-29, source: n0, handler: n1, at: 100us}], faults: [{kind: stall, device: n1, at: 50us, for: 500us}]}`, scheme).mustPass()
		got := o.at("n1", spw.InterruptDelivered)
		if len(got) != 30 || (got[0].At >= 550*spw.Microsecond) != (scheme == signalling.Virtual) {
			t.Errorf("%d deliveries: %v", len(got), got)
		}
	})
}

// Report 3.2.3.1: no ISR in a router, and no copy off the tree, even round a ring.
func TestRoutedSchemesKeepToTheirTree(t *testing.T) {
	for _, scheme := range []signalling.Scheme{signalling.Multicast, signalling.Virtual} {
		o := play(t, `{signalling: %s, network: {generate: {shape: ring, size: 8}},
interrupts: [{id: 1, source: n0, handler: [n1, n2], at: 100us}, {id: 2, mode: unack, source: [n4, n6], handler: n5, at: 100us}]}`, scheme).mustPass()
		var routers []string
		for _, e := range o.at("", spw.CodeRelayed) {
			if e.Code == spw.InterruptCode(1) {
				routers = append(routers, o.sc.Network.Name(e.Device))
			}
		}
		if fmt.Sprint(routers) != "[r0 r1 r2]" || len(o.at("r1", spw.ISRSet)) > 0 || o.Interrupts[0].Delivered != 2 || o.Interrupts[1].Delivered != 1 {
			t.Errorf("%s: interrupt 1 passes %v; %+v", scheme, routers, o.Interrupts)
		}
	}
}

func TestEverySchemeGivesOneDigestOnEveryEngineAndTwin(t *testing.T) {
	each := uint64(1)
	if nettest.Thorough() {
		each = 60
	}
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		for i := range each {
			doc, err := scenarios.Parse("random", []byte(nettest.Scenario(100*uint64(scheme)+i)))
			if err != nil {
				t.Fatal(err)
			}
			doc.Signalling = scheme
			for j := range doc.Interrupts {
				if in := &doc.Interrupts[j]; scheme.Traits().NoAcks {
					in.Mode, in.SoftwareAck = nil, nil
				}
			}
			sc, err := doc.Resolve()
			if err != nil {
				t.Fatal(err)
			}
			want := playWith(t, sc, run.Options{})
			want.mustRepeat(fmt.Sprint(i, " on actors"), run.Options{Engine: actors.Actors, Trace: true})
			if want.Timing.NodeTimeout < 1e6 || nettest.Thorough() { // settling for milliseconds is slow bit by bit
				want.mustRepeat(fmt.Sprint(i, " with no shortcut"), run.Options{Slow: port.Slow{EveryNULL: true, EveryBit: true}})
			}
		}
	})
}

func TestAColdSpareHandlerIsOnTheTree(t *testing.T) {
	o := play(t, `{signalling: multicast, network: {routers: r, nodes: [a, b, {name: c, power: off}], links: [a -- r, b -- r, c -- r]},
interrupts: [{id: 1, source: a, handler: [b, c], every: 100us}],
changes: [{at: 250us, device: b, set: {power: off}}, {at: 250us, device: c, set: {power: on}}]}`).mustPass()
	if b, c := len(o.at("b", spw.InterruptDelivered)), len(o.at("c", spw.InterruptDelivered)); b != 2 || c != 7 {
		t.Errorf("b got %d and c got %d, of 2 raises before the change and 7 after", b, c)
	}
}
