package timecode

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// EmitValue sends a value that the host chose, and counts on from there.
func (c *Counter) EmitValue(now spw.Time, value spw.TimeValue, ports []*port.Port) {
	c.value = (value + 63) % 64
	c.Emit(now, now, ports)
}
