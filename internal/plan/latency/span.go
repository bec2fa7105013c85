package latency

import (
	"fmt"
	"math"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// span is an upper bound on a time, or the reason why none is known. Sums of
// waits grow past any integer, so it counts picoseconds in floating point.
type span struct {
	ps  float64
	why *string
}

func of(t spw.Time) span { return span{ps: float64(t)} }

func unbounded(format string, args ...any) span {
	why := fmt.Sprintf(format, args...)
	return span{why: &why}
}

func (s span) known() bool { return s.why == nil }

func (s span) plus(more ...span) span {
	for _, m := range more {
		if s.ps += m.ps; s.known() {
			s.why = m.why
		}
	}
	return s.limited()
}

var tooLong = unbounded("its waits, each for others that wait in turn, may add up to over 30 days")

// limited keeps each known span finite.
func (s span) limited() span {
	if s.known() && s.ps > float64(model.Longest) {
		s.why = tooLong.why
	}
	return s
}

// times is nothing for none, even of what has no bound.
func (s span) times(n float64) span {
	if n == 0 || s.known() && s.ps == 0 {
		return span{}
	}
	return span{s.ps * n, s.why}.limited()
}

// beyond is how much longer s is than a time, if at all.
func (s span) beyond(ps float64) span { return span{max(0, s.ps-ps), s.why} }

func longer(a, b span) span {
	if !a.known() || b.known() && a.ps >= b.ps {
		return a
	}
	return b
}

// shorter keeps a's reason if neither has a bound.
func shorter(a, b span) span {
	if b.known() && (!a.known() || b.ps < a.ps) {
		return b
	}
	return a
}

func (s span) bound() Bound {
	if s = s.limited(); !s.known() {
		return Bound{spw.Never, *s.why}
	}
	return Bound{Time: spw.Time(math.Ceil(s.ps))}
}
