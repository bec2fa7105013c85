package nodecore

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// treatment is what a node does with the codes of one kind that arrive.
type treatment uint8

const (
	checkISR treatment = iota
	tellHost           // of every one: a Rev.1 node has no register
	takeForTime
	drop // Spec 2.2l, 2.2m; Rev.1 5.6.3f, 5.6.5.1b, 5.6.5.6h
)

// chooseTreatments follows the node's standard and its support.
func (n *Node) chooseTreatments() {
	rev1 := n.options.Standard == config.Rev1
	if rev1 { // with no ISR at all, there is none for each link
		n.controllers = n.controllers[:1]
		n.controllers[0].ports, n.controllers[0].noISR = n.setup.Ports, true
	}
	var treatments [spw.Reserved + 1]treatment
	for kind := range spw.CodeKind(len(treatments)) {
		switch {
		case kind == spw.TimeCode || n.support == config.Legacy:
			treatments[kind] = takeForTime
		case !n.support.Knows(kind):
			treatments[kind] = drop
		case rev1:
			treatments[kind] = tellHost
		default:
			treatments[kind] = checkISR
		}
	}
	for i := range n.controllers {
		n.controllers[i].treatments = treatments
	}
}

// bypassISR deals with a code that no ISR has a say in.
func (n *Node) bypassISR(now spw.Time, how treatment, from spw.PortNumber, code spw.Code, origin spw.Origin) {
	switch {
	case how == tellHost:
		n.tell(now, from, code, origin)
	case how == takeForTime && n.time.Receive(now, from, code, origin):
		n.ticked(now)
	}
}

// tell gives the host each code of an identifier that it has a part in (Rev.1
// 5.6.5.4e, 5.6.5.6g). A source's host takes the first acknowledge for its answer.
func (n *Node) tell(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin) {
	c := &n.controllers[0]
	switch s := n.source(code.ID()); {
	case code.Kind() == spw.Interrupt:
		n.interrupted(now, c, from, code, origin)
	case s == nil || s.Unack:
	case s.waiting != 0:
		c.isr.StopTimer(s.ID)
		n.acknowledged(now, c, from, code, origin)
	default:
		n.record(now, spw.Event{Kind: spw.AckDelivered, Port: from, Code: code, Origin: origin})
	}
}

// withholds reports whether a Rev.1 source's host keeps a raise back: it waits for
// an acknowledge, or for its gap to pass (Rev.1 5.6.5.4c, 5.6.5.4d).
func (c *controller) withholds(now spw.Time, s *source) bool {
	return c.noISR && (s.waiting != 0 || now < s.gapEnds)
}

// owesAck reports whether the host has an acknowledge waiting out t_H, which
// then answers the copies that come meanwhile too.
func (n *Node) owesAck(id spw.ID) bool {
	return slices.ContainsFunc(n.acks, func(a owedAck) bool { return a.id == id })
}
