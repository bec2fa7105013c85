package live

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// ErrStopped answers an order that comes after the run.
var ErrStopped = errors.New("the run is over")

// mostInjected bounds the memory that faults take in a long serve.
const mostInjected = 10_000

// do runs an order between two batches, and gives the state after it.
func (s *Session) do(ctx context.Context, order func() error) (*State, error) {
	var state *State
	done := make(chan error, 1)
	select {
	case s.orders <- func() {
		err := order()
		if err == nil {
			state = s.state()
		}
		done <- err
	}:
	case <-s.stopped:
		return nil, ErrStopped
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	err := <-done
	return state, err
}

// State is the network as it is now.
func (s *Session) State(ctx context.Context) (*State, error) {
	return s.do(ctx, func() error { return nil })
}

// Pause stops the emulated clock.
func (s *Session) Pause(ctx context.Context) (*State, error) {
	return s.do(ctx, func() error {
		s.pacer.pause(s.now)
		return s.reach(s.now)
	})
}

// Resume starts it again.
func (s *Session) Resume(ctx context.Context) (*State, error) {
	return s.do(ctx, func() error {
		s.pacer.resume(s.now)
		return nil
	})
}

// Step runs a span of emulated time at full speed, and pauses. It first takes in
// what the clients have sent, and gives them what has arrived before it returns.
func (s *Session) Step(ctx context.Context, span spw.Time) (*State, error) {
	stepped := make(chan struct{})
	if _, err := s.do(ctx, func() error {
		if span > longest-s.now {
			return fmt.Errorf("by: the step would pass a run's limit of 30 days: at most %s is left", (longest - s.now).Rough())
		}
		s.endStep()
		s.pacer.pause(s.now.Plus(span))
		s.stepped = stepped
		s.feedStep()
		return nil
	}); err != nil {
		return nil, err
	}
	select {
	case <-stepped:
	case <-s.stopped:
	case <-ctx.Done():
	}
	return s.State(ctx)
}

// reach makes every step up to a time that is at most a moment away.
func (s *Session) reach(t spw.Time) error {
	for s.next = t; s.next <= t && s.crash == nil; {
		s.next, s.crash = s.engine.Advance(t)
	}
	s.now = t
	return s.crash
}

// edit checks that there is time left for a change to the faults, and returns its time.
func (s *Session) edit() (spw.Time, error) {
	if s.now+spw.Microsecond >= s.sc.Duration {
		return 0, ErrStopped
	}
	return after(s.now, spw.Nanosecond), s.reach(s.now)
}

// resolve checks a fault against the network. It touches nothing that changes.
func (s *Session) resolve(entry scenarios.Fault) (model.Fault, error) {
	entry.At = new(spw.Time)
	doc := scenarios.Document{Network: s.doc.Network, Interrupts: s.doc.Interrupts, Faults: []scenarios.Fault{entry}}
	sc, err := doc.Resolve()
	if err != nil {
		return model.Fault{}, err
	}
	return sc.Faults[0], nil
}

// Inject strikes with a fault at once.
func (s *Session) Inject(ctx context.Context, entry scenarios.Fault, by Author) (*State, error) {
	if entry.At != nil || entry.When != nil {
		return nil, errors.New("an injected fault strikes at once: remove at and when, or put the fault in the scenario")
	}
	f, err := s.resolve(entry)
	if err != nil {
		return nil, err
	}
	return s.do(ctx, func() (err error) {
		if s.injected == mostInjected {
			return errors.New("the run has reached the limit of 10,000 injected faults: serve it again")
		}
		if f.At, err = s.edit(); err != nil {
			return err
		}
		entry.At = new(s.network.Inject(f))
		s.injected++
		s.faults.add(by)
		s.evidence.Summary.Fired = append(s.evidence.Summary.Fired, 0)
		s.recording.addFault(entry)
		s.options.Log.Info().Stringer("kind", f.Kind).Str("on", s.sc.FaultPlace(&f)).Stringer("at", entry.At).Msg("injected a fault")
		return s.reach(*entry.At)
	})
}

// Mend ends the faults that would last for good on the link or at the device
// that the entry strikes.
func (s *Session) Mend(ctx context.Context, place scenarios.Fault) (*State, error) {
	there, err := s.resolve(place)
	if err != nil {
		return nil, err
	}
	name := s.sc.FaultPlace(&there)
	return s.do(ctx, func() error {
		err := fmt.Errorf("%s has no fault to mend: only one without for and when can be", name)
		for i := range s.sc.Faults {
			if f := &s.sc.Faults[i]; s.mendable(f) && samePlace(f, &there) {
				if err = s.mend(i); err != nil {
					break
				}
			}
		}
		return err
	})
}

// MendFault ends one fault, whatever else is on at its place.
func (s *Session) MendFault(ctx context.Context, i spw.FaultIndex) (*State, error) {
	return s.do(ctx, func() error {
		if i < 0 || int(i) >= len(s.sc.Faults) {
			return fmt.Errorf("there is no fault %d: give its place in the state's faults, from 0", i)
		}
		if !s.mendable(&s.sc.Faults[i]) {
			return fmt.Errorf("fault %d cannot be mended: only one that is on, without for and when, can be", i)
		}
		return s.mend(int(i))
	})
}

func (s *Session) mendable(f *model.Fault) bool { return f.Endless() && f.At <= s.now }

func samePlace(a, b *model.Fault) bool {
	if !a.Kind.OnWire() || !b.Kind.OnWire() {
		return a.Kind.OnWire() == b.Kind.OnWire() && a.Device == b.Device
	}
	return slices.ContainsFunc(a.Wires, func(end spw.Endpoint) bool { return slices.Contains(b.Wires, end) })
}

func (s *Session) mend(i int) error {
	at, err := s.edit()
	if err == nil {
		at, err = s.network.Mend(i, at)
	}
	if err != nil {
		return err
	}
	f := &s.sc.Faults[i]
	s.faults[i].mended = true
	s.recording.mend(i, at, f.For)
	s.options.Log.Info().Stringer("kind", f.Kind).Str("on", s.sc.FaultPlace(f)).Stringer("at", at).Msg("mended a fault")
	return s.reach(at)
}
