package registers

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Load writes what a driver would, to give the router the options and the rates
// that it has now. What they leave alone keeps its reset value. It returns the
// times as the timers count them, which the router must take.
func (f *Flight) Load(extended bool) config.Times {
	clear(f.words)
	options := f.Router.Options()
	interrupts := options.Support == config.Full
	var longest config.Times // one register serves every identifier
	for id := spw.ID(0); interrupts && id < 2*spw.StandardIDs; id++ {
		times := f.Router.Times(id)
		longest.Timeout, longest.ISRChange = max(longest.Timeout, times.Timeout), max(longest.ISRChange, times.ISRChange)
	}
	if options.Own.Causes != 0 {
		longest.SourceGap = f.Router.Times(options.Own.ID).SourceGap
		f.store(imask, 0, imaskEvents.word(options.Own.Causes))
		f.store(ipmask, 0, uint32(f.Router.Status().Ports))
		f.store(icodegen, 0, icodegenClearOnTimeout|icodegenClearOnAck|icodegenEdge|icodegenGap|icodegenEnabled|uint32(options.Own.ID))
	}
	f.loadTimers(options.Watchdog, longest)
	f.store(rtrcfg, 0, rtrcfg.reset|bitIf(interrupts, rtrcfgInterrupts)|bitIf(extended, rtrcfgExtended)|bitIf(longest.ISRChange > 0, rtrcfgGuards)|
		bitIf(options.Service.Order == config.LowestID, rtrcfgLowestID)|bitIf(!options.Service.InterruptsFirst, rtrcfgAcksFirst))
	for n := range f.Router.Status().Ports.Without(0).All() {
		f.loadPort(n, options.Ports[n], interrupts)
	}
	f.Behaviour = f.behaviour()
	return f.times()
}

func (f *Flight) loadPort(n spw.PortNumber, p config.Port, interrupts bool) {
	clock, bit := f.Router.Options().LinkClock.BitTime(), f.Router.PortStatus(n).Bit
	divisor := uint32((bit+clock/2)/clock) - 1
	word := pctrl.reset&^(0xFF<<pctrlDivisorShift|pctrlTimeCodes) | divisor<<pctrlDivisorShift
	f.store(pctrl, n, word|bitIf(interrupts, pctrlInterrupts)|bitIf(!p.WithholdTimeCodes, pctrlTimeCodes)|
		bitIf(p.Start == config.LinkStart, pctrlStart)|bitIf(p.Start == config.Disabled, pctrlDisabled))
	word = pctrl2.reset
	for i, barred := range p.Barred() {
		word &^= bitIf(!barred.Empty(), pctrl2Passes[i])
	}
	f.store(pctrl2, n, word)
}

// loadTimers rounds each time up to whole ticks. Of the ticks that are less than
// twice the shortest, it takes the first that leaves the most times exact.
func (f *Flight) loadTimers(watchdog spw.Time, t config.Times) {
	if watchdog == 0 && t == (config.Times{}) {
		return
	}
	clock, shortest := f.device.Clock, f.device.ShortestTick(max(watchdog, t.Timeout, t.SourceGap), t.ISRChange)
	var ticks []spw.Time
	for tick := shortest; tick < 2*shortest && tick <= config.MostClocks*clock; tick += clock {
		ticks = append(ticks, tick)
	}
	exact := func(tick spw.Time) uint32 {
		return bitIf(watchdog%tick == 0, 4) | bitIf(t.Timeout%tick == 0, 2) | bitIf(t.ISRChange%tick == 0, 1)
	}
	tick := slices.MaxFunc(ticks, func(a, b spw.Time) int { return cmp.Compare(exact(a), exact(b)) })
	load := func(c control, n spw.PortNumber, time spw.Time) {
		f.store(c, n, uint32(min(time.Plus(tick-1)/tick, spw.Time(c.modelled))))
	}
	f.store(prescaler, 0, uint32(tick/clock)-1)
	load(isrtimer, 0, t.Timeout)
	load(isrctimer, 0, t.ISRChange)
	load(aitimer, 0, t.SourceGap)
	for n := range f.device.lastPort + 1 {
		load(ptimer, n, watchdog)
	}
}

// Reset gives every word its reset value, and puts that in force. The router
// clears its table itself.
func (f *Flight) Reset() {
	clear(f.words)
	f.Pending = 0
	f.putInForce()
}
