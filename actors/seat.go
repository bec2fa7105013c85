package actors

import "iter"

// seat holds one goroutine that waits for its turn. The goroutine that has the
// turn passes it on by a swap: it takes the seat, and the one that sat there runs.
//
// It is made of iter.Pull, whose next and yield each switch straight to whichever
// goroutine called the other last. They need only alternate. So a turn costs one
// switch, where a return to the clock after each would cost two.
type seat struct {
	next   func() (struct{}, bool)
	yield  func(struct{}) bool
	pulled bool // next was called last
}

// init seats a new goroutine. When it ends, whoever sits here by then runs.
func (s *seat) init(run func()) {
	s.next, _ = iter.Pull(func(yield func(struct{}) bool) {
		s.yield = yield
		run()
	})
}

// sitter is a goroutine that takes turns.
type sitter struct{ seat *seat }

// passTo gives the turn away, and returns when it has come back.
func (from *sitter) passTo(to *sitter) {
	if s := from.takeSeat(to); s.pulled {
		s.next()
	} else {
		s.yield(struct{}{})
	}
}

func (from *sitter) takeSeat(of *sitter) *seat {
	s := of.seat
	from.seat, s.pulled = s, !s.pulled
	return s
}
