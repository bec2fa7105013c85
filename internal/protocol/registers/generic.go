package registers

import (
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Generic is this emulator's own map, which docs/rmap.md sets out.
var Generic = &Map{End: 0x1800, Registers: []Register{
	status("ISR", 0x00, func(s Status) uint32 { return s.ISR.Word() }),
	status("ports", 0x04, func(s Status) uint32 { return uint32(s.Ports) }),
	status("ports in Run", 0x08, func(s Status) uint32 { return uint32(s.Running) }),
	{Name: "watchdog", At: 0x0C, Read: readWatchdog, Write: writeWatchdog},
	status("packets switched", 0x10, func(s Status) uint32 { return s.Switched }),
	status("packets without a route", 0x14, func(s Status) uint32 { return s.Discarded[spw.NoRoute] }),
	status("empty packets", 0x18, func(s Status) uint32 { return s.Discarded[spw.EmptyPacket] }),
	status("packets spilled", 0x1C, func(s Status) uint32 { return s.Discarded[spw.Watchdog] }),

	timer("router_timeout", 0x100, func(t *config.Times) *spw.Time { return &t.Timeout }),
	timer("isr_change", 0x180, func(t *config.Times) *spw.Time { return &t.ISRChange }),

	mask("receive_interrupts", 0x400, 0),
	mask("receive_acks", 0x404, 1),
	mask("send_interrupts", 0x408, 2),
	mask("send_acks", 0x40C, 3),
	portStatus("link state", 0x410, func(s PortStatus) uint32 { return uint32(s.State) }),
	portStatus("codes refused", 0x414, func(s PortStatus) uint32 { return s.RefusedCodes }),
	portStatus("its packets switched", 0x418, func(s PortStatus) uint32 { return s.Switched }),
	portStatus("its packets discarded", 0x41C, func(s PortStatus) uint32 { return s.Discarded }),

	{Name: "start", At: 0x800, Stride: wordSize, Each: eachLinkPort, Read: readStart, Write: writeStart},
	{Name: "link errors", At: 0x880, Stride: wordSize, Each: eachLinkPort, Read: readErrors, Write: clearErrors, Clears: true},

	route("route's ports", 0x1000, readRoutePorts, writeRoutePorts),
	route("route's mode", 0x1004, readRouteMode, writeRouteMode),
}}

const (
	portStride  = 0x20
	routeStride = 8
)

func status(name string, at config.MemoryAddress, read func(Status) uint32) Register {
	return Register{Name: name, At: at, Read: func(r Router, _ int) uint32 { return read(r.Status()) }}
}

func portStatus(name string, at config.MemoryAddress, read func(PortStatus) uint32) Register {
	return Register{
		Name: name, At: at, Stride: portStride, Each: eachLinkPort,
		Read: func(r Router, n int) uint32 { return read(r.PortStatus(spw.PortNumber(n))) },
	}
}

// nanoseconds rounds up, so that no time but 0 reads as off.
func nanoseconds(t spw.Time) uint32 {
	return uint32(min(t.Plus(spw.Nanosecond-1)/spw.Nanosecond, math.MaxUint32))
}

func readWatchdog(r Router, _ int) uint32 { return nanoseconds(r.Options().Watchdog) }

func writeWatchdog(r Router, _ int, word uint32) {
	r.Apply(Edit{Setting: spw.WatchdogSetting, Word: word})
}

// The bits of a port's start word. A port that starts by itself reads as zero.
const (
	autostartBit = 1 << 0
	disabledBit  = 1 << 1
)

func readStart(r Router, n int) uint32 {
	start := r.Options().Ports[spw.PortNumber(n)].Start
	return bitIf(start == config.AutoStart, autostartBit) | bitIf(start == config.Disabled, disabledBit)
}

func writeStart(r Router, n int, word uint32) {
	start := config.LinkStart
	if word&disabledBit != 0 {
		start = config.Disabled
	} else if word&autostartBit != 0 {
		start = config.AutoStart
	}
	r.Apply(Edit{Setting: spw.StartSetting, Word: uint32(start), Port: spw.PortNumber(n)})
}

func readErrors(r Router, n int) uint32 {
	return uint32(r.PortStatus(spw.PortNumber(n)).Latched & config.LinkErrors)
}

func clearErrors(r Router, n int, word uint32) {
	r.Unlatch(spw.PortNumber(n), config.PortEvents(word)&config.LinkErrors)
}

func bitIf(on bool, bit uint32) uint32 {
	if on {
		return bit
	}
	return 0
}

func timer(name string, at config.MemoryAddress, field func(*config.Times) *spw.Time) Register {
	return Register{
		Name: name, At: at, Stride: wordSize, Each: eachID,
		Read: func(r Router, n int) uint32 {
			times := r.Times(spw.ID(n))
			return nanoseconds(*field(&times))
		},
		Write: func(r Router, n int, word uint32) {
			times := r.Times(spw.ID(n))
			*field(&times) = spw.Time(word) * spw.Nanosecond
			r.Apply(Edit{Setting: spw.TimerSetting, Word: word, ID: spw.ID(n), Times: times})
		},
	}
}

// mask has a 1 for each identifier that may pass.
func mask(name string, at config.MemoryAddress, which spw.MaskIndex) Register {
	return Register{
		Name: name, At: at, Stride: portStride, Each: eachLinkPort,
		Read: func(r Router, n int) uint32 {
			options := r.Options().Ports[spw.PortNumber(n)]
			return ^options.Barred()[which].Word()
		},
		Write: func(r Router, n int, word uint32) {
			r.Apply(Edit{Setting: spw.MaskSetting, Word: word, Port: spw.PortNumber(n), Mask: which})
		},
	}
}

func route(name string, at config.MemoryAddress, read func(config.Route) uint32, write func(*config.Route, uint32)) Register {
	return Register{
		Name: name, At: at, Stride: routeStride, Each: eachAddress,
		Read: func(r Router, n int) uint32 { return read(r.Route(spw.Address(n))) },
		Write: func(r Router, n int, word uint32) {
			entry := r.Route(spw.Address(n))
			write(&entry, word)
			r.Apply(Edit{Setting: spw.RouteSetting, Word: word, Address: spw.Address(n), Route: entry})
		},
	}
}

func readRoutePorts(entry config.Route) uint32 { return uint32(entry.Ports) }

func writeRoutePorts(entry *config.Route, word uint32) { entry.Ports = spw.PortSet(word) }

// The bits of a route's mode.
const (
	multicastBit  = 1 << 0
	deleteBit     = 1 << 1
	priorityShift = 8
)

func readRouteMode(entry config.Route) uint32 {
	word := uint32(entry.Priority) << priorityShift
	if entry.Multicast {
		word |= multicastBit
	}
	if entry.DeleteHeader {
		word |= deleteBit
	}
	return word
}

func writeRouteMode(entry *config.Route, word uint32) {
	entry.Multicast, entry.DeleteHeader, entry.Priority = word&multicastBit != 0, word&deleteBit != 0, uint8(word>>priorityShift)
}
