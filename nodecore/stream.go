package nodecore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Intake is what read would do with data that reaches a port now.
func (n *Node) Intake(p *port.Port) port.Intake {
	switch {
	case !n.reading():
		return port.Intake{Kind: port.Holds}
	case n.drain.byteTime > 0:
		return n.drain.intake(p)
	case p.Received() > 0 || n.sharesMemory():
		return port.Intake{Kind: port.NeedsStep}
	default:
		return port.Intake{Kind: port.Reads}
	}
}

// sharesMemory reports whether a packet that may write the memory is under way
// beside another that uses it, so that the order of their bytes counts.
func (n *Node) sharesMemory() bool {
	writers, readers := 0, 0
	for i := range n.terminals {
		t := &n.terminals[i]
		if t.receiver.MayWrite() {
			writers++
		}
		if t.sender.Replying() {
			readers++
		}
	}
	return writers > 0 && writers+readers > 1
}

// Supply is the rest of the packet that a port is sending.
func (n *Node) Supply(p *port.Port) int { return int(n.terminal(p.Number()).sender.Left()) }

// Give appends the next characters of that packet.
func (n *Node) Give(p *port.Port, chars []port.Char, count int) []port.Char {
	sender := &n.terminal(p.Number()).sender
	for range count {
		chars = append(chars, sender.Next(0))
	}
	return chars
}

// Took reads a run of data characters.
func (n *Node) Took(p *port.Port, chars []port.Char, _ spw.Time) {
	receiver := &n.terminal(p.Number()).receiver
	for _, c := range chars {
		receiver.Put(c.At, c)
	}
}
