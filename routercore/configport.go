package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// configPort is port 0: an RMAP target for the router's registers. The switch
// sees it as one more output, and its replies as one more input.
type configPort struct {
	router       *Router
	receiver     *packet.Receiver // made by the first packet
	sender       packet.Sender
	replies      ring.Queue[reply]
	replyTo      spw.PortNumber // by which the command of the reply under way came
	now, soon    spw.Time       // of the access being made, and of what it sets off
	next         port.Char
	hasNext      bool
	replyStarted bool // and the switch has yet to take it up
}

// reply is one that waits, and the port by which its command came.
type reply struct {
	packet.Packet
	to spw.PortNumber
}

func newConfigPort(r *Router) configPort {
	place := packet.Place{At: spw.Endpoint{Device: r.setup.Device}, Log: r.setup.Log}
	return configPort{router: r, sender: packet.Sender{Place: place}}
}

func (c *configPort) Running() bool { return true }

// Backlog keeps further commands out while too many replies wait.
func (c *configPort) Backlog() int { return c.replies.Len() / packet.MaxReplies }

// SendChar acts at once; the router's delay is spent by the reply.
func (c *configPort) SendChar(char port.Char) {
	if c.receiver == nil {
		receiver := packet.NewReceiver(c.sender.Place, c)
		c.receiver = &receiver
	}
	log := c.sender.Log
	logged := len(log.Events)
	c.receiver.Put(c.now, char)
	for _, e := range log.Events[logged:] {
		if e.Kind == spw.CommandServed && rmap.Status(e.Status()) == rmap.Success {
			c.router.latch(c.soon, 0, config.Accessed)
		} else if e.Kind == spw.CommandServed {
			c.router.latch(c.soon, 0, config.CommandFailed)
		}
	}
}

func (c *configPort) Received() int {
	if c.hasNext {
		return 1
	}
	return 0
}

func (c *configPort) PeekChar() *port.Char { return &c.next }

func (c *configPort) TakeChar(spw.Time) port.Char {
	char := c.next
	if c.hasNext = c.sender.Busy(); c.hasNext {
		c.next = c.sender.Next(c.now)
		c.next.At = char.At // the whole reply is ready when its header is
	} else if c.replies.Len() > 0 {
		c.startReply()
	}
	return char
}

func (c *configPort) startReply() {
	next := c.replies.Pop()
	c.replyTo = next.to
	c.sender.Start(c.now, next.Packet)
	c.next, c.hasNext, c.replyStarted = c.sender.Next(c.now), true, true
	c.router.setup.Alarm.WakeBy(c.soon)
}

// Answers takes the default address, and any that the table sends to this port.
func (c *configPort) Answers(target spw.Address) bool {
	return target == rmap.DefaultAddress || target >= spw.FirstLogical && c.router.lookUp(target).Ports.Has(0)
}

func (c *configPort) Key() byte { return c.router.options.Target.Key }

func (c *configPort) Space() rmap.Space {
	if f := c.router.flight; f != nil {
		return f.Flight
	}
	return registers.Space{Map: c.router.setup.Registers, Router: settings{c.router}}
}

func (c *configPort) Owe(_ spw.Time, _ spw.PortNumber, _ *rmap.Header, p packet.Packet) spw.PortNumber {
	c.replies.Push(reply{p, c.router.outputs[0].fedBy})
	if !c.hasNext {
		c.startReply()
	}
	return 0
}

// Replied drops a reply: a router sends no commands.
func (c *configPort) Replied(spw.Time, *rmap.Header) {}
