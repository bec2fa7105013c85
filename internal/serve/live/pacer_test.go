package live

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestLagIsMadeUpByWorkButNotBySkippingIdleTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const ms = spw.Millisecond
		p := newPacer(Options{Pace: 0.5})
		check := func(what string, now, next, limit spw.Time, lag time.Duration) {
			t.Helper()
			if got := p.release(now, next); got != limit || p.lag != lag {
				t.Errorf("%s: released %s with a lag of %s, want %s and %s", what, got, p.lag, limit, lag)
			}
		}
		time.Sleep(20 * time.Millisecond)
		check("idle and in step", 0, spw.Never, 10*ms, 0)
		time.Sleep(time.Second)
		check("busy and behind", 10*ms, 10*ms, 10*ms+ms/2, time.Second)
		check("catching up", 410*ms, 410*ms, 410*ms+ms/2, 200*time.Millisecond)
		check("idle and behind", 410*ms, spw.Never, 410*ms+ms/2, 199*time.Millisecond)

		p.pause(410 * ms)
		time.Sleep(time.Hour)
		check("paused", 410*ms, spw.Never, 410*ms, 199*time.Millisecond)
		p.resume(410 * ms)
		time.Sleep(10 * time.Millisecond)
		check("resumed", 410*ms, spw.Never, 415*ms, 199*time.Millisecond)
	})
}
