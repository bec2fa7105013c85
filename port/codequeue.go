package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Queued is a broadcast code that waits its turn.
type Queued struct {
	Origin spw.Origin
	Code   spw.Code
	// Lane is the FIFO that it waits in. That is its kind, except in a legacy
	// device, to which every code is a time-code.
	Lane spw.CodeKind
	From spw.PortNumber
}

// CodeQueue is a FIFO each for time-codes, acknowledges and interrupts, and the
// rule that picks among them. Each output has one, and so has a router's arbiter.
//
// Each lane is in the order of ready, and count is the sum of their lengths.
type CodeQueue struct {
	// firstAt holds when each lane's first code is ready, so that choosing a lane
	// reads no ring. It is stored as Never less that time, which makes zero mean
	// an empty lane: a CodeQueue then needs no constructor. Read it by readyAt.
	firstAt [spw.Reserved]spw.Time
	count   int32
	turn    [spw.Reserved]spw.ID // where round robin starts
	Service config.Service
	lanes   [spw.Reserved]ring.Queue[waiting]
}

// waiting is a code and the time from which it may be taken. Until then it is
// crossing the router, and takes up no room: a delay is latency, not service.
type waiting struct {
	Queued
	ready spw.Time
}

// Len is the number of codes waiting.
func (c *CodeQueue) Len() int { return int(c.count) }

// Put queues a code that is ready at once, unless its lane is full.
func (c *CodeQueue) Put(q Queued) bool {
	if c.lanes[q.Lane].Len() >= c.Service.Depth {
		return false
	}
	c.expect(0, q)
	return true
}

// expect queues a code whatever room there is. Calls come in the order of ready.
func (c *CodeQueue) expect(ready spw.Time, q Queued) {
	*c.lanes[q.Lane].Add() = waiting{q, ready}
	c.firstAt[q.Lane] = max(c.firstAt[q.Lane], spw.Never-ready)
	c.count++
}

// overflow removes a code that found its lane full by now, if there is one.
func (c *CodeQueue) overflow(now spw.Time) (Queued, bool) {
	for i := range c.lanes {
		if lane, depth := &c.lanes[i], c.Service.Depth; lane.Len() > depth && lane.At(depth).ready <= now {
			c.count--
			return lane.Remove(depth).Queued, true
		}
	}
	return Queued{}, false
}

// readyAt is when the first code of a lane may be taken.
func (c *CodeQueue) readyAt(lane spw.CodeKind) spw.Time { return spw.Never - c.firstAt[lane] }

// isReady is readyAt(lane) <= now, in a form in which the lanes share one subtraction.
func (c *CodeQueue) isReady(lane spw.CodeKind, now spw.Time) bool {
	return c.firstAt[lane] >= spw.Never-now
}

func (c *CodeQueue) firstReady() spw.Time {
	return spw.Never - max(c.firstAt[spw.TimeCode], c.firstAt[spw.Ack], c.firstAt[spw.Interrupt])
}

// outranks reports whether Take prefers one lane to another.
func (c *CodeQueue) outranks(lane, other spw.CodeKind) bool {
	if lane == other || other == spw.TimeCode {
		return false
	}
	return lane == spw.TimeCode || (lane == spw.Interrupt) == c.Service.InterruptsFirst
}

// Take removes the code whose turn it is, if any is ready.
func (c *CodeQueue) Take(now spw.Time) (q Queued, ok bool) {
	lane := spw.Interrupt
	switch {
	case c.isReady(spw.TimeCode, now):
		lane = spw.TimeCode
	case c.isReady(spw.Ack, now) && (!c.Service.InterruptsFirst || !c.isReady(spw.Interrupt, now)):
		lane = spw.Ack
	case !c.isReady(spw.Interrupt, now):
		return q, false
	}
	if c.Service.Order != config.FIFO && lane != spw.TimeCode {
		c.promote(now, lane)
	}
	fifo := &c.lanes[lane]
	q, c.firstAt[lane] = fifo.Pop().Queued, 0
	if c.count--; fifo.Len() > 0 {
		c.firstAt[lane] = spw.Never - fifo.Front().ready
	}
	return q, true
}

// promote brings to the front the oldest code of the first identifier from the
// lane's turn on.
func (c *CodeQueue) promote(now spw.Time, lane spw.CodeKind) {
	fifo := &c.lanes[lane]
	distance := func(i int) spw.ID { return fifo.At(i).Code.ID() - c.turn[lane] } // wraps round
	best := 0
	for i := 1; i < fifo.Len() && fifo.At(i).ready <= now; i++ {
		if distance(i) < distance(best) {
			best = i
		}
	}
	fifo.Promote(best)
	c.turn[lane] = 0
	if c.Service.Order == config.RoundRobin {
		c.turn[lane] = fifo.Front().Code.ID() + 1
	}
}

// Clear drops every code.
func (c *CodeQueue) Clear() {
	for i := range c.lanes {
		c.lanes[i].Clear()
	}
	c.count, c.firstAt = 0, [spw.Reserved]spw.Time{}
}
