package bench

import (
	"context"
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/spw"
)

// What a sweep holds still.
var (
	codeStar   = star{ports: 8, rate: 200 * spw.Mbps, depth: 32, bits: 400_000}
	packetStar = star{ports: 8, rate: 200 * spw.Mbps, depth: 32, bits: 400_000, size: 256}
)

// axis is something that a sweep can vary.
type axis struct {
	name, unit string
	values     []float64
	set        func(s *star, x float64)
}

var (
	byPorts = axis{"ports", "ports", []float64{2, 4, 8, 16, 31}, func(s *star, x float64) { s.ports = int(x) }}
	byRate  = axis{"rate", "Mbit/s", []float64{10, 50, 100, 200, 400, 1000}, func(s *star, x float64) { s.rate = spw.Rate(x) * spw.Mbps }}
	byDepth = axis{"fifo_depth", "FIFO depth", []float64{1, 2, 4, 8, 16, 32}, func(s *star, x float64) { s.depth = int(x) }}
	bySize  = axis{"size", "bytes", []float64{1, 4, 16, 64, 256, 1024, 4096}, func(s *star, x float64) { s.size = spw.Size(x) }}
	byLoad  = axis{"load", "offered %", []float64{10, 25, 50, 60, 75, 100}, func(s *star, x float64) {
		s.load, s.bits = x/100, s.bits*250/x // as many draws at every load
	}}
)

func (r *Router) plan(o Options, own *ownRouter) (tasks []task) {
	sweep := func(base star, carries string, axes ...axis) {
		base.bits *= o.effort()
		for _, a := range axes {
			i := len(r.Sweeps)
			r.Sweeps = append(r.Sweeps, Sweep{Carries: carries, Against: a.name, Unit: a.unit, Setting: base.setting(a), Points: []Point{}})
			for _, x := range thin(o, a.values...) {
				s := base
				a.set(&s, x)
				tasks = append(tasks, task{carries + " against " + a.name, func(ctx context.Context) error {
					return r.Sweeps[i].add(ctx, s, x)
				}})
			}
		}
	}
	if own != nil {
		r.Name, r.Scenario = own.Name, o.Scenario.Name
		sweep(own.star(codeStar), "codes", byLoad)
		sweep(own.star(packetStar), "packets", bySize, byLoad)
		return tasks
	}
	sweep(codeStar, "codes", byPorts, byRate, byDepth, byLoad)
	sweep(packetStar, "packets", byPorts, byRate, bySize, byLoad)
	return tasks
}

func (w *Sweep) add(ctx context.Context, s star, x float64) error {
	sc, err := resolve(s.scenario())
	if err != nil {
		return err
	}
	if s.own != nil {
		s.own.install(sc)
	}
	m, err := measureModel(ctx, sc, actors.Inline)
	// A FIFO that is too short breaks rules, and that is what its sweep shows.
	// So may any option of a user's router.
	shown := m.Result != nil && ctx.Err() == nil && (s.own != nil || s.depth < spw.StandardIDs && m.overflows > 0)
	if err != nil && !shown {
		return err
	}
	w.Points = append(w.Points, Point{
		X: x, PerSecond: m.perSecond(m.relayed + m.packets), Limit: s.limit(), Overflows: m.overflows, Latency: m.latencies(),
	})
	if s.own != nil && len(m.Violations) > 0 {
		w.Points[len(w.Points)-1].Broken = string(m.Violations[0].Rule)
	}
	return nil
}

// setting says in words all but what the axis varies.
func (s star) setting(varied axis) string {
	var words []string
	say := func(a axis, text string) {
		if a.name != varied.name {
			words = append(words, text)
		}
	}
	say(byPorts, fmt.Sprint(s.ports, " ports"))
	if s.own != nil && s.own.mixed() {
		say(byRate, s.rate.String()+" to "+s.own.fastest.String())
	} else {
		say(byRate, s.rate.String())
	}
	if s.size == 0 {
		say(byDepth, fmt.Sprint("FIFOs of ", s.depth))
		say(byLoad, "32 ids asap")
	} else {
		say(bySize, fmt.Sprintf("%d bytes", s.size))
		say(byLoad, "each node to the next asap")
	}
	switch {
	case varied.name != byLoad.name:
	case s.size == 0:
		words = append(words, "32 ids at random times, refused if busy")
	default:
		words = append(words, "each node to any other at random times")
	}
	return strings.Join(words, ", ")
}
