package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Configure replaces all of the router's settings, with any that RMAP has
// written. The options that it has already stand for a return of power, which
// does not set up a router that a reset leaves blank.
func (r *Router) Configure(now spw.Time, options *config.Options, times *config.TimeTable) {
	r.queueListed(now)
	switch {
	case options != r.given:
		r.restart = configured
	case r.restart == blank:
		r.restart, r.behind = blankAgain, true
	}
	if options.Model != config.Generic && r.flight == nil {
		r.flight = newFlight(r, options.Model)
		r.isr.Init(r.setup.Device, 2*spw.StandardIDs, r.setup.Log, r.setup.Alarm)
	}
	r.given, r.table, r.rerouted = options, nil, true
	r.adopt(now, options, times)
	if r.flight != nil {
		r.loadRegisters(now)
	}
}

// adopt puts settings in force, whether a scenario gives them or RMAP writes
// them. Other devices may share them, so they are replaced and never changed.
func (r *Router) adopt(soon spw.Time, options *config.Options, times *config.TimeTable) {
	r.options, r.times = options, times
	r.support, r.fifos.Service = options.Support, options.Service
	r.chooseListing()
	r.swapsAcks = r.flight != nil && r.flight.Extended != (r.setup.IDs > spw.StandardIDs)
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
	return registers.Status{ISR: r.isr.Bits(), Ports: r.present, Running: running, Switched: uint32(r.grants), Discarded: r.discards, TimeCode: r.time.Value()}
}

func (s settings) PortStatus(n spw.PortNumber) registers.PortStatus {
	if !s.r.present.Has(n) {
		return registers.PortStatus{ReceiveEmpty: true}
	}
	in, out := &s.r.inputs[n], &s.r.outputs[n]
	status := registers.PortStatus{
		Switched: in.switched, Discarded: in.discarded, Latched: in.latched,
		Counts:    [...]uint64{registers.CharsOut: out.chars, registers.CharsIn: in.chars, registers.PacketsOut: out.packets, registers.PacketsIn: in.packets},
		Receiving: in.phase == forwarding, Spilling: in.phase == discarding, Waiting: in.phase == waiting, ReceiveEmpty: in.source.Received() == 0,
		Sending: out.owner != nil, TransmitFull: out.sink.Backlog() >= out.room, FedBy: out.fedBy,
	}
	if n != 0 {
		p := s.link(n)
		status.State, status.RefusedCodes, status.Bit = p.State(), uint32(p.Refused()), p.BitTime()
		status.CreditGiven, status.CreditHeld = p.Credits()
	}
	return status
}

func (s settings) link(n spw.PortNumber) *port.Port { return s.r.inputs[n].source.(*port.Port) }

func (s settings) Unlatch(n spw.PortNumber, events config.PortEvents) {
	if s.r.present.Has(n) {
		s.r.inputs[n].latched &^= events
	}
}

func (s settings) ClearCounter(n spw.PortNumber, c registers.Counter) {
	if s.r.present.Has(n) {
		in, out := &s.r.inputs[n], &s.r.outputs[n]
		*[...]*uint64{registers.CharsOut: &out.chars, registers.CharsIn: &in.chars, registers.PacketsOut: &out.packets, registers.PacketsIn: &in.packets}[c] = 0
	}
}

func (s settings) ClearTimeCounter() { s.r.time.Reset() }

func (s settings) SetOrder(order config.CodeOrder, interruptsFirst bool) {
	r, options := s.r, *s.r.options
	options.Service.Order, options.Service.InterruptsFirst = order, interruptsFirst
	r.behind = r.behind || options.Service != r.options.Service
	r.adopt(r.configPort.soon, &options, r.times)
}

func (s settings) NotModelled(at config.MemoryAddress, bits uint32) {
	s.r.record(s.r.configPort.now, 0, spw.Event{Kind: spw.BitsNotModelled, Value: int64(at)<<32 | int64(bits)})
}

// Apply takes the new options from the edit's event, just as the checker does.
func (s settings) Apply(edit registers.Edit) {
	r, e := s.r, edit.Event()
	r.record(r.configPort.now, e.Port, e)
	options := r.options.Written(&e)
	switch edit.Setting {
	case spw.WatchdogSetting:
	case spw.TimerSetting:
		r.times = new(*r.times)
		r.times[edit.ID] = edit.Times
	case spw.MaskSetting, spw.TimeCodeSetting:
		masks, p := options.Ports[edit.Port], s.link(edit.Port)
		masks.Start = p.Options().Start // which waits for catchUp
		p.SetOptions(r.configPort.now, masks)
	case spw.RateSetting:
		s.link(edit.Port).SetBitTime(r.configPort.soon, spw.Time(edit.Word))
	case spw.RouteSetting:
		r.routes()[edit.Address], r.rerouted = edit.Route, true
	case spw.StartSetting, spw.SupportSetting:
		r.behind, r.rerouted = true, true
	case spw.ResetSetting:
		r.behind, r.restart = true, resetAsked
	}
	r.adopt(r.configPort.soon, options, r.times)
}
