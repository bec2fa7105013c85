package live

import (
	"context"
	"time"
)

// The loop sleeps no less than a timer can keep, and no more than a new client
// should wait to be accepted.
const (
	shortestSleep = 500 * time.Microsecond
	longestSleep  = 20 * time.Millisecond
)

// serve advances the network a batch at a time. Between batches no machine
// runs, and that is when anything from outside gets in.
func (s *Session) serve(ctx context.Context) {
	s.pacer = newPacer(s.options)
	for _, n := range s.nodes {
		n.attach(s.network.Devices[n.id].Attached)
	}
	timer := time.NewTimer(longestSleep)
	defer timer.Stop()
	for ctx.Err() == nil && !s.stopping && s.crash == nil {
		limit := min(s.pacer.release(s.now, s.next), s.sc.Duration)
		if s.next, s.crash = s.engine.Advance(limit); s.crash != nil {
			s.now = limit // so that a recording reaches the crash
			break
		}
		if s.now = max(s.now, min(limit, s.next)); s.now == s.sc.Duration {
			break
		}
		caughtUp := s.next > limit
		if caughtUp {
			s.endStep()
		}
		fed := s.poll()
		ahead := s.pacer.until(s.next)
		if !caughtUp || fed && !s.pacer.paused || ahead < -shortestSleep {
			select {
			case order := <-s.orders:
				order()
			default:
			}
			continue
		}
		timer.Reset(min(max(ahead, shortestSleep), longestSleep))
		select {
		case order := <-s.orders:
			order()
		case <-s.wake:
		case <-timer.C:
		case <-ctx.Done():
		}
	}
}

// endStep lets a step answer, once the clients have what arrived in it.
func (s *Session) endStep() {
	if s.stepped != nil {
		for _, n := range s.nodes {
			n.bridge.Flush()
		}
		close(s.stepped)
		s.stepped = nil
	}
}
