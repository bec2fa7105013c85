package bench

import (
	"context"
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// paperShape is a network with the paper's PLen and D, and the pairs of its
// nodes that are D links apart, since the paper's latencies are for those.
type paperShape struct {
	name, generate string
	pairs          [][2]int
}

var paperShapes = []paperShape{
	{"3x3 torus", "{shape: torus, size: 3x3}", [][2]int{{0, 4}, {1, 5}, {2, 3}, {3, 7}, {4, 8}, {5, 6}, {6, 1}, {7, 2}, {8, 0}}},
	{"tree of 7 routers", "{shape: tree, size: 7}", [][2]int{{3, 5}, {4, 6}, {5, 4}, {6, 3}}},
}

// paperRun is that network at one link rate, with the paper's own times.
type paperRun struct {
	paperShape
	rate    spw.Rate
	figures timing.Paper
}

func (p *Paper) plan(o Options) (tasks []task, err error) {
	for _, shape := range paperShapes {
		for _, rate := range []spw.Rate{400 * spw.Mbps, 10 * spw.Mbps} {
			r := paperRun{paperShape: shape, rate: rate}
			sc, err := resolve(r.network())
			if err != nil {
				return nil, err
			}
			r.figures = timing.PaperFigures(&sc.Network)
			i := len(p.Networks)
			p.Networks = append(p.Networks, PaperNetwork{
				Network: shape.name, Rate: rate, Points: []PaperPoint{},
				TIMean: r.figures.TIMean.Nanoseconds(), TIMax: r.figures.TIMax.Nanoseconds(), TH: r.figures.TH.Nanoseconds(),
			})
			// Raises for each million bit times, so that both rates see like loads.
			for _, density := range thin[float64](o, 100, 250, 500, 1000, 2000, 4000, 0) {
				tasks = append(tasks, task{"the paper's " + shape.name, func(ctx context.Context) error {
					return p.Networks[i].add(ctx, r, density*float64(rate/spw.Mbps), 5000*o.effort())
				}})
			}
		}
	}
	return tasks, nil
}

func (r paperRun) network() string {
	return fmt.Sprintf("network: {rate: %s, router_delay: 200ns, generate: %s}\n", r.rate, r.generate)
}

// scenario lasts long enough for about so many raises to be offered.
func (r paperRun) scenario(offered, raises float64) string {
	f := r.figures
	lasts := spw.Time(raises/spw.StandardIDs) * 2 * (f.TH + f.TIMean)
	if offered > 0 {
		lasts = max(lasts, spw.Time(raises/offered*float64(spw.Second)))
	}
	var b strings.Builder
	fmt.Fprintf(&b, "duration: %s\n%s", start+lasts, r.network())
	fmt.Fprintf(&b, "timing: {handler_delay: %s, source_gap: %[1]s, router_timeout: %s, node_timeout: %s}\ninterrupts:\n", f.TH, f.TR, f.TN)
	for id := range spw.StandardIDs {
		pair := r.pairs[id%len(r.pairs)]
		fmt.Fprintf(&b, "- {id: %d, source: n%d, handler: n%d, %s}\n", id, pair[0], pair[1], poisson(offered/spw.StandardIDs))
	}
	return b.String()
}

func (n *PaperNetwork) add(ctx context.Context, r paperRun, offered, raises float64) error {
	m, err := measure(ctx, r.scenario(offered, raises), actors.Inline)
	if err != nil {
		return err
	}
	point := PaperPoint{Offered: offered, Sent: m.perSecond(m.raises), Latency: m.latencies()}
	for _, link := range m.Links {
		for _, load := range link.Load {
			load *= m.Emulated / m.span() // the wires were idle until the start
			point.MeanLoad += load / float64(2*len(m.Links))
			point.MaxLoad = max(point.MaxLoad, load)
		}
	}
	n.Points = append(n.Points, point)
	return nil
}
