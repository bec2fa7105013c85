package spw

import (
	"math"
	"strconv"
	"strings"
)

// Time is an instant or a span of emulated time, in picoseconds.
type Time int64

// Units of Time.
const (
	Picosecond  Time = 1
	Nanosecond       = 1000 * Picosecond
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
	Minute           = 60 * Second
	Hour             = 60 * Minute
	Day              = 24 * Hour

	// Never is later than anything that happens.
	Never Time = math.MaxInt64
)

// Plus adds a span that is not negative, and stops at Never.
func (t Time) Plus(span Time) Time {
	if t > Never-span {
		return Never
	}
	return t + span
}

// Nanoseconds is a time as JSON gives it.
type Nanoseconds = float64

// Nanoseconds is t in the unit that results use.
func (t Time) Nanoseconds() Nanoseconds { return float64(t) / float64(Nanosecond) }

// RoughNanoseconds writes a result's figure as Time.Rough does.
func RoughNanoseconds(ns Nanoseconds) string { return FromNanoseconds(ns).Rough() }

// FromNanoseconds is the time that a result's figure stands for.
func FromNanoseconds(ns Nanoseconds) Time {
	if ps := math.Round(ns * float64(Nanosecond)); ps < float64(Never) {
		return Time(ps)
	}
	return Never
}

// Microseconds is t in the unit that stories use.
func (t Time) Microseconds() float64 { return float64(t) / float64(Microsecond) }

// Seconds is t in the unit of the wall clock.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// String writes t exactly, as a scenario would: "1.5us".
func (t Time) String() string {
	switch {
	case t == Never:
		return "never"
	case t < 0:
		return "-" + (-(t + 1)).Plus(1).String()
	case t == 0 || t >= Second:
		return decimal(int64(t), int64(Second)) + "s"
	case t >= Millisecond:
		return decimal(int64(t), int64(Millisecond)) + "ms"
	case t >= Microsecond:
		return decimal(int64(t), int64(Microsecond)) + "us"
	default:
		return decimal(int64(t), int64(Nanosecond)) + "ns"
	}
}

// Rough writes t to four significant digits, for people to read.
func (t Time) Rough() string {
	step := Time(1)
	for t != Never && (t/step >= 10000 || t/step <= -10000) {
		step *= 10
	}
	if t < 0 {
		return ((t - step/2) / step * step).String()
	}
	return (t.Plus(step/2) / step * step).String()
}

// decimal writes n/unit without rounding; unit is a power of ten.
func decimal(n, unit int64) string {
	whole := strconv.FormatInt(n/unit, 10)
	if n%unit == 0 {
		return whole
	}
	return whole + "." + strings.TrimRight(strconv.FormatInt(unit+n%unit, 10)[1:], "0")
}

// Rate is a signalling rate in bits a second.
type Rate int64

// Units of Rate.
const (
	Mbps Rate = 1_000_000
	Gbps      = 1000 * Mbps
)

// BitTime is how long one bit lasts, to the nearest picosecond.
func (r Rate) BitTime() Time { return (Second + Time(r)/2) / Time(r) }

// String writes r exactly, as a scenario would: "100Mbit/s".
func (r Rate) String() string { return decimal(int64(r), int64(Mbps)) + "Mbit/s" }

// Alarm is how a machine asks its engine for a step that it did not foresee
// when its last step returned. An early step is always harmless.
type Alarm interface {
	// WakeBy asks for a step no later than t.
	WakeBy(t Time)
}
