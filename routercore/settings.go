package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Configure replaces all of the router's settings, with any that RMAP has written.
func (r *Router) Configure(now spw.Time, options *config.Options, times *config.TimeTable) {
	r.table, r.rerouted = nil, true
	r.adopt(now, options, times)
}

// adopt puts settings in force, whether a scenario gives them or RMAP writes
// them. Other devices may share them, so they are replaced and never changed.
func (r *Router) adopt(soon spw.Time, options *config.Options, times *config.TimeTable) {
	r.options, r.times = options, times
	r.support, r.fifos.Service, r.skipsCopies = options.Support, options.Service, r.maySkipCopies()
	r.isr.Configure(times, options.Quirks.NonAtomicISR)
	r.setup.Alarm.WakeBy(soon)
}

// settings is a router as a register map sees it.
type settings struct{ r *Router }

func (s settings) Options() *config.Options { return s.r.options }

func (s settings) Times(id spw.ID) config.Times { return s.r.times[id] }

func (s settings) Route(address spw.Address) config.Route { return s.r.routes()[address] }

func (s settings) Status() registers.Status {
	r := s.r
	running, _ := r.usable(r.present)
	return registers.Status{ISR: r.isr.Bits(), Ports: r.present, Running: running, Switched: uint32(r.grants), Discarded: r.discards}
}

func (s settings) PortStatus(n spw.PortNumber) registers.PortStatus {
	in, p := &s.r.inputs[n], s.link(n)
	return registers.PortStatus{State: p.State(), RefusedCodes: uint32(p.Refused()), Switched: in.switched, Discarded: in.discarded}
}

func (s settings) link(n spw.PortNumber) *port.Port { return s.r.inputs[n].source.(*port.Port) }

// Apply takes the new options from the edit's event, just as the checker does.
func (s settings) Apply(edit registers.Edit) {
	r, e := s.r, edit.Event()
	r.record(r.configPort.now, e.Port, e)
	options, times := r.options.Written(&e), r.times
	switch edit.Setting {
	case spw.WatchdogSetting:
	case spw.TimerSetting:
		times = new(*r.times)
		times[edit.ID] = edit.Times
	case spw.MaskSetting:
		s.link(edit.Port).SetOptions(r.configPort.now, options.Ports[edit.Port])
	case spw.RouteSetting:
		r.routes()[edit.Address], r.rerouted = edit.Route, true
	}
	r.adopt(r.configPort.soon, options, times)
}
