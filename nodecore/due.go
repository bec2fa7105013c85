package nodecore

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/spw"
)

// duePacket is what stays the same over all the tries of a packet.
type duePacket struct {
	due  spw.Time
	size spw.Size // of its cargo, or of an RMAP transfer's data
	seed uint64   // of its bytes

	started  bool // some try of it has
	retries  int
	firstWay int // at which failover starts to look
}

// sizeOf is the size of a flow's packet, by its place among all that were due.
func (f *flow) sizeOf(number int64) spw.Size {
	if f.MaxSize <= f.Size {
		return f.Size
	}
	draw, _ := bits.Mul64(spw.Mix(f.SizeSeed+spw.Mix(uint64(number))), uint64(f.MaxSize-f.Size+1))
	return f.Size + spw.Size(draw)
}

// over reports whether the flow has passed its until.
func (f *flow) over(now spw.Time) bool { return f.Until != 0 && now >= f.Until }

// nextTurn is when the schedule's oldest turn is due, if that is known beforehand.
func (f *flow) nextTurn() spw.Time {
	if f.Schedule.ASAP() {
		return spw.Never
	}
	return f.Schedule.Due()
}

// takeOldest takes the packet that has waited longest. One of an ASAP schedule is
// due now, and so comes last.
func (n *Node) takeOldest(now spw.Time, f *flow) duePacket {
	due := min(now, f.nextTurn())
	switch {
	case f.backlog.count > 0 && n.queue.limit > 0:
		return n.dequeue(f)
	case f.backlog.oldest() <= due:
		due, _ = f.backlog.pop()
	default:
		f.Schedule.Take()
	}
	f.numbered++
	return duePacket{due: due, size: f.sizeOf(f.numbered - 1)}
}

// requestPackets makes a packet due in each flow that waits for an interrupt.
func (n *Node) requestPackets(now spw.Time, id spw.ID) {
	if len(n.onInterrupt) > 0 {
		n.request(now, n.onInterrupt[id])
	}
}

// ticked makes a packet due in each flow that waits for the counter's new value.
func (n *Node) ticked(now spw.Time) {
	if len(n.onTimeCode) > 0 {
		n.request(now, n.onTimeCode[n.time.Value()])
	}
}

func (n *Node) request(now spw.Time, flows []*flow) {
	for _, f := range flows {
		if now >= n.setup.End || f.over(now) {
			continue
		}
		if n.queue.limit > 0 {
			n.enqueue(now, f, now)
		} else {
			f.backlog.pushWithin(now, mostSeries)
			f.reschedule()
		}
		n.setup.Alarm.WakeBy(now)
	}
}

// forgetDue forgets the packets that were due before a time and have not
// started, and adds them to the unsent. It says how many, and when the first was due.
func (n *Node) forgetDue(f *flow, before spw.Time) (count int64, oldest spw.Time) {
	oldest, count = min(f.backlog.oldest(), f.nextTurn()), f.Schedule.Skip(before)
	if n.queue.limit > 0 {
		f.numbered += count
		for ; f.backlog.count > 0; count++ {
			n.dequeue(f)
		}
		n.expectTurn(f)
	} else {
		count += f.backlog.count
		f.numbered += count
		f.backlog.clear()
	}
	if f.again && !f.current.started {
		count, oldest = count+1, min(oldest, f.current.due)
	}
	f.unsent += count
	f.again, f.current, f.waitsFrom = false, duePacket{}, before
	f.reschedule()
	return count, oldest
}
