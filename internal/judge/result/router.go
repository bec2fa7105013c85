package result

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Router is the total of the flows' packets that went through one router.
type Router struct {
	Router     string   `json:"router"`
	Packets    int64    `json:"packets"`
	Bytes      spw.Size `json:"bytes"`
	Throughput float64  `json:"throughput_bps"`
}

func (r *Result) addRouters(ev Evidence) {
	for d, through := range ev.Checker.Routers() {
		if device := &ev.Scenario.Devices[d]; device.Router {
			r.Routers = append(r.Routers, Router{device.Name, through.Packets, through.Bytes, 8 * float64(through.Bytes) / max(1, ev.end()).Seconds()})
		}
	}
}

// printRouters gives the totals of the routers that passed the most.
func (r *Result) printRouters(w io.Writer) {
	used := slices.DeleteFunc(slices.Clone(r.Routers), func(each Router) bool { return each.Packets == 0 })
	slices.SortStableFunc(used, func(a, b Router) int { return cmp.Compare(b.Bytes, a.Bytes) })
	for _, each := range used[:min(len(used), mostNames)] {
		fmt.Fprintf(w, "through %s: %s, %d bytes, %.2f Mbit/s\n", text.Plain(each.Router), text.Count(each.Packets, "packet"), each.Bytes, each.Throughput/float64(spw.Mbps))
	}
	if more := len(used) - mostNames; more > 0 {
		fmt.Fprintf(w, "and no more through each of %s\n", text.Count(more, "other router"))
	}
}
