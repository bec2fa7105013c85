package config

import "github.com/spwemu/spwemu/internal/spw"

// Choice is how a time was set.
type Choice uint8

// The choices.
const (
	Unset Choice = iota // left to the wider scope
	Auto
	Off
	Given
)

// Setting is one time as a scenario gives it.
type Setting struct {
	Choice Choice
	Value  spw.Time // when Given
}

// Timing is the times that a scenario, an interrupt or a device gives. A
// device's outrank an interrupt's, which outrank the scenario's. What none of
// them sets is Auto, except ISRChange, which is Off.
type Timing struct {
	HandlerDelay  Setting // t_H
	SourceGap     Setting // t_G
	RouterTimeout Setting
	NodeTimeout   Setting // Off is a source without a timer; handlers keep theirs
	ISRChange     Setting
}

// Times is what one device uses for one identifier, with nothing left open.
type Times struct {
	HandlerDelay spw.Time
	SourceGap    spw.Time
	Timeout      spw.Time // of the ISR bit; 0 is no timer
	ISRChange    spw.Time // 0 is off
}

// TimeTable is a device's times for every identifier.
type TimeTable [spw.MostIDs]Times

// SoftwareAck is the log-normal delay that a handler's software adds to t_H.
// The zero value is an acknowledge made in hardware. P99 alone draws no delay:
// it is the time that timeouts allow for software outside the emulator.
type SoftwareAck struct {
	Median, P99 spw.Time
}
