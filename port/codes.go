package port

import "github.com/spwemu/spwemu/internal/spw"

// Refusal is why the port would ignore a request to send this code
// (Spec 2.2n, 2.2v), or NotRefused.
func (p *Port) Refusal(lane spw.CodeKind, code spw.Code) spw.Refusal {
	switch {
	case !p.masked:
	case lane == spw.TimeCode && p.options.WithholdTimeCodes, lane != spw.TimeCode && !p.options.MaySend(code):
		return spw.NotPermitted
	}
	if p.Running() || p.queueWhileDown && p.powered {
		return spw.NotRefused
	}
	return spw.LinkDown
}

// Flood offers a code to each port but the one that it came from, to leave from
// ready on, and returns those that took it. Calls come in the order of ready.
func Flood(now, ready spw.Time, ports []*Port, q Queued) spw.PortSet {
	var took spw.PortSet
	for _, out := range ports {
		number := out.wiring.End.Port // it shares a cache line with what follows
		if number == q.From {
			continue
		}
		switch {
		case !out.maySendAhead(now) || int32(out.ahead.Len()) >= out.tx.room && !out.makeRoom(now):
			if !out.queue(now, ready, q) {
				continue
			}
		case ready > out.tx.began || q.Lane == out.tx.lane:
			out.sendAhead(ready, q)
		default:
			out.overtake(ready, q)
		}
		took = took.With(number)
	}
	return took
}

// queue puts a code into its FIFO, unless the port refuses it.
func (p *Port) queue(now, ready spw.Time, q Queued) bool {
	if !p.Running() {
		p.dropOverflow(now) // its transmitter will not
	}
	if (p.masked || !p.Running()) && p.Refusal(q.Lane, q.Code) != spw.NotRefused {
		return false
	}
	p.recall()
	p.codes.expect(ready, q)
	p.offer(ready)
	return true
}

// SendUnmasked sends a code whatever the port's masks say, if the link has room for it.
func (p *Port) SendUnmasked(now spw.Time, q Queued) bool {
	p.recall()
	if !p.Running() || !p.codes.Put(q) {
		return false
	}
	p.offer(now)
	return true
}

// dropOverflow reports the codes that have come to a full output FIFO.
func (p *Port) dropOverflow(now spw.Time) {
	if int(p.codes.count) > p.codes.Service.Depth { // seldom, so the rest is kept out of line
		p.dropEachOverflow(now)
	}
}

func (p *Port) dropEachOverflow(now spw.Time) {
	for q, ok := p.codes.overflow(now); ok; q, ok = p.codes.overflow(now) {
		p.record(now, spw.Event{Kind: spw.FIFOOverflow, Code: q.Code, Origin: q.Origin})
	}
}

// dropCodes empties the queues of a link that has left Run (Report 2.3.2.7).
func (p *Port) dropCodes() {
	if p.frames != nil {
		p.frames.reset()
	}
	if !p.queueWhileDown {
		p.codes.Clear()
	}
}
