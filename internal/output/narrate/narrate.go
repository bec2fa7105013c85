// Package narrate puts single events into words, for reports and traces. It
// imports faults, model, rmap, text and the vocabulary.
//
// It is the emulator's inside and not for import.
package narrate

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Topic is what an event is about.
type Topic string

// The topics.
const (
	Interrupt Topic = "interrupt"
	Ack       Topic = "ack"
	Tick      Topic = "tick"
	Packet    Topic = "packet"
	Link      Topic = "link"
	Fault     Topic = "fault" // or a change of settings
)

// TopicOf is the topic of a code.
func TopicOf(c spw.Code) Topic {
	switch c.Kind() {
	case spw.Interrupt:
		return Interrupt
	case spw.Ack:
		return Ack
	default:
		return Tick
	}
}

// Identifier is the interrupt that an event concerns, if any.
func Identifier(e *spw.Event) (spw.ID, bool) {
	switch e.Kind {
	case spw.InterruptSent, spw.InterruptRefused, spw.InterruptDelivered, spw.AckSent, spw.AckRefused, spw.AckDelivered,
		spw.ISRSet, spw.ISRCleared, spw.ISRTimeout, spw.CodeRelayed:
		return e.ID(), true
	case spw.CodeRefused, spw.CodeSwallowed, spw.CodeIgnored, spw.FIFOOverflow:
		return e.ID(), TopicOf(e.Code) != Tick
	case spw.SymbolSent:
		return e.ID(), e.Symbol().Kind == spw.Broadcast && TopicOf(e.Code) != Tick
	default:
		return 0, false
	}
}

// TakesCode reports whether the event is what came of a code that arrived at its port.
func TakesCode(e *spw.Event) bool {
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared, spw.InterruptDelivered, spw.AckDelivered, spw.Tick,
		spw.CodeRefused, spw.CodeSwallowed, spw.CodeIgnored, spw.CodeRelayed:
		return e.Port != 0
	default:
		return false
	}
}

// Repeats reports whether one of a list of events is a change of an ISR bit that
// another tells better: a timeout, or what a node's host did or saw.
func Repeats(sc *model.Scenario, events []spw.Event, i int) bool {
	e := &events[i]
	if e.Kind != spw.ISRSet && e.Kind != spw.ISRCleared {
		return false
	}
	if e.Change() != spw.ByCode || sc.Devices[e.Device].Router {
		return e.Change() == spw.ByTimer
	}
	for _, near := range events[max(0, i-2):min(len(events), i+3)] {
		switch near.Kind {
		case spw.InterruptSent, spw.InterruptDelivered, spw.AckSent, spw.AckDelivered:
			if near.At == e.At && near.Device == e.Device && near.Code == e.Code {
				return true
			}
		}
	}
	return false
}
