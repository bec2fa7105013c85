package live

import (
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/spw"
)

// pacer ties emulated time to the wall clock, and measures the lag.
type pacer struct {
	pace     float64
	log      zerolog.Logger
	paused   bool
	pausedAt spw.Time

	// The emulated time from is due at the wall time since.
	from  spw.Time
	since time.Time

	skipped    time.Duration
	lag, worst time.Duration
	reported   time.Duration
	reportedAt time.Time
}

const (
	noticeableLag = 100 * time.Millisecond
	// A network that is further behind than longestSkip, and then has nothing to
	// do for idleFor, does not skip ahead to catch up: its timeouts would run out
	// before any client could answer.
	longestSkip = 50 * time.Millisecond
	idleFor     = time.Millisecond
)

func newPacer(o Options) pacer {
	return pacer{pace: float64(o.Pace), log: o.Log, paused: o.Paused, since: time.Now()}
}

// wall is how long a span of emulated time should take.
func (p *pacer) wall(span spw.Time) time.Duration {
	const most = 1e18
	return time.Duration(min(span.Nanoseconds()/p.pace, most))
}

// until is how long it is before an emulated time is due.
func (p *pacer) until(t spw.Time) time.Duration {
	if p.paused {
		return longestSleep
	}
	return p.wall(t-p.from) - time.Since(p.since)
}

// release is the time up to which a network may run that has come to now, and
// has its next step at next.
func (p *pacer) release(now, next spw.Time) spw.Time {
	if p.paused {
		return max(p.pausedAt, now)
	}
	behind := -p.until(now)
	if behind > longestSkip && p.wall(next-now) > idleFor {
		p.since, p.skipped = p.since.Add(behind-idleFor), p.skipped+behind-idleFor
	}
	p.note(p.skipped + max(0, -p.until(next)))
	if behind > longestSkip {
		return now + p.emulated(idleFor) // a little at a time, so that an idle stretch is noticed
	}
	return max(now, p.from+p.emulated(time.Since(p.since)))
}

// emulated is the span of emulated time that is due in a span of the wall clock.
func (p *pacer) emulated(d time.Duration) spw.Time {
	return spw.Time(min(float64(d)*p.pace*float64(spw.Nanosecond), float64(longest)))
}

func (p *pacer) note(lag time.Duration) {
	const every = 5 * time.Second
	p.lag, p.worst = lag, max(p.worst, lag)
	if lag > p.reported+noticeableLag && time.Since(p.reportedAt) > every {
		p.reported, p.reportedAt = lag, time.Now()
		p.log.Warn().Stringer("lag", lag.Round(time.Millisecond)).Msg("the emulation is behind the wall clock; it stays exact, and loses nothing")
	}
}

// pause lets the network run up to a time, and no further.
func (p *pacer) pause(at spw.Time) { p.paused, p.pausedAt = true, at }

func (p *pacer) resume(now spw.Time) {
	if p.paused {
		p.paused, p.from, p.since, p.skipped = false, now, time.Now(), p.lag
	}
}
