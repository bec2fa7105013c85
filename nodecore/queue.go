package nodecore

import "github.com/spwemu/spwemu/internal/spw"

// queue is the room that a node has for the packets of all its flows. A packet
// takes its share from when it is due until it starts, and its flow's backlog holds it.
type queue struct {
	limit, used spw.Size // with a limit of 0, there is no queue
	turns       timeTree // the next turn of each schedule, by the flow's place in the node
}

// openQueue has every later turn of a schedule pass through a queue.
func (n *Node) openQueue(limit spw.Size) {
	n.queue = queue{limit: limit, turns: newTimeTree(len(n.flows))}
	for i := range n.flows {
		f := &n.flows[i]
		f.queued = !f.Schedule.ASAP()
		n.expectTurn(f)
		f.reschedule()
	}
}

func (n *Node) expectTurn(f *flow) { n.queue.turns.set(f.placeInNode, f.nextTurn()) }

// admit offers the queue the turns that have come, and returns the time of the next.
func (n *Node) admit(now spw.Time) spw.Time {
	if n.queue.limit == 0 || !n.powered() {
		return spw.Never
	}
	turns := n.queue.turns
	for due := turns.earliest(); due <= now; due = turns.earliest() {
		f := &n.flows[turns.nextDue(due, 0)]
		f.Schedule.Take()
		n.expectTurn(f)
		n.enqueue(now, f, due)
	}
	return turns.earliest()
}

// enqueue drops a packet that does not fit.
func (n *Node) enqueue(now spw.Time, f *flow, due spw.Time) {
	number := f.numbered
	f.numbered++
	room := f.room(f.sizeOf(number))
	if n.queue.used+room > n.queue.limit {
		n.record(now, spw.NewPacketCount(spw.PacketsDropped, f.Index, 1, due))
		return
	}
	n.queue.used += room
	f.backlog.push(due, number)
	f.reschedule()
}

func (n *Node) dequeue(f *flow) duePacket {
	due, number := f.backlog.pop()
	p := duePacket{due: due, size: f.sizeOf(number)}
	n.queue.used -= f.room(p.size)
	return p
}

// room is what a packet of this size takes of a queue: its cargo, which of a
// command is all but its address. An empty one takes a byte, or there would be no limit.
func (f *flow) room(size spw.Size) spw.Size {
	if f.Command == nil {
		return max(size, 1)
	}
	command := *f.Command
	command.Resize(size)
	return command.PacketSize() - 1
}
