package device

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// In this ring, codes reach r3 by two ways of one length.
const network = `
duration: 200us
timing: {router_timeout: 40us, node_timeout: 60us, handler_delay: 12us, source_gap: 12us}
network:
  rate: 10Mbit/s
  routers: [r1, r2, r3, r4]
  nodes: [camera, obc]
  links: [camera -- r1, r1 -- r2, r2 -- r3, r3 -- r4, r4 -- r1, r3 -- obc]
interrupts: [{id: 3, source: camera, handler: obc, start: 40us, every: 70us}]
time_codes: {master: obc, start: 55us, every: 70us}
traffic:
  - {from: camera, to: obc, size: 20, path: [2, 2, 3], start: 30us, every: 60us}
  - {from: camera, to: obc, size: 9, path: [3, 1, 3], start: 30us, every: 60us}
  - {from: obc, to: camera, size: 12, path: [2, 2, 1], start: 30us, every: 60us}
`

func router(t *testing.T, parameters ...string) Sims {
	t.Helper()
	return Sims{All: []Sim{{"r3", simtest.Icarus.Example(t, append([]string{"HOST=router", "PORTS=3", "TIMEOUT_NS=40000", "CLOCK_NS=50"}, parameters...)...)}}}
}

type events []spw.Event

func (l *events) Observe(batch []spw.Event) { *l = append(*l, batch...) }

func play(t testing.TB, s Sims, o run.Options, scenario string) *result.Result {
	t.Helper()
	o.Pace = engine.MaxPace
	r, err := run.Run(run.WithJoiner(t.Context(), s), nettest.Load(t, "%s", scenario), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func rules(r *result.Result) (broken []string) {
	for _, v := range r.Violations {
		broken = append(broken, string(v.Rule))
	}
	return broken
}

func wantPass(t *testing.T, r *result.Result) {
	t.Helper()
	for _, v := range r.Violations {
		t.Errorf("%s: %s", v.Rule, v.Explanation)
	}
}

// hostsGot lists, in no order, what reached the hosts.
func hostsGot(all events) (got []string) {
	for _, e := range all {
		if e.Kind == spw.InterruptDelivered || e.Kind == spw.AckDelivered || e.Kind == spw.PacketReceived || e.Kind == spw.Tick {
			got = append(got, fmt.Sprint(e.Device, e.Kind, e.Code, e.Detail, e.Value, e.Origin.At))
		}
	}
	slices.Sort(got)
	return got
}

func TestARingWithTheExampleRouterDeliversWhatTheEmulatedOneDoes(t *testing.T) {
	var emulated, played events
	wantPass(t, play(t, Sims{}, run.Options{Observers: []spw.Observer{&emulated}}, network))
	wantPass(t, play(t, router(t), run.Options{Observers: []spw.Observer{&played}}, network))
	if got, want := hostsGot(played), hostsGot(emulated); !slices.Equal(got, want) || len(want) < 3+3+9+3 {
		t.Errorf("the hosts got\n%q, want\n%q", got, want)
	}
}

const faulty = network + `
faults:
  - {kind: parity_error, link: r2 -> r3, when: {code: data, nth: 7}}
  - {kind: disconnect, link: r3 -- obc, when: {code: interrupt, nth: 2}, for: 3us}
  - {kind: parity_error, link: r3 -> r4, at: 160us}
`

func TestARunHasOneDigestAndASoundCoreIsNotBlamedForFaults(t *testing.T) {
	s := router(t)
	first := play(t, s, run.Options{}, faulty)
	wantPass(t, first)
	for i, f := range first.Faults {
		if f.Fired == 0 {
			t.Errorf("fault %d never fired", i)
		}
	}
	s.window = 170 * spw.Nanosecond
	if r := play(t, s, run.Options{Engine: actors.Actors, Trace: true}, faulty); r.Digest != first.Digest {
		t.Errorf("with short windows, a trace and actors, the digest is %s, not %s", r.Digest, first.Digest)
	}
}

func TestAFaultyCoreIsBlamed(t *testing.T) {
	short := strings.Replace(network, "duration: 200us", "duration: 60us", 1)
	for fault, rule := range map[string]string{
		"FAULT=interrupt_duplicate": "duplicate_forward",
		"FAULT=interrupt_relay":     "duplicate_forward",
		"FAULT=ack_relay":           "echo",
		"FAULT=path_address":        "packet_corrupted",
		"BIT_NS=150":                "pin_protocol",
	} {
		t.Run(fault, func(t *testing.T) {
			if got := rules(play(t, router(t, fault), run.Options{}, short)); !slices.Contains(got, rule) {
				t.Errorf("it breaks %v, want %s", got, rule)
			}
		})
	}
}

func TestAPacketThatTheCoreCorruptsOrLosesIsBlamed(t *testing.T) {
	got := rules(play(t, router(t, "FAULT=cargo_intact"), run.Options{}, `
duration: 40us
network: {rate: 10Mbit/s, routers: [r3], nodes: [a, b], links: [a -- r3, r3 -- b]}
traffic:
  - {from: a, to: b, size: 600, path: [2], at: 30us}
  - {from: b, to: a, size: 4, at: 30us} # by a logical address, which the example drops
`))
	if slices.Sort(got); !slices.Equal(got, []string{"packet_corrupted", "packet_lost"}) {
		t.Errorf("it breaks %v", got)
	}
}

func TestAFailedCoreIsCutOffAndComesBack(t *testing.T) {
	var all events
	wantPass(t, play(t, router(t), run.Options{Observers: []spw.Observer{&all}}, strings.Replace(network, "70us", "75us", 1)+"faults: [{kind: fail, device: r3, at: 100us, for: 20us}]"))
	var at []spw.Time
	for _, e := range all {
		if e.Kind == spw.InterruptDelivered {
			at = append(at, e.Origin.At/spw.Microsecond)
		}
	}
	if !slices.Equal(at, []spw.Time{40, 190}) {
		t.Errorf("the raises at %d us arrived, want all but that at 115", at)
	}
}

const echo = `
duration: 150us
network:
  rate: 10Mbit/s
  nodes: [{name: tester, ports: {1: {start: auto}}}, core]
  links: [{between: [tester, core], delay: 33ns}]
traffic:
  - {from: tester, to: core, size: 70, at: 30us}
  - {from: core, to: tester, size: 70, at: 30us}
`

func TestANodeIsPlayedInBothLanguages(t *testing.T) {
	for _, simulator := range []simtest.Simulator{simtest.Icarus, simtest.GHDL} {
		t.Run(string(simulator), func(t *testing.T) {
			r := play(t, Sims{All: []Sim{{"core", simulator.Example(t)}}}, run.Options{}, echo)
			wantPass(t, r)
			for _, flow := range r.Traffic {
				if flow.Sent != 1 || flow.Received != 1 {
					t.Errorf("%+v", flow)
				}
			}
		})
	}
}

func TestWhatCannotBePlayedIsRefusedBeforeAnythingStarts(t *testing.T) {
	for want, names := range map[string][]string{"no device named": {"r9"}, "twice": {"r1", "r1"}, "both ends": {"r1", "r2"}, "master": {"obc"}} {
		var s Sims
		for _, name := range names {
			s.All = append(s.All, Sim{name, "false"})
		}
		if err := s.Check(nettest.Load(t, network)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", names, err)
		}
	}
}

func TestASimulatorThatFailsEndsTheRunWithItsOutput(t *testing.T) {
	for command, want := range map[string]string{
		"echo no licence; exit 3":                                                    "no licence",
		`printf 'spwemu_pins 1 2\n' >/dev/fd/41; cat /dev/fd/40`:                     "PORTS = 2",
		`printf 'spwemu_pins 1 3\nrubbish\n' >/dev/fd/41; echo said; cat /dev/fd/40`: "rubbish",
	} {
		_, err := run.Run(run.WithJoiner(t.Context(), Sims{All: []Sim{{"r3", command}}}), nettest.Load(t, network), run.Options{})
		if err == nil || !strings.HasPrefix(err.Error(), "r3: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", command, err)
		}
	}
}

func TestAStoppedRunGivesItsResultSoFar(t *testing.T) {
	ctx, stop := context.WithCancel(run.WithJoiner(t.Context(), router(t)))
	defer stop()
	r, err := run.Run(ctx, nettest.Load(t, "%s", strings.Replace(network, "200us", "1s", 1)), run.Options{Observers: []spw.Observer{stopper(stop)}})
	if err != nil || r.Verdict == result.Fail || r.Emulated > 1e6 {
		t.Errorf("got %+v, %v", r, err)
	}
}

type stopper func()

func (stop stopper) Observe([]spw.Event) { stop() }

func TestARouterWhoseTimeCounterAnInterruptMovesIsBlamed(t *testing.T) {
	r := play(t, router(t, "FAULT=interrupt_not_time_code"), run.Options{}, strings.Replace(network, "200us", "70us", 1))
	if !slices.Contains(rules(r), "lost_interrupt") || !slices.ContainsFunc(r.Violations, func(v result.Violation) bool {
		return strings.Contains(v.Explanation, "it did not pass on time-code 1")
	}) {
		t.Errorf("it breaks only %v", rules(r))
	}
}
