package config

import (
	"cmp"
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/spw"
)

// Standard is the issue of ECSS-E-ST-50-12C that a device follows.
type Standard uint8

// The issues.
const (
	Issue2008 Standard = iota // with the draft of the interrupts
	Rev1
)

// LinkTimers is the times of a device's link state machines. One that is 0 is
// nominal or, with Drawn, is drawn for each port from its legal range.
type LinkTimers struct {
	Reset      spw.Time // of ErrorReset
	Wait       spw.Time // of ErrorWait, and the timeouts of Started and Connecting
	Disconnect spw.Time
	Drawn      bool
}

// The ends of the legal ranges (Rev.1 5.5.7.1, 5.4.8). Nobody may change them.
var (
	ShortestTimers = LinkTimers{Reset: 5820 * spw.Nanosecond, Wait: 11640 * spw.Nanosecond, Disconnect: 727 * spw.Nanosecond}
	LongestTimers  = LinkTimers{Reset: 7220 * spw.Nanosecond, Wait: 14330 * spw.Nanosecond, Disconnect: spw.Microsecond}
)

// NominalTimers are the times that the standard names.
var NominalTimers = LinkTimers{Reset: spw.ErrorResetTime, Wait: spw.ErrorWaitTime, Disconnect: spw.DisconnectTimeout}

// Least is the shortest that each time may be at any port and with any seed.
func (t LinkTimers) Least() LinkTimers { return t.or(ShortestTimers) }

// Most is the longest that each may be.
func (t LinkTimers) Most() LinkTimers { return t.or(LongestTimers) }

// Draw is the times of one port, in whole nanoseconds.
func (t LinkTimers) Draw(random *rand.Rand) LinkTimers {
	between := func(least, most spw.Time) spw.Time {
		return least + spw.Time(random.Int64N(int64((most-least)/spw.Nanosecond)+1))*spw.Nanosecond
	}
	return t.or(LinkTimers{
		Reset:      between(ShortestTimers.Reset, LongestTimers.Reset),
		Wait:       between(ShortestTimers.Wait, LongestTimers.Wait),
		Disconnect: between(ShortestTimers.Disconnect, LongestTimers.Disconnect),
	})
}

// or fills in the times that are left open.
func (t LinkTimers) or(drawn LinkTimers) LinkTimers {
	open := NominalTimers
	if t.Drawn {
		open = drawn
	}
	return LinkTimers{Reset: cmp.Or(t.Reset, open.Reset), Wait: cmp.Or(t.Wait, open.Wait), Disconnect: cmp.Or(t.Disconnect, open.Disconnect)}
}

// Silence is how long a port sends nothing after an error.
func (t LinkTimers) Silence() spw.Time { return t.Reset + t.Wait }
