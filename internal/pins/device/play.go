// Package device has an HDL simulation play a node or a router of a network, at
// its data and strobe pins. Symbols become edges and edges bits, and the events
// that the checker needs are derived from both. It imports sim, monitor, run,
// fabric, check, port, model, timing, rmap, text and the vocabulary.
//
// It is the emulator's inside and not for import.
package device

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Sim is a device's name, and the shell command of the simulation that plays it.
type Sim struct{ Name, Command string }

// ParseSim reads NAME=COMMAND.
func ParseSim(flag string) (Sim, error) {
	name, command, _ := strings.Cut(flag, "=")
	if name == "" || strings.TrimSpace(command) == "" {
		return Sim{}, fmt.Errorf("%q is not NAME=COMMAND, such as r1='vvp bench.vvp'", flag)
	}
	return Sim{name, command}, nil
}

// Sims is the simulations of a run.
type Sims struct {
	All []Sim
	// Timeout is that of sim.Options.
	Timeout time.Duration

	window spw.Time // if above 0, the longest that one runs ahead
}

// SimsOf is those that take part in the runs under a context.
func SimsOf(ctx context.Context) Sims {
	s, _ := run.JoinerOf(ctx).(Sims)
	return s
}

// In is those whose devices a network has. One that was shrunk may have lost some.
func (s Sims) In(n *model.Network) Sims {
	s.All = slices.DeleteFunc(slices.Clone(s.All), func(each Sim) bool { return each.find(n) < 0 })
	return s
}

// Played is the devices that they play in a network.
func (s Sims) Played(n *model.Network) (ids []spw.DeviceID) {
	for _, each := range s.In(n).All {
		ids = append(ids, spw.DeviceID(each.find(n)))
	}
	return ids
}

func (s Sim) find(n *model.Network) int {
	return slices.IndexFunc(n.Devices, func(d model.Device) bool { return d.Name == s.Name })
}

// Flags is what gives these to a command, as a shell takes it. Each has a space before it.
func (s Sims) Flags() (words string) {
	for _, each := range s.All {
		words += " --sim " + text.ShellWord(each.Name+"="+each.Command)
	}
	return words
}

// Check refuses a scenario that the simulations cannot take part in. It starts none.
func (s Sims) Check(sc *model.Scenario) error {
	played := fabric.ForeignDevices{}
	for _, each := range s.All {
		switch i := each.find(&sc.Network); {
		case i < 0:
			return fmt.Errorf("--sim: %s has no device named %q", sc.Name, each.Name)
		case played[spw.DeviceID(i)] != nil:
			return fmt.Errorf("--sim: %s is given twice", each.Name)
		case sc.Signalling.Traits().NewFramer != nil || sc.Signalling.Traits().Routed:
			return errors.New("--sim: a core is judged by the standard's signalling only: remove the key signalling")
		default:
			played[spw.DeviceID(i)] = new(device)
		}
	}
	for id, link := range sc.Links {
		if played[link.Ends[0].Device] != nil && played[link.Ends[1].Device] != nil {
			return fmt.Errorf("--sim: both ends of %s are played, so neither can run ahead of the other: "+
				"wire them together in one bench, or put an emulated router between them", sc.LinkName(model.LinkID(id)))
		}
	}
	return played.Check(sc)
}

// Join makes Sims a run.Joiner.
func (s Sims) Join(ctx context.Context, sc *model.Scenario, o *run.Options) error {
	s = s.In(&sc.Network)
	if err := s.Check(sc); err != nil {
		return err
	}
	found, watch := new(breaches), o.Watch
	o.Foreign = fabric.ForeignDevices{}
	for _, each := range s.All {
		id := spw.DeviceID(each.find(&sc.Network))
		simulation, err := s.start(ctx, each.Command, &sc.Devices[id])
		if err != nil {
			return fmt.Errorf("%s: %w", each.Name, err)
		}
		o.Foreign[id] = newDevice(role{sc: sc, plan: o.Setup.Plan, id: id, found: found}, simulation, s.window)
	}
	o.Observers = append([]spw.Observer{found}, o.Observers...)
	o.Watch = func(c *check.Checker) {
		if found.checker = c; watch != nil {
			watch(c)
		}
	}
	return nil
}

func (s Sims) start(ctx context.Context, command string, d *model.Device) (*sim.Sim, error) {
	simulation, err := sim.Start(ctx, sim.Options{Command: command, Timeout: s.Timeout})
	if err != nil {
		return nil, err
	}
	if n := len(d.Ports); n > 0 && int(d.Ports[n-1].Port) > simulation.Ports() {
		simulation.Close()
		return nil, fmt.Errorf("it has a link on port %d, and the adapter has PORTS = %d", d.Ports[n-1].Port, simulation.Ports())
	}
	return simulation, nil
}

// breaches holds what the pins show until the checker has seen the events before it.
type breaches struct {
	checker *check.Checker
	held    []check.Breach
}

func (b *breaches) Observe([]spw.Event) {
	for _, breach := range b.held {
		b.checker.AtPins(breach)
	}
	b.held = b.held[:0]
}
