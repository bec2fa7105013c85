package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Queued is a broadcast code that waits its turn.
type Queued struct {
	Ready  spw.Time
	Origin spw.Origin
	Code   spw.Code
	// Lane is the FIFO that it waits in. That is its kind, except in a legacy
	// device, to which every code is a time-code.
	Lane spw.CodeKind
	From spw.PortNumber
}

// CodeQueue is a FIFO each for time-codes, acknowledges and interrupts, and the
// rule that picks among them. Each output has one, and so has a router's arbiter.
type CodeQueue struct {
	count   int
	Service config.Service
	lanes   [spw.Reserved]ring.Queue[Queued]
	turn    [spw.Reserved]spw.ID // where round robin starts
}

// Len is the number of codes waiting.
func (c *CodeQueue) Len() int { return c.count }

// Full reports whether a lane has no room.
func (c *CodeQueue) Full(lane spw.CodeKind) bool { return c.lanes[lane].Len() >= c.Service.Depth }

// Put queues a code, unless its lane is full.
func (c *CodeQueue) Put(q Queued) bool {
	if c.Full(q.Lane) {
		return false
	}
	c.lanes[q.Lane].Push(q)
	c.count++
	return true
}

// Take removes the code whose turn it is. The queue must not be empty.
func (c *CodeQueue) Take() Queued {
	c.count--
	if c.lanes[spw.TimeCode].Len() > 0 {
		return c.lanes[spw.TimeCode].Pop()
	}
	lane := spw.Ack
	if c.lanes[spw.Ack].Len() == 0 || c.Service.InterruptsFirst && c.lanes[spw.Interrupt].Len() > 0 {
		lane = spw.Interrupt
	}
	if c.Service.Order == config.FIFO {
		return c.lanes[lane].Pop()
	}
	return c.takeByID(lane)
}

// takeByID takes the oldest code of the first identifier from the lane's turn on.
func (c *CodeQueue) takeByID(lane spw.CodeKind) Queued {
	fifo := &c.lanes[lane]
	best, nearest := 0, spw.ID(spw.IDs)
	for i := range fifo.Len() {
		if distance := (fifo.At(i).Code.ID() - c.turn[lane]) % spw.IDs; distance < nearest {
			best, nearest = i, distance
		}
	}
	q := fifo.Remove(best)
	c.turn[lane] = 0
	if c.Service.Order == config.RoundRobin {
		c.turn[lane] = q.Code.ID() + 1
	}
	return q
}

// Clear drops every code.
func (c *CodeQueue) Clear() {
	for i := range c.lanes {
		c.lanes[i].Clear()
	}
	c.count = 0
}
