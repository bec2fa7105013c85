package conformance

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

func TestNoOutputEngineOrShortcutChangesARunWithDeadLinks(t *testing.T) {
	seeds := uint64(8)
	if nettest.Thorough() {
		seeds = 1500
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.DeadLinks(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			})
			mustRepeatEveryWay(t, nettest.Load(t, "%s", text))
		})
	}
}

// batches runs a scenario, and counts the batches of steps that it takes.
func batches(t *testing.T, text string, options run.Options) (o *outcome, n int) {
	t.Helper()
	options.Pace, options.Progress = actors.MaxPace, func(spw.Time) { n++ }
	return playWith(t, nettest.Load(t, "%s", text), options), n
}

// An end that hears nothing is in ErrorReset for 6.4 us, and in ErrorWait and
// Started for 12.8 us each. That is three moves in 32 us, and a dead link must cost no more.
func TestADeadLinkCostsOnlyItsMoves(t *testing.T) {
	const cycle, cycles = 32 * spw.Microsecond, 2000
	for _, c := range []struct {
		name, text string
		ends       int
	}{
		{"a cold spare", "network: {nodes: [a, {name: b, power: off}], links: [a -- b]}", 1},
		{"a failed peer", "network: {nodes: [a, b], links: [a -- b]}\nfaults: [{kind: fail, device: b, at: 0}]", 1},
		{"a disabled peer of Rev.1", "network: {standard: rev1, nodes: [a, {name: b, ports: {1: {start: disabled}}}], links: [a -- b]}", 1},
		{"a cut", "network: {nodes: [a, b], links: [a -- b]}\nfaults: [{kind: disconnect, link: a -- b, at: 0}]", 2},
		{"a cut of the wire to an AutoStart", "network: {nodes: [a, {name: b, ports: {1: {start: auto}}}], links: [a -- b]}\nfaults: [{kind: disconnect, link: a -> b, at: 0}]", 1},
	} {
		for _, kind := range []actors.Kind{actors.Inline, actors.Actors} {
			t.Run(fmt.Sprint(c.name, "/", kind), func(t *testing.T) {
				text, most := fmt.Sprintf("duration: %s\n%s", cycles*cycle, c.text), 3*cycles*c.ends/engine.BatchSteps+4
				computed, few := batches(t, text, run.Options{Engine: kind})
				stepped, many := batches(t, text, run.Options{Slow: port.Slow{EveryRetry: true}})
				if stepped.mustEqual("computed", computed); few > most || many <= most {
					t.Errorf("%d batches, and %d when stepped; the moves alone need %d", few, many, most)
				}
				for i, at := range computed.entered("a", spw.Started)[:cycles] {
					if want := spw.Time(i)*cycle + 19200*spw.Nanosecond; at != want {
						t.Fatalf("try %d starts at %s, not %s", i, at, want)
					}
				}
			})
		}
	}
}

// A served run may mend a link or power a device at any point of a retry.
func TestALiveEditCutsIntoADeadLinkExactly(t *testing.T) {
	const text = `
duration: 400us
network:
  nodes: [a, {name: b, link_timers: %s}]
  links: [{between: [a, b], delay: %s}]
interrupts: [{id: 1, source: a, handler: b, every: 20us}]
faults:
  - {kind: %s, at: %dus}
  - {kind: parity_error, link: a -> b, at: 399us}`
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 120 {
		timers, delay := []string{"nominal", "longest"}[i%2], []string{"0", "30ns", "2us"}[i%3]
		fault := []string{"disconnect, link: a -- b", "fail, device: b"}[i/6%2]
		struck, at := r.IntN(2)*30, 128*spw.Microsecond+spw.Time(r.IntN(320))*100*spw.Nanosecond
		edit := func(n *fabric.Network, ev result.Evidence) error {
			flip := ev.Scenario.Faults[1]
			if flip.At = at + 1; i%5 == 0 {
				ev.Summary.Fired = append(ev.Summary.Fired, 0)
				n.Inject(flip)
			}
			_, err := n.Mend(0, at+1)
			return err
		}
		play := func(options run.Options) *outcome {
			sc := nettest.Load(t, text, timers, delay, fault, struck)
			options.Pace = actors.MaxPace
			options.Drive = func(clock *engine.Clock, ev result.Evidence) error {
				return errors.Join(clock.RunTo(t.Context(), at), edit(clock.Engine.Network(), ev), clock.RunTo(t.Context(), sc.Duration))
			}
			return playWith(t, sc, options)
		}
		stepped := play(run.Options{Slow: port.Slow{EveryRetry: true}})
		if runs := stepped.entered("a", spw.Run); len(runs) == 0 || runs[len(runs)-1] < at {
			t.Errorf("case %d: the link never comes back", i)
		}
		stepped.mustEqual(fmt.Sprintf("case %d", i), play(run.Options{Engine: []actors.Kind{actors.Inline, actors.Actors}[i/12%2]}))
	}
}
