package nodecore

import "github.com/spwemu/spwemu/internal/spw"

// ReportSoFar records the waits that Finish would, and leaves the node as it is.
func (n *Node) ReportSoFar(now spw.Time) {
	n.reportPorts(now)
	if !n.powered() {
		return // its turns are unsent, and wait for nothing
	}
	for i := range n.flows {
		f := &n.flows[i]
		count, oldest := f.backlog.count+f.Schedule.Overdue(now), min(f.backlog.oldest(), f.nextTurn())
		if (f.again || f.isTentative()) && f.current.retries == 0 {
			count, oldest = count+1, min(oldest, f.current.due)
		}
		if count > 0 {
			n.record(now, spw.NewPacketCount(spw.PacketsLeftWaiting, f.Index, count, oldest))
		}
	}
}

// reportPorts records the ports that the node holds up, and those that hold it up.
func (n *Node) reportPorts(now spw.Time) {
	var replying spw.PortSet
	for i := range n.terminals {
		if t := &n.terminals[i]; t.replies.Len() > 0 && n.stalls == 0 {
			replying = replying.With(t.port.Number())
		}
	}
	for i := range n.terminals {
		t := &n.terminals[i]
		if t.port.Received() > 0 {
			t.sender.Record(now, spw.Event{Kind: spw.InputLeftWaiting, Origin: t.port.PeekChar().Origin, Value: int64(replying)})
		}
		if !t.idle() {
			t.sender.Record(now, spw.Event{Kind: spw.OutputLeftWaiting})
		}
	}
}
