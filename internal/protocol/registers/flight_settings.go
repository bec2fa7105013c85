package registers

import (
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// putInForce edits each setting that differs from what the words say.
func (f *Flight) putInForce() {
	r, before := f.Router, f.Behaviour
	f.Behaviour = f.behaviour()
	r.SetOrder(f.order(), !f.has(rtrcfg, 0, rtrcfgAcksFirst))
	support := config.Ignore
	if f.has(rtrcfg, 0, rtrcfgInterrupts) {
		support = config.Full
	}
	if support != r.Options().Support {
		r.Apply(Edit{Setting: spw.SupportSetting, Word: uint32(support)})
	}
	for id, times := spw.ID(0), f.times(); id < 2*spw.StandardIDs; id++ {
		if old := r.Times(id); old.Timeout != times.Timeout || old.ISRChange != times.ISRChange {
			r.Apply(Edit{Setting: spw.TimerSetting, Word: nanoseconds(times.Timeout), ID: id, Times: times})
		}
	}
	for n := range r.Status().Ports.All() {
		if in, old := f.Inputs[n], before.Inputs[n]; in.Blocked != old.Blocked || in.Starved != old.Starved {
			r.Apply(Edit{Setting: spw.WatchdogSetting, Word: nanoseconds(max(in.Blocked, in.Starved)), Port: n})
		}
		if n != 0 {
			f.putPortInForce(n)
		}
	}
}

func (f *Flight) putPortInForce(n spw.PortNumber) {
	r := f.Router
	old := r.Options().Ports[n]
	edit := func(differs bool, setting spw.Setting, word uint32, mask spw.MaskIndex) {
		if differs {
			r.Apply(Edit{Setting: setting, Word: word, Port: n, Mask: mask})
		}
	}
	start := f.start(n, old.Start)
	edit(start != old.Start, spw.StartSetting, uint32(start), 0)

	bit := (r.Options().LinkClock / spw.Rate(f.word(pctrl, n)>>pctrlDivisorShift+1)).BitTime()
	edit(bit != r.PortStatus(n).Bit, spw.RateSetting, uint32(bit), 0)

	timeCodes := f.has(pctrl, n, pctrlTimeCodes) && f.has(tc, 0, tcEnabled)
	edit(timeCodes == old.WithholdTimeCodes, spw.TimeCodeSetting, bitIf(timeCodes, 1), 0)

	for i, barred := range old.Barred() {
		// While the whole router ignores interrupts, no port need refuse them.
		passes := f.has(pctrl2, n, pctrl2Passes[i]) && (f.has(pctrl, n, pctrlInterrupts) || !f.has(rtrcfg, 0, rtrcfgInterrupts))
		edit(passes != barred.Empty(), spw.MaskSetting, bitIf(passes, math.MaxUint32), spw.MaskIndex(i))
	}
}

func (f *Flight) start(n spw.PortNumber, old config.Start) config.Start {
	switch word := f.word(pctrl, n); {
	case word&pctrlDisabled != 0:
		return config.Disabled
	case word&pctrlStart != 0, word&pctrlOnRequest != 0 && old == config.LinkStart: // once asked, it goes on trying
		return config.LinkStart
	case word&pctrlAutostart != 0:
		return config.AutoStart
	default:
		return config.NoStart
	}
}

func (f *Flight) order() config.CodeOrder {
	if f.has(rtrcfg, 0, rtrcfgLowestID) {
		return config.LowestID
	}
	return config.RoundRobin
}

// time is what a timer counts if it is on, or else 0.
func (f *Flight) time(on bool, c control, n spw.PortNumber) spw.Time {
	return spw.Time(bitIf(on, f.word(c, n))) * spw.Time(f.word(prescaler, 0)+1) * f.device.Clock
}

func (f *Flight) times() config.Times {
	return config.Times{Timeout: f.time(true, isrtimer, 0), ISRChange: f.time(f.has(rtrcfg, 0, rtrcfgGuards), isrctimer, 0)}
}

func (f *Flight) behaviour() Behaviour {
	own := f.word(icodegen, 0)
	b := Behaviour{
		SelfAddressing: f.has(rtrcfg, 0, rtrcfgSelf), Extended: f.has(rtrcfg, 0, rtrcfgExtended),
		Own: OwnRule{
			Events: imaskEvents.events(f.word(imask, 0)), Ports: spw.PortSet(f.word(ipmask, 0)),
			Enabled: own&icodegenEnabled != 0, ID: spw.ID(own % spw.StandardIDs), Edge: own&icodegenEdge != 0,
			ClearOnAck: own&icodegenClearOnAck != 0, ClearOnTimeout: own&icodegenClearOnTimeout != 0, Gap: f.time(own&icodegenGap != 0, aitimer, 0),
		},
	}
	for n := range f.device.LinkPorts + 1 {
		first, second := pctrl, pctrl2
		if n == 0 {
			first, second = pctrlcfg, pctrl2cfg
		}
		watched := f.has(first, n, pctrlWatchdog)
		b.Inputs[n] = Input{
			Blocked: f.time(watched && f.has(second, n, pctrl2Blocked), ptimer, n), Starved: f.time(watched && f.has(second, n, pctrl2Starved), ptimer, n),
			Limited: f.has(first, n, pctrlLengthCut), Longest: spw.Size(f.word(maxplen, n)),
		}
		b.Closed |= spw.PortSet(bitIf(f.has(first, n, pctrlClosed), 1<<n))
		b.OnRequest |= spw.PortSet(bitIf(f.has(first, n, pctrlOnRequest), 1<<n))
	}
	return b
}
