// Package timecode is the time counter that routers and nodes share, and the
// time master. It imports port and the vocabulary.
//
// It is the emulator's inside and not for import.
package timecode

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Counter is a device's six-bit time counter.
type Counter struct {
	Device spw.DeviceID
	Log    *spw.Log
	value  spw.TimeValue
}

// Receive stores a time-code, and reports a tick if it was the next one.
func (c *Counter) Receive(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin) bool {
	ticks := code.TimeValue() == c.value.Next()
	c.value = code.TimeValue()
	if ticks {
		c.Log.Add(spw.Event{At: now, Device: c.Device, Kind: spw.Tick, Port: from, Code: code, Origin: origin})
	}
	return ticks
}

// Emit counts on and sends the new value, as the time master does. It may leave
// from ready on.
func (c *Counter) Emit(now, ready spw.Time, ports []*port.Port) {
	c.value = c.value.Next()
	q := port.Queued{Code: spw.Code(c.value), Origin: spw.NewOrigin(now, c.Device, spw.Genuine)}
	c.Log.Add(spw.Event{At: now, Device: c.Device, Kind: spw.TimeCodeSent, Code: q.Code, Origin: q.Origin})
	port.Flood(now, ready, ports, q)
}

// Value is the counter's value.
func (c *Counter) Value() spw.TimeValue { return c.value }

// Reset returns the counter to zero.
func (c *Counter) Reset() { c.value = 0 }
