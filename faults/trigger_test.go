package faults

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// The oracle gives each fault a count of its own.
func TestTriggersThatShareACounterStrikeAsEachWouldAlone(t *testing.T) {
	const faults, end = 300, 900
	r := rand.New(rand.NewPCG(1, 2))
	var shared triggers
	var all []*Planted
	ports, counts, done := make([]spw.PortNumber, faults), make([]int64, faults), make([]bool, faults)
	for i := range faults {
		when := &model.Trigger{Code: model.SymbolClass(r.IntN(2)), IDs: spw.NoIDs.With(spw.ID(r.IntN(3))).With(spw.ID(r.IntN(3))), Nth: 1 + r.Int64N(30)}
		all = append(all, &Planted{Fault: model.Fault{At: spw.Time(r.IntN(end)), When: when}, Index: i, End: end})
		var only spw.PortSet
		if ports[i] = spw.PortNumber(r.IntN(3)); ports[i] != 0 {
			only = only.With(ports[i])
		}
		shared.add(all[i], only)
	}
	strikes := 0
	for at := range spw.Time(end + 100) {
		if i := r.IntN(10 * faults); i < faults { // set off from the opposite wire
			all[i].struck, done[i] = true, true
		}
		id, class, from := spw.ID(r.IntN(3)), model.SymbolClass(r.IntN(2)), spw.PortNumber(1+r.IntN(2))
		s := spw.Meaning{Kind: spw.Broadcast, Code: [...]spw.Code{model.InterruptClass: spw.InterruptCode(id), model.AckClass: spw.AckCode(id)}[class]}
		var want []*Planted
		awaited := false
		for i, p := range all {
			if done[i] || at < p.At || at >= end || p.When.Code != class || !p.When.IDs.Has(id) {
				continue
			}
			if awaited = true; ports[i] == 0 || ports[i] == from {
				counts[i]++
			}
			if counts[i] == p.When.Nth {
				want, done[i] = append(want, p), true
			}
		}
		if shared.awaits(at, s) != awaited {
			t.Fatalf("at %d, awaits is not %t", at, awaited)
		}
		if got := shared.count(at, from, s); !slices.Equal(got, want) {
			t.Fatalf("at %d, %v strike, not %v", at, got, want)
		}
		strikes += len(want)
	}
	if strikes < faults/2 {
		t.Errorf("only %d struck", strikes)
	}
}

func TestTheAgendaKeepsThingsOfOneTimeInTheOrderAdded(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var a agenda
	var got, want [][2]int
	for i := range 500 {
		thing := [2]int{r.IntN(40), i}
		a.add(spw.Time(thing[0]), func(spw.Time) { got = append(got, thing) })
		want = append(want, thing)
	}
	slices.SortStableFunc(want, func(a, b [2]int) int { return a[0] - b[0] })
	if next := a.run(19); next != 20 || a.run(39) != spw.Never || !slices.Equal(got, want) {
		t.Errorf("after 19 comes %d, and the order is %v", next, got)
	}
}
