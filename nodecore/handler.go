package nodecore

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Handler makes a node an Interrupt Handler of one identifier.
type Handler struct {
	ID       spw.ID
	Unack    bool
	Software config.SoftwareAck
	Random   *rand.Rand // for Software
}

// owedAck is an acknowledge that waits out t_H.
type owedAck struct {
	due        spw.Time
	origin     spw.Origin
	controller *controller
	id         spw.ID
	software   bool
}

// interrupted hands an interrupt to the host if the node handles it and its
// mask allows (Report 3.2.1), and starts t_H (Spec 2.3.3a, 2.3.3b).
func (n *Node) interrupted(now spw.Time, c *controller, from spw.PortNumber, code spw.Code, origin spw.Origin) {
	id := code.ID()
	if n.roles[id].handler == 0 || n.options.Masked.Has(id) {
		return
	}
	n.record(now, spw.Event{Kind: spw.InterruptDelivered, Port: from, Code: code, Origin: origin})
	n.requestPackets(now, id)
	h := &n.setup.Handlers[n.roles[id].handler-1]
	if h.Unack || !n.support.Knows(spw.Ack) || c.noISR && n.owesAck(id) { // Spec 2.2i
		return
	}
	ack := owedAck{
		due:    now.Plus(n.times[id].HandlerDelay).Plus(h.softwareDelay()),
		origin: origin.AnsweredBy(n.setup.Device), controller: c, id: id, software: h.Random != nil,
	}
	ack.origin = ack.origin.ByISR(bits.TrailingZeros32(uint32(c.mark))) // each ISR sends its own
	n.acks = append(n.acks, ack)
	n.setup.Alarm.WakeBy(ack.due)
}

// softwareDelay draws from the log-normal law with the handler's median and
// 99th percentile (Spec 2.6b).
func (h *Handler) softwareDelay() spw.Time {
	if h.Random == nil {
		return 0
	}
	const z99 = 2.3263478740408408
	median, p99 := float64(h.Software.Median), float64(h.Software.P99)
	delay := median * math.Pow(p99/median, h.Random.NormFloat64()/z99)
	// Whole nanoseconds hide the last bit of Pow, which processors differ in.
	return spw.Time(min(delay, float64(spw.Day))/float64(spw.Nanosecond)) * spw.Nanosecond
}

// acknowledge sends the acknowledges that are due (Spec 2.3.3d), and returns
// the time of the next.
func (n *Node) acknowledge(now spw.Time) spw.Time {
	wake, kept := spw.Never, n.acks[:0]
	for _, ack := range n.acks {
		if ack.due > now {
			wake, kept = min(wake, ack.due), append(kept, ack)
			continue
		}
		code := spw.AckCode(ack.id)
		why := ack.controller.refusal(now, code)
		if !n.support.Knows(spw.Ack) {
			why = spw.Unsupported // since it got the interrupt
		}
		if why != spw.NotRefused {
			n.record(now, spw.Event{Kind: spw.AckRefused, Code: code, Detail: uint8(why)})
			continue
		}
		n.record(now, spw.Event{Kind: spw.AckSent, Code: code, Origin: ack.origin})
		ack.controller.issue(now, code, ack.origin)
	}
	n.acks = kept
	return wake
}

// cancelAck stops t_H when its ISR bit is cleared. Software cannot be stopped:
// it answers when it gets round to it, whatever the bit then stands for.
func (n *Node) cancelAck(c *controller, id spw.ID) {
	if n.roles[id].handler != 0 {
		n.acks = slices.DeleteFunc(n.acks, func(a owedAck) bool { return a.id == id && a.controller == c && !a.software })
	}
}
