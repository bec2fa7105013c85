package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// MostBits is the most that a VCD shows. Each takes up to 20 bytes, and an idle
// link sends as many as a busy one.
const MostBits = 100_000_000

// Window is the part of a run that a VCD shows.
type Window struct {
	Links    []model.LinkID
	From, To spw.Time // To is Never for the run's end
}

// NewWindow checks a choice of links and times. No names means every link.
func NewWindow(sc *model.Scenario, names []string, from, to spw.Time) (Window, error) {
	w := Window{From: from, To: to}
	for _, name := range names {
		links := linksNamed(&sc.Network, name)
		if links == nil {
			return w, fmt.Errorf("no link or device is named %q: give a link as \"a -- b\", or a device for all of its links", name)
		}
		w.Links = append(w.Links, links...)
	}
	for i := 0; names == nil && i < len(sc.Links); i++ {
		w.Links = append(w.Links, model.LinkID(i))
	}
	slices.Sort(w.Links)
	w.Links = slices.Compact(w.Links)
	rate := 0.0
	for _, id := range w.Links {
		for _, r := range sc.Links[id].Rates {
			rate += float64(max(r, spw.StartRate))
		}
	}
	longest := spw.Time(MostBits / max(rate, float64(spw.StartRate)) * float64(spw.Second))
	switch {
	case to <= from:
		return w, fmt.Errorf("the window from %s to %s is empty: let it end after it starts", from, to)
	case from >= sc.Duration:
		return w, fmt.Errorf("the window starts at %s, and the run ends at %s: start it earlier", from, sc.Duration)
	case min(to, sc.Duration)-from > longest:
		return w, fmt.Errorf("these links reach the limit of %d million bits in %s: choose fewer with --vcd-link, or a shorter window with --vcd-from and --vcd-to",
			MostBits/1_000_000, longest.Rough())
	}
	w.To = min(to, from.Plus(longest))
	return w, nil
}

// linksNamed is a device's links, or those between two ends in either order.
func linksNamed(n *model.Network, name string) (links []model.LinkID) {
	is := func(e spw.Endpoint, name string) bool {
		name = strings.TrimSpace(name)
		return name == n.Name(e.Device) || name == fmt.Sprintf("%s.%d", n.Name(e.Device), e.Port)
	}
	a, b, pair := strings.Cut(strings.Replace(name, " -> ", " -- ", 1), " -- ")
	for id, l := range n.Links {
		if is(l.Ends[0], a) && (!pair || is(l.Ends[1], b)) || is(l.Ends[1], a) && (!pair || is(l.Ends[0], b)) {
			links = append(links, model.LinkID(id))
		}
	}
	return links
}
