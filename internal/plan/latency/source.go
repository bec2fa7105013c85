package latency

var mayQueue = unbounded("a packet may be due before the last is through, and queue at the source")

// source is how long the packets of a node's port take, all told.
type source struct {
	turns   span // one of each flow
	replies span // all that it ever sends
	owed    span // all that it owes at once
	longest span
}

// cap shortens a time in a flow's life to the busy time that holds it.
func (f *flow) cap(s span) span {
	if !f.lacks.known() {
		return f.lacks
	}
	return shorter(s, f.busy)
}

// sources completes each stream's latency with the start of the links, and adds them up.
func (n *network) sources() map[*wire]*source {
	sources := map[*wire]*source{}
	for i := range n.flows {
		f := &n.flows[i]
		for s := range f.streams {
			s.latency = f.cap(s.latency.plus(of(max(0, n.running-n.firstDue(f)))))
			if sources[s.hops[0].wire] == nil {
				sources[s.hops[0].wire] = new(source)
			}
			p := sources[s.hops[0].wire]
			p.longest = longer(p.longest, s.latency)
		}
		for _, s := range f.packets {
			p := sources[s.hops[0].wire]
			p.turns = p.turns.plus(s.latency)
		}
		for _, s := range f.replies {
			p := sources[s.hops[0].wire]
			p.owed, p.replies = p.owed.plus(s.latency.times(f.crowd)), p.replies.plus(s.latency.times(f.total))
		}
	}
	return sources
}

// boundFlows adds the waits at a source, where replies go first and then each flow in turn.
func (n *network) boundFlows() {
	sources := n.sources()
	for i := range n.flows {
		f := &n.flows[i]
		var latency, reply, queued span
		for _, s := range f.packets {
			p := sources[s.hops[0].wire]
			latency, queued = longer(latency, s.latency), longer(queued, p.turns.beyond(s.latency.ps).plus(p.replies))
		}
		for _, s := range f.replies {
			p := sources[s.hops[0].wire]
			reply = longer(reply, p.owed.plus(p.longest, of(n.Devices[f.To].Options.Target.Delay)))
		}
		f.latency, f.answered, f.queued = f.cap(latency), f.cap(latency.plus(reply)), queued
		retried := f.Retries > 0 && max(queued.ps, f.answered.ps) >= float64(f.timeout)
		if life := f.cap(queued.plus(f.answered)); !life.known() || retried || f.dueWithin(life.ps) > float64(1+f.Retries) {
			f.queued = mayQueue
		}
	}
}
