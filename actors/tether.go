package actors

import (
	"sync"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// tether keeps the free engine's goroutines within one bit of the slowest, and
// otherwise lets them race. If the host machine stalls one, the others wait:
// no timer expires because a goroutine was late. Whoever ends a step lets the
// next ones go, so no goroutine is in charge.
type tether struct {
	slack spw.Time
	start func(step entry) // must not block
	idle  chan struct{}

	mu      sync.Mutex
	waiting tournament
	running tournament // the earliest time that each running slot may yet act at
	again   []spw.Time // what alarms have asked of a running slot
	active  int
	until   spw.Time
	budget  int
	crashed bool
}

func newTether(slots int, start func(entry)) *tether {
	return &tether{
		slack: spw.StartRate.BitTime(), start: start, idle: make(chan struct{}, 1),
		waiting: newTournament(slots), running: newTournament(slots), again: make([]spw.Time, slots),
	}
}

type tetherAlarm struct {
	tether *tether
	slot   fabric.Slot
}

func (a tetherAlarm) WakeBy(t spw.Time) { a.tether.wakeBy(a.slot, t) }

func (t *tether) wakeBy(s fabric.Slot, at spw.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.running.at(s) == spw.Never {
		t.waiting.advance(s, at)
		return
	}
	t.again[s] = min(t.again[s], at)
	t.running.advance(s, at)
}

// run lets a batch of steps go, and returns when none is running.
func (t *tether) run(until spw.Time) (next spw.Time, crashed bool) {
	t.mu.Lock()
	t.until, t.budget = until, 4*batch // each pause waits for every goroutine
	t.release()
	t.mu.Unlock()
	<-t.idle
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.waiting.first().at, t.crashed
}

// done ends a slot's step.
func (t *tether) done(s fabric.Slot, wake spw.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.active--
	t.running.set(s, spw.Never)
	t.waiting.advance(s, min(wake, t.again[s]))
	t.release()
}

// crash lets no more steps go, and reports whether this crash is the first.
func (t *tether) crash() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	first := !t.crashed
	t.crashed = true
	return first
}

func (t *tether) release() {
	for ; t.budget > 0 && !t.crashed; t.budget-- {
		step := t.waiting.first()
		if step.at > t.until || step.at >= t.running.first().at.Plus(t.slack) {
			break
		}
		t.waiting.set(step.slot, spw.Never)
		t.running.advance(step.slot, step.at)
		t.again[step.slot] = spw.Never
		t.active++
		t.start(step)
	}
	if t.active == 0 {
		t.idle <- struct{}{}
	}
}
