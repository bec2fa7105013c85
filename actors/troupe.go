package actors

import (
	"fmt"
	"log/slog"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// troupe is a run's Proto.Actor system: an actor for the network, under it one
// for each router and node, and under those one for each port. It spawns,
// supervises and stops them. Symbols stay out of its mailboxes, where a hop
// costs ten times a channel's; each actor keeps a goroutine for them.
type troupe struct {
	system  *actor.ActorSystem
	root    *actor.PID
	started sync.WaitGroup
	stopped chan struct{}
	crashes chan *Crash // the first, from a supervisor
}

// role is the goroutine of one actor.
type role interface {
	// start starts it. If it panics, it ends with a call of crashed.
	start(crashed func(reason any))
	// stop returns when it has ended.
	stop()
}

// member is one actor.
type member struct {
	troupe   *troupe
	name     string
	role     role // nil for the network
	children []*member
}

// startTroupe returns when every actor's goroutine has started.
func startTroupe(c Config, net *fabric.Network, roleOf func(fabric.Slot) role) *troupe {
	t := &troupe{stopped: make(chan struct{}), crashes: make(chan *Crash, 1)}
	network := &member{troupe: t, name: "the network"}
	for id, d := range c.Scenario.Devices {
		network.children = append(network.children, &member{troupe: t, name: d.Name, role: roleOf(net.Core(spw.DeviceID(id)))})
	}
	for i, p := range net.Ports {
		device := network.children[p.End.Device]
		device.children = append(device.children, &member{
			troupe: t, name: fmt.Sprintf("port %d of %s", p.End.Port, device.name), role: roleOf(net.Receiver(fabric.PortIndex(i))),
		})
	}
	t.system = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(zerolog.NewSlogHandler(c.Logger))
	}))
	t.started.Add(1 + len(net.Devices) + len(net.Ports))
	t.root = t.system.Root.Spawn(network.props())
	t.started.Wait()
	return t
}

func (m *member) props() *actor.Props {
	return actor.PropsFromProducer(func() actor.Actor { return m }, actor.WithSupervisor(m.troupe))
}

// Receive handles the actor's life cycle.
func (m *member) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *actor.Started:
		defer m.troupe.started.Done()
		for _, child := range m.children {
			ctx.Spawn(child.props())
		}
		if self := ctx.Self(); m.role != nil {
			m.role.start(func(reason any) { m.troupe.system.Root.Send(self, newCrash(m.name, reason)) })
		}
	case *Crash:
		panic(message) // its goroutine's failure is the actor's, for its supervisor to judge
	case *actor.Stopped:
		if m.role != nil {
			m.role.stop()
		} else {
			close(m.troupe.stopped)
		}
	}
}

// HandleFailure is the one supervision strategy: end the run. A machine that
// started again would have lost its state, and the result would be wrong. The
// actor is resumed only so that it stops in order with the rest.
func (t *troupe) HandleFailure(_ *actor.ActorSystem, s actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, _ any) {
	crash, ok := reason.(*Crash)
	if !ok {
		crash = &Crash{Who: "an actor", Reason: fmt.Sprint(reason)}
	}
	s.ResumeChildren(child)
	select {
	case t.crashes <- crash:
	default:
	}
}

// stop stops the ports, then the devices, then the network. No goroutine may be
// in a step: a message to a stopped actor would leave a throttle running.
func (t *troupe) stop() {
	t.system.Root.Stop(t.root)
	<-t.stopped
	t.system.Shutdown()
}
