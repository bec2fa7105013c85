package port

import "github.com/spwemu/spwemu/internal/spw"

// Refusal is why the port would ignore a request to send this code
// (Spec 2.2n, 2.2v), or NotRefused.
func (p *Port) Refusal(lane spw.CodeKind, code spw.Code) spw.Refusal {
	switch {
	case lane == spw.TimeCode && p.options.WithholdTimeCodes, lane != spw.TimeCode && !p.options.MaySend(code):
		return spw.NotPermitted
	case p.Running(), p.queueWhileDown && p.powered:
		return spw.NotRefused
	default:
		return spw.LinkDown
	}
}

// SendCode queues a code that may leave from q.Ready on, and reports whether the
// port took the request. Requests must come in the order of Ready.
func (p *Port) SendCode(q Queued) bool {
	if p.Refusal(q.Lane, q.Code) != spw.NotRefused {
		return false
	}
	p.coming.Push(q)
	p.offer(q.Ready)
	return true
}

// Flood offers a code to each port but the one that it came from, and returns
// those that took it.
func Flood(now spw.Time, ports []*Port, q Queued) spw.PortSet {
	var took spw.PortSet
	for _, out := range ports {
		if out.Number() == q.From {
			continue
		}
		if !out.Running() {
			out.admit(now) // its transmitter will not
		}
		if out.SendCode(q) {
			took = took.With(out.Number())
		}
	}
	return took
}

// Blurt sends a code past the port's permits, if the link has room for it.
func (p *Port) Blurt(q Queued) bool {
	if !p.Running() || !p.codes.Put(q) {
		return false
	}
	p.offer(q.Ready)
	return true
}

// admit moves the codes that have crossed the router into the output FIFOs.
// Only there do they take up room: a router's delay is latency, not service.
func (p *Port) admit(now spw.Time) {
	for p.coming.Len() > 0 && p.coming.Front().Ready <= now {
		if q := p.coming.Pop(); !p.codes.Put(q) {
			p.record(now, spw.Event{Kind: spw.FIFOOverflow, Code: q.Code, Origin: q.Origin})
		}
	}
}

func (p *Port) nextCode(now spw.Time) (Queued, bool) {
	if !p.Running() {
		return Queued{}, false
	}
	p.admit(now)
	if p.codes.Len() == 0 {
		return Queued{}, false
	}
	return p.codes.Take(), true
}

// dropCodes empties the queues of a link that has left Run (Report 2.3.2.7).
func (p *Port) dropCodes() {
	if !p.queueWhileDown {
		p.coming.Clear()
		p.codes.Clear()
	}
}
