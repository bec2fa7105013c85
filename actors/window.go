package actors

import (
	"sync"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// window keeps the free engine's goroutines within one bit of the slowest, and
// otherwise lets them race. If the host machine stalls one, the others wait:
// no timer expires because a goroutine was late. Whoever ends a step lets the
// next ones go, so no goroutine is in charge.
type window struct {
	width spw.Time
	start func(step engine.Step) // must not block
	idle  chan struct{}

	mu      sync.Mutex
	waiting engine.Tournament
	running engine.Tournament // the earliest time that each running slot may yet act at
	again   []spw.Time        // what alarms have asked of a running slot
	active  int
	until   spw.Time
	budget  int
	crashed bool
}

func newWindow(slots int, start func(engine.Step)) *window {
	return &window{
		width: spw.StartRate.BitTime(), start: start, idle: make(chan struct{}, 1),
		waiting: engine.NewTournament(slots), running: engine.NewTournament(slots), again: make([]spw.Time, slots),
	}
}

type windowAlarm struct {
	window *window
	slot   fabric.Slot
}

func (a windowAlarm) WakeBy(t spw.Time) { a.window.wakeBy(a.slot, t) }

func (t *window) wakeBy(s fabric.Slot, at spw.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.running.At(s) == spw.Never {
		t.waiting.Advance(s, at)
		return
	}
	t.again[s] = min(t.again[s], at)
	t.running.Advance(s, at)
}

// run lets a batch of steps go, and returns when none is running.
func (t *window) run(until spw.Time) (next spw.Time, crashed bool) {
	t.mu.Lock()
	t.until, t.budget = until, engine.BatchSteps
	t.release()
	t.mu.Unlock()
	<-t.idle
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.waiting.First().At, t.crashed
}

// done ends a slot's step.
func (t *window) done(s fabric.Slot, wake spw.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.active--
	t.running.Set(s, spw.Never)
	t.waiting.Advance(s, min(wake, t.again[s]))
	t.release()
}

// crash lets no more steps go, and reports whether this crash is the first.
func (t *window) crash() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	first := !t.crashed
	t.crashed = true
	return first
}

func (t *window) release() {
	for ; t.budget > 0 && !t.crashed; t.budget-- {
		step := t.waiting.First()
		if step.At > t.until || step.At >= t.running.First().At.Plus(t.width) {
			break
		}
		t.waiting.Set(step.Slot, spw.Never)
		t.running.Advance(step.Slot, step.At)
		t.again[step.Slot] = spw.Never
		t.active++
		t.start(step)
	}
	if t.active == 0 {
		t.idle <- struct{}{}
	}
}
