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

// changesNothing reports whether a race at a plain device is of copies that its
// ISR ignores. The device recorded nothing from the first code to the last, so
// each found its bit as it would leave it. In any order each finds the same, and
// by the time of the last.
func changesNothing(v *survey, r race) bool {
	acted := v.acted[r.device()]
	i, _ := slices.BinarySearch(acted, r[0].At)
	return len(acted) <= mostNoted && (i == len(acted) || acted[i] > r[len(r)-1].At)
}

// takenAsTheyCame reports whether, at a plain device, the order of arrival is the
// parent's own. To pin it holds no code back. It differs only where the device has
// a choice within one instant: a router between two kinds of code or over the room
// in its FIFO, and a node between a second code and what its host does about the first.
func takenAsTheyCame(device *model.Device, r race) bool {
	for i := 1; i < len(r); i++ {
		if r[i].At == r[i-1].At && (!device.Router || r[i].Code.Kind() != r[i-1].Code.Kind()) {
			return false
		}
	}
	return len(r) <= device.Options.Service.Depth
}

// plain reports whether only its ISR bits decide what a device does with a race.
// It takes codes first come, first served, has no quirk, and is neither changed
// nor struck, in this run or one below. A time-code may set a counter unseen.
func (s *search) plain(n *node, r race) bool {
	id := r.device()
	o := &s.sc.Devices[id].Options
	strikes := func(f model.Fault) bool { return !f.Kind.OnWire() && f.Device == id }
	mayStrike := func(k model.FaultKind) bool { return !k.OnWire() && s.targets.MayStrike(k, r[0].End) }
	return o.Quirks == config.Quirks{} && o.Service.Order == config.FIFO && o.Support != config.Legacy &&
		!slices.ContainsFunc(s.sc.Changes, func(c model.Change) bool { return c.Device == id }) &&
		!slices.ContainsFunc(s.sc.Faults, strikes) && !slices.ContainsFunc(n.plan.Faults, strikes) &&
		(len(n.plan.Faults) == s.Depth || !slices.ContainsFunc(s.strengths.kinds, mayStrike)) &&
		!slices.ContainsFunc(r, func(a fabric.Arrival) bool { return a.Code.Kind() == spw.TimeCode })
}
