package explore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Each function here finds choices whose runs, and all that descend from them,
// are made elsewhere in the tree. Options.Unpruned is their twin.

// strikesSilence reports whether a fault of a wire finds it silent.
//
// A flip waits for the next symbol. That is a starting link's first NULL, which
// has the same flip as a choice of its own, whatever comes between.
//
// A brief cut that is over before the wire's next bit touches nothing, and no
// later fault brings that bit sooner, since a restart takes longer than the cut.
// So the machines do as in the parent's run, and the checker can only excuse
// more.
//
// Either is kept if its busy stretch has orders, since a fault there lets the
// choices of later stretches follow them.
func strikesSilence(n *node, v *survey, s *strength, w *wire, at spw.Time) bool {
	end := at + s.For
	if !s.Kind.OnWire() || s.For > brief || !w.silent(at, end) || s.both && !w.reverse.silent(at, end) {
		return false
	}
	rests := v.restsAt(end + brief)
	return !n.ordersAlone && !slices.ContainsFunc(v.races, func(r race) bool { return at <= r[0].At && r[0].At <= rests })
}

func (w *wire) silent(from, to spw.Time) bool {
	return slices.ContainsFunc(w.silences, func(s span) bool { return s.from <= from && to < s.until })
}

// changesNothing reports whether a race is of copies that the ISR ignores.
//
// Its device recorded nothing from the first code to the last, so each found its
// bit as it would leave it. In any order each finds the same, by the last arrival.
// That does not hold for a time-code, which sets the counter with no event.
func changesNothing(v *survey, r race) bool {
	acted := v.acted[r.device()]
	i, _ := slices.BinarySearch(acted, r[0].At)
	return len(acted) <= mostNoted && (i == len(acted) || acted[i] > r[len(r)-1].At) && plain(v.sc, r.device()) &&
		!slices.ContainsFunc(r, func(a fabric.Arrival) bool { return a.Code.Kind() == spw.TimeCode })
}

// takenAsTheyCame reports whether the order of arrival is the parent's own.
//
// To pin it holds no code back. It differs only where a device has a choice at
// one instant: an arbiter between kinds of code or over room in its FIFO, and
// any device between a second code and work of its own.
func takenAsTheyCame(v *survey, r race) bool {
	for i := 1; i < len(r); i++ {
		if r[i].At == r[i-1].At && r[i].Code != r[i-1].Code {
			return false
		}
	}
	depth := v.sc.Devices[r.device()].Options.Service.Depth
	return plain(v.sc, r.device()) && (depth == 0 || len(r) <= depth)
}

// plain reports whether a device, all through the run, takes codes first come,
// first served, tells them from time-codes, and has no quirk.
func plain(sc *model.Scenario, id spw.DeviceID) bool {
	o := &sc.Devices[id].Options
	return o.Quirks == config.Quirks{} && o.Service.Order == config.FIFO && o.Support != config.Legacy &&
		!slices.ContainsFunc(sc.Changes, func(c model.Change) bool { return c.Device == id })
}
