package device

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// counter finds a router that takes other codes for time-codes. It may pass such
// a code on unchanged, so all that shows is that it drops the next true time-code.
type counter struct {
	*role
	value   spw.TimeValue
	between spw.Code // the last other code since a time-code came, or 0

	owed     arrival // a valid time-code that came after one; its port is 0 if there is none
	code     spw.Code
	mistaken spw.Code
}

func (c *counter) took(now spw.Time, by spw.PortNumber, code spw.Code, origin spw.Origin) {
	if code.Kind() != spw.TimeCode {
		c.between = code
		return
	}
	switch {
	case code.TimeValue() == c.value:
		return
	case code.TimeValue() == c.value.Next() && c.between != 0 && origin.Cause() == spw.Genuine:
		c.owed, c.code, c.mistaken = arrival{now, by, origin}, code, c.between
	default:
		c.owed = arrival{}
	}
	c.value, c.between = code.TimeValue(), 0
}

func (c *counter) sent(code spw.Code) {
	if code.Kind() == spw.TimeCode {
		c.owed = arrival{}
	}
}

func (c *counter) expire(now spw.Time) spw.Time {
	if c.owed.by == 0 {
		return spw.Never
	}
	if due := c.owed.at.Plus(max(c.plan.Wave, spw.ErrorWaitTime)); due > now {
		return due
	}
	options := &c.sc.Devices[c.id].Options
	closed := func(e *end) bool {
		return e.state != spw.Run || e.since+spw.Microsecond > c.owed.at || options.Ports[e.number].WithholdTimeCodes
	}
	if options.Support.Knows(spw.Interrupt) && len(c.ends) > 1 && !slices.ContainsFunc(c.ends, closed) {
		c.breach(c.owed.at, c.owed.by, "interrupt_not_time_code", "5.6.4",
			fmt.Sprintf("it did not pass on %s, which was the next; it may have taken %s, which came before, for a time-code", c.code, c.mistaken))
	}
	c.owed = arrival{}
	return spw.Never
}
