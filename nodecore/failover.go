package nodecore

import "github.com/spwemu/spwemu/internal/spw"

// failOver gives each flow that has a choice of ports the right one for now.
func (n *Node) failOver() {
	for _, f := range n.failingOver {
		n.chooseWay(f)
	}
}

// chooseWay moves a flow to its first port in Run, with any packet that has not
// begun to leave. The node must step afterwards.
func (n *Node) chooseWay(f *flow) {
	if !f.Failover {
		return
	}
	next := f.runningWay()
	if next == f.way {
		return
	}
	if w := f.way; w != nil {
		n.withdraw(f)
		w.terminal.starts.set(w.placeInTerminal, spw.Never)
	}
	f.way = next
	f.reschedule()
}

// runningWay starts, for a retry, after the way of the last try, and goes round.
func (f *flow) runningWay() *way {
	for i := range f.ways {
		if w := &f.ways[(f.current.firstWay+i)%len(f.ways)]; w.terminal.port.Running() {
			return w
		}
	}
	return nil
}

// commit binds a tentative packet to its port, as its first character leaves.
// Until then nothing is recorded of it, so that it may yet go by another.
func (n *Node) commit(now spw.Time, t *terminal) {
	n.announce(now, t, t.tentative)
	t.tentative = nil
}

func (f *flow) isTentative() bool { return f.way != nil && f.way.terminal.tentative == f }

// keepToPort commits a command that is closed before it has begun to leave: it
// is a try like any other, and none is recalled.
func (n *Node) keepToPort(now spw.Time, f *flow) {
	if f.isTentative() {
		n.commit(now, f.way.terminal)
	}
}

// withdrawAll is for a host that will not be there to see a first character leave.
func (n *Node) withdrawAll() {
	for i := range n.terminals {
		if f := n.terminals[i].tentative; f != nil {
			n.withdraw(f)
		}
	}
}

// withdraw takes back the flow's tentative packet, if it has one.
func (n *Node) withdraw(f *flow) {
	if !f.isTentative() {
		return
	}
	t := f.way.terminal
	t.port.Withdraw()
	t.sender.Unload()
	t.tentative, f.again = nil, true
	if f.open.deadline != 0 {
		n.stopWaiting(f)
	}
	f.reschedule()
}
