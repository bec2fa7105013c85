package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// The oracle is a plain list of times, searched from end to end.
func TestTheAgendaGivesStepsByTimeAndThenBySlot(t *testing.T) {
	const bit = 5 * spw.Nanosecond
	for seed, slots := range []int{1, 7, 64, 300, 5000} {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		a, want := new(agenda), slices.Repeat([]spw.Time{spw.Never}, slots)
		a.init(slots, bit)
		// Ties, instants that share a spoke, the rim of the wheel, and far timers.
		soon := func(now spw.Time) spw.Time {
			return now + []spw.Time{0, 1, spw.Time(r.IntN(20)) * bit, spw.Time(r.Int64N(int64(300 * bit))), spw.Time(r.IntN(9)) * spw.Millisecond}[r.IntN(5)]
		}
		for now, steps := spw.Time(0), 0; steps < 4000; steps++ {
			for range 1 + r.IntN(3) {
				s, at := fabric.Slot(r.IntN(slots)), soon(now)
				want[s] = min(want[s], at)
				a.advance(s, at)
			}
			due := slices.Min(want)
			first := fabric.Slot(slices.Index(want, due))
			// A slot that has moved may still get an early step, which finds nothing to do.
			for {
				if !a.moveOn(due) {
					t.Fatalf("%d slots: step %d, of slot %d at %s, never comes", slots, steps, first, due)
				}
				s, _ := a.due.take()
				if a.now < now {
					t.Fatalf("%d slots: time goes back from %s to %s", slots, now, a.now)
				}
				if now = a.now; s == first && now == due {
					break
				}
				if want[s] == now {
					t.Fatalf("%d slots: slot %d steps before slot %d", slots, s, first)
				}
				a.set(s, want[s])
			}
			if want[first] = spw.Never; r.IntN(2) == 0 {
				want[first] = soon(now)
			}
			a.set(first, want[first])
		}
	}
}

func TestTheAgendaRefusesAStepInThePast(t *testing.T) {
	for name, book := range map[string]func(*agenda, fabric.Slot, spw.Time){"set": (*agenda).set, "advance": (*agenda).advance} {
		t.Run(name, func(t *testing.T) {
			a := new(agenda)
			a.init(2, spw.Nanosecond)
			a.set(0, spw.Microsecond)
			a.moveOn(spw.Microsecond)
			book(a, 1, spw.Microsecond) // the present is allowed
			defer func() {
				if reason := fmt.Sprint(recover()); !strings.Contains(reason, "slot 0 is booked for 999ns") {
					t.Errorf("the panic is %s", reason)
				}
			}()
			book(a, 0, 999*spw.Nanosecond)
		})
	}
}
