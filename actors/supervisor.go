package actors

import (
	"fmt"
	"log/slog"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// supervisor is a run's Proto.Actor system: an actor for the network, under it one
// for each router and node, and under those one for each port. It spawns,
// supervises and stops them. Symbols stay out of its mailboxes, where a hop
// costs ten times a channel's; each port keeps a goroutine for them.
type supervisor struct {
	system  *actor.ActorSystem
	root    *actor.PID
	started sync.WaitGroup
	stopped chan struct{}
	crashes chan *engine.Crash // the first, from a supervisor
}

// worker is what makes the steps of one actor.
type worker interface {
	// start starts it. If it panics, it ends with a call of crashed.
	start(crashed func(reason any))
	// stop returns when it has ended.
	stop()
}

// machineActor is one actor.
type machineActor struct {
	supervisor *supervisor
	name       string
	worker     worker // nil for the network
	children   []*machineActor
}

// startActors returns when every actor's worker has started.
func startActors(c engine.Config, net *fabric.Network, workerOf func(fabric.Slot) worker) *supervisor {
	sup := &supervisor{stopped: make(chan struct{}), crashes: make(chan *engine.Crash, 1)}
	network := &machineActor{supervisor: sup, name: "the network"}
	for id, d := range c.Scenario.Devices {
		network.children = append(network.children, &machineActor{supervisor: sup, name: d.Name, worker: workerOf(net.Core(spw.DeviceID(id)))})
	}
	for i, p := range net.Ports {
		device := network.children[p.End.Device]
		device.children = append(device.children, &machineActor{
			supervisor: sup, name: fmt.Sprintf("port %d of %s", p.End.Port, device.name), worker: workerOf(net.Receiver(fabric.PortIndex(i))),
		})
	}
	sup.system = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(zerolog.NewSlogHandler(c.Logger))
	}))
	sup.started.Add(1 + len(net.Devices) + len(net.Ports))
	sup.root = sup.system.Root.Spawn(network.props())
	sup.started.Wait()
	return sup
}

func (m *machineActor) props() *actor.Props {
	return actor.PropsFromProducer(func() actor.Actor { return m }, actor.WithSupervisor(m.supervisor))
}

// Receive handles the actor's life cycle.
func (m *machineActor) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *actor.Started:
		defer m.supervisor.started.Done()
		for _, child := range m.children {
			ctx.Spawn(child.props())
		}
		if self := ctx.Self(); m.worker != nil {
			m.worker.start(func(reason any) { m.supervisor.system.Root.Send(self, engine.NewCrash(m.name, reason)) })
		}
	case *engine.Crash:
		panic(message) // its goroutine's failure is the actor's, for its supervisor to judge
	case *actor.Stopped:
		if m.worker != nil {
			m.worker.stop()
		} else {
			close(m.supervisor.stopped)
		}
	}
}

// HandleFailure is the one supervision strategy: end the run. A machine that
// started again would have lost its state, and the result would be wrong. The
// actor is resumed only so that it stops in order with the rest.
func (sup *supervisor) HandleFailure(_ *actor.ActorSystem, s actor.Supervisor, child *actor.PID, _ *actor.RestartStatistics, reason, _ any) {
	crash, ok := reason.(*engine.Crash)
	if !ok {
		crash = &engine.Crash{Who: "an actor", Reason: fmt.Sprint(reason)}
	}
	s.ResumeChildren(child)
	select {
	case sup.crashes <- crash:
	default:
	}
}

// stop stops the ports, then the devices, then the network. No goroutine may be
// in a step: a message to a stopped actor would leave a throttle running.
func (sup *supervisor) stop() {
	sup.system.Root.Stop(sup.root)
	<-sup.stopped
	sup.system.Shutdown()
}
