package config

import "github.com/spwemu/spwemu/internal/spw"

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
