package device

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// sending is a code that a node has sent, by some of its ports so far.
type sending struct {
	at     spw.Time
	origin spw.Origin
	by     spw.PortSet
}

// nodeCodes follows a played node's codes. Its host cannot be seen, so it is taken
// to be told of the first copy of each wave.
type nodeCodes struct {
	*role
	uses    [spw.StandardIDs]model.Interrupt
	last    [256]sending
	handled [spw.StandardIDs][]spw.Origin // the latest interrupts
	timers  timers                        // of the raises that it waits on
}

func newNodeCodes(r *role) *nodeCodes {
	n := &nodeCodes{role: r, timers: newTimers(r)}
	for _, use := range r.sc.Interrupts {
		n.uses[use.ID] = use
	}
	return n
}

func (n *nodeCodes) took(now spw.Time, by spw.PortNumber, code spw.Code, origin spw.Origin) {
	id, e := code.ID(), spw.Event{Code: code, Origin: origin}
	switch kind, known := code.Kind(), n.handled[id]; {
	case kind == spw.Interrupt && slices.Contains(n.uses[id].Handlers, n.id) && !slices.ContainsFunc(known, origin.SameCode):
		e.Kind, n.handled[id] = spw.InterruptDelivered, append(known[max(0, len(known)+1-keptWaves):], origin)
	case kind == spw.Ack && n.timers.running(id):
		e.Kind = spw.AckDelivered
		n.timers.stop(id)
	default:
		return
	}
	n.record(now, by, e)
}

func (n *nodeCodes) sent(now spw.Time, by spw.PortNumber, code spw.Code) spw.Origin {
	s := &n.last[code]
	if s.by == 0 || s.by.Has(by) || now-s.at > n.plan.Wave {
		*s = sending{at: now, origin: n.started(now, code)}
	}
	s.by = s.by.With(by)
	return s.origin
}

// started records a code that the node begins to send. One that the scenario
// gives it no part in is forged.
func (n *nodeCodes) started(now spw.Time, code spw.Code) spw.Origin {
	id, e := code.ID(), spw.Event{Code: code, Origin: spw.NewOrigin(now, n.id, spw.Genuine)}
	isSource := slices.ContainsFunc(n.uses[id].Sources, func(s model.Source) bool { return s.Node == n.id })
	switch kind := code.Kind(); {
	case kind == spw.TimeCode && n.sc.TimeCodes == nil:
		e.Kind = spw.TimeCodeSent
	case kind == spw.Interrupt && isSource:
		if n.timers.running(id) {
			n.timedOut(now, id)
		}
		if now >= n.sc.Duration { // the run would not wait for its end
			return e.Origin
		}
		if e.Kind = spw.InterruptSent; !n.uses[id].Unack {
			n.timers.start(now, id)
		}
	case kind == spw.Ack && len(n.handled[id]) > 0:
		e.Kind, e.Origin = spw.AckSent, n.handled[id][len(n.handled[id])-1].AnsweredBy(n.id)
	default:
		return n.forged(now)
	}
	n.record(now, 0, e)
	return e.Origin
}

func (n *nodeCodes) timedOut(now spw.Time, id spw.ID) {
	n.timers.stop(id)
	n.record(now, 0, spw.Event{Kind: spw.ISRTimeout, Code: spw.InterruptCode(id), Detail: 1})
}

func (n *nodeCodes) expire(now spw.Time) spw.Time {
	return n.timers.expire(now, func(id spw.ID) { n.timedOut(now, id) })
}
