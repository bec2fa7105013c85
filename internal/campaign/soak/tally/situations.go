package tally

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

type isrSituation uint8

const (
	routerAcknowledged isrSituation = iota
	nodeAcknowledged
	routerTimedOut
	sourceTimedOut
	nodeTimedOut
	linkLostWhileSet
	linkBackWhileSet
	raiseWhileDown
	raiseWhileSet
	raiseTooSoon
	ackNotSent
	falseCodeTaken
	upset
	wiped
	swallowed
	masked
	switchedOff
	overflowed
	isrSituations
)

var isrNames = [isrSituations]string{
	routerAcknowledged: "an acknowledge clears a router's bit",
	nodeAcknowledged:   "an acknowledge clears a node's bit",
	routerTimedOut:     "a router's timer expires",
	sourceTimedOut:     "a source's timer ends its raise",
	nodeTimedOut:       "another node's timer expires",
	linkLostWhileSet:   "a link leaves Run while a bit is set",
	linkBackWhileSet:   "a link reaches Run while a bit is set",
	raiseWhileDown:     "a raise finds no link in Run",
	raiseWhileSet:      "a raise finds its bit set",
	raiseTooSoon:       "a raise comes too soon",
	ackNotSent:         "a handler cannot acknowledge",
	falseCodeTaken:     "a false code changes a bit",
	upset:              "an upset flips a bit",
	wiped:              "a reset clears a bit",
	swallowed:          "T_ISRchange swallows a code",
	masked:             "a port's mask refuses a code",
	switchedOff:        "refused codes switch a port off",
	overflowed:         "a queue of codes overflows",
}

// ISRSituations names every situation of the interrupt mechanism that is watched for.
func ISRSituations() []string { return slices.Clone(isrNames[:]) }

func (c *Coverage) observeISR(e *spw.Event) {
	if s := c.situation(e); s != isrSituations {
		c.isr[s] = true
	}
	switch device := &c.devices[e.Device]; e.Kind {
	case spw.ISRSet:
		device.set = device.set.With(e.Code.ID())
	case spw.ISRCleared, spw.ISRTimeout:
		device.set = device.set.Without(e.Code.ID())
	}
}

// situation is isrSituations for an event that shows none.
func (c *Coverage) situation(e *spw.Event) isrSituation {
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared:
		return c.change(e)
	case spw.ISRTimeout:
		if e.EndsRaise() {
			return sourceTimedOut
		}
		return c.byRole(e, routerTimedOut, nodeTimedOut)
	case spw.InterruptRefused:
		return refusal(e.Refusal())
	case spw.AckRefused:
		return ackNotSent
	case spw.CodeSwallowed:
		return swallowed
	case spw.CodeRefused:
		return masked
	case spw.PortSwitchedOff:
		return switchedOff
	case spw.FIFOOverflow:
		return overflowed
	default:
		return isrSituations
	}
}

func (c *Coverage) change(e *spw.Event) isrSituation {
	switch why := e.Change(); {
	case why == spw.ByUpset:
		return upset
	case why == spw.ByReset:
		return wiped
	case why == spw.ByCode && (e.Origin.Cause() == spw.Babbled || e.Origin.Cause() == spw.Forged):
		return falseCodeTaken
	case why == spw.ByCode && e.Kind == spw.ISRCleared:
		return c.byRole(e, routerAcknowledged, nodeAcknowledged)
	default:
		return isrSituations
	}
}

func (c *Coverage) byRole(e *spw.Event, ofRouter, ofNode isrSituation) isrSituation {
	if c.network.Devices[e.Device].Router {
		return ofRouter
	}
	return ofNode
}

func refusal(why spw.Refusal) isrSituation {
	switch why {
	case spw.LinkDown:
		return raiseWhileDown
	case spw.ISRBusy:
		return raiseWhileSet
	case spw.TooSoon:
		return raiseTooSoon
	default:
		return isrSituations
	}
}
