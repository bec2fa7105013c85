// Package conform tests a simulated core against ECSS-E-ST-50-12C Rev.1 at its
// pins. It plays the other end of each link, rightly and wrongly, and reads the
// core through package monitor. It imports sim, monitor and the outputs, and none
// of the emulator's machines.
//
// It is the emulator's inside and not for import.
package conform

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Options says what is tested.
type Options struct {
	Sim sim.Options
	// Echo says that the bench sends each port's packets back, and Router that the core is one.
	Echo, Router bool
	// Ports is how many of the adapter's are tested, from port 1. Zero is all.
	Ports int
	// Rate is that at which the core is sent to in Run. Zero is the start rate.
	Rate spw.Rate
	// InterruptTimeout is what the router's is set to. Zero is not known.
	InterruptTimeout spw.Time
	// Only and Skip choose among the checks by name.
	Only, Skip []string
	// Progress, if not nil, is told of each check as it begins.
	Progress func(share float64, name string)
}

// Run makes the checks, in one simulation. When the context ends, those that are
// left are inconclusive. An error is bad options, or a simulator that failed.
func Run(ctx context.Context, o Options) (*Result, error) {
	chosen, err := o.choose()
	if err != nil {
		return nil, err
	}
	began := time.Now()
	s, err := sim.Start(ctx, o.Sim)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	o.Ports, o.Rate = cmp.Or(o.Ports, s.Ports()), cmp.Or(o.Rate, spw.StartRate)
	switch {
	case o.Ports > s.Ports():
		return nil, fmt.Errorf("--ports is %d, but the bench's spwemu_pins has %s", o.Ports, text.Count(s.Ports(), "port"))
	case o.Router && o.Ports < 2:
		return nil, errors.New("--router needs 2 ports or more: set PORTS of the bench's spwemu_pins")
	}
	b := newBench(s, o)
	r := &Result{Format: result.Format, Ports: o.Ports, Rate: o.Rate, Checks: b.makeChecks(chosen), options: o}
	if b.err != nil && ctx.Err() == nil {
		return nil, b.err
	}
	r.Verdict, r.Simulated, r.Wall = overall(r.Checks), s.Now().Nanoseconds(), time.Since(began)
	return r, nil
}

// choose checks the options, and picks the checks that they ask for.
func (o Options) choose() ([]check, error) {
	switch {
	case o.Echo && o.Router:
		return nil, errors.New("a bench is an echo or a router: give one of --echo and --router")
	case o.Rate != 0 && (o.Rate < 2*spw.Mbps || o.Rate > spw.Gbps):
		return nil, fmt.Errorf("--rate must be from 2Mbit/s to 1000Mbit/s, not %s", o.Rate)
	case o.InterruptTimeout > 100*spw.Millisecond:
		return nil, errors.New("--interrupt-timeout may be 100ms at most, since it is simulated many times: shorten it in the bench")
	case o.InterruptTimeout != 0 && !o.Router:
		return nil, errors.New("--interrupt-timeout needs --router")
	}
	chosen := slices.Concat(linkChecks, when(o.Echo, echoChecks), when(o.Router, routerChecks))
	names := make([]string, len(chosen))
	for i, c := range chosen {
		names[i] = c.name
	}
	for _, name := range slices.Concat(o.Only, o.Skip) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("no check is named %q (some need --echo or --router): choose among %s", name, strings.Join(names, ", "))
		}
	}
	chosen = slices.DeleteFunc(chosen, func(c check) bool { return len(o.Only) > 0 && !slices.Contains(o.Only, c.name) })
	if !slices.ContainsFunc(chosen, func(c check) bool { return !slices.Contains(o.Skip, c.name) }) {
		return nil, errors.New("--skip leaves no check to make")
	}
	return chosen, nil
}

func when(asked bool, checks []check) []check {
	if asked {
		return checks
	}
	return nil
}

// makeChecks makes them stage by stage, and lists them in the order given.
func (b *bench) makeChecks(chosen []check) []Check {
	made, begun := make([]Check, len(chosen)), 0
	for _, stage := range []stage{anyTime, fillsCore, wholeRecord} {
		if stage == fillsCore && slices.ContainsFunc(chosen, func(c check) bool { return c.stage == wholeRecord }) {
			b.together(exercise)
		}
		for i, c := range chosen {
			if c.stage != stage {
				continue
			}
			if b.options.Progress != nil {
				b.options.Progress(float64(begun)/float64(len(chosen)), c.name)
			}
			begun++
			f := b.makeCheck(c)
			made[i] = Check{Name: c.name, Clause: c.clause, Verdict: f.verdict, Measured: f.measured, Explanation: cmp.Or(f.why, c.rule)}
		}
	}
	return made
}

func (b *bench) makeCheck(c check) (f finding) {
	switch {
	case slices.Contains(b.options.Skip, c.name):
		return finding{verdict: Skipped, why: "left out by --skip"}
	case c.ofRouter != nil:
		f = b.router.check(c.ofRouter)
	default:
		found := make([]finding, len(b.testers))
		b.together(func(t *tester) { found[t.port-1] = c.ofLink(t) })
		f = worst(found)
	}
	if b.err != nil {
		return unmade(errors.New("the run was stopped"))
	}
	return f
}
