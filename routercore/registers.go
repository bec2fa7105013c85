package routercore

import (
	"encoding/binary"
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// The register map, which docs/rmap.md sets out. Registers are 32 bits, most
// significant byte first.
const (
	wordSize = 4

	timeoutsAt = 0x0100 // a word for each identifier
	guardsAt   = 0x0180
	guardsEnd  = 0x0200
	portsAt    = 0x0400
	portSize   = 0x20
	portsEnd   = portsAt + portSize*32
	tableAt    = 0x1000
	entrySize  = 8
	mapEnd     = tableAt + entrySize*256
)

// registers is a router as RMAP sees it.
type registers struct{ *Router }

// register is a word's value and, unless it is read-only, how to write it and
// how to say so.
type register struct {
	value uint32
	set   func(word uint32)
	event spw.Event
}

func (registers) WordSize() int { return wordSize }

func (r registers) Permits(at config.MemoryAddress, size spw.Size, write bool) bool {
	end := at + config.MemoryAddress(size)
	if end > mapEnd {
		return false
	}
	for ; write && at < end; at += wordSize {
		if r.register(at).set == nil {
			return false
		}
	}
	return true
}

func (r registers) Read(at config.MemoryAddress, into []byte) {
	for ; len(into) > 0; at, into = at+wordSize, into[wordSize:] {
		binary.BigEndian.PutUint32(into, r.register(at).value)
	}
}

func (r registers) Write(at config.MemoryAddress, from []byte) {
	for ; len(from) > 0; at, from = at+wordSize, from[wordSize:] {
		reg, word := r.register(at), binary.BigEndian.Uint32(from)
		if word == reg.value {
			continue
		}
		reg.event.Kind, reg.event.Value = spw.RegisterWritten, int64(word)
		r.record(r.configPort.now, reg.event.Port, reg.event)
		reg.set(word)
		r.setup.Alarm.WakeBy(r.configPort.soon)
	}
}

// register finds a word. Where there is none, it reads as zero.
func (r registers) register(at config.MemoryAddress) register {
	switch {
	case at < timeoutsAt:
		return r.general(at)
	case at < guardsEnd:
		return r.timer(spw.ID(at/wordSize%spw.StandardIDs), at >= guardsAt)
	case at >= portsAt && at < portsEnd:
		return r.ofPort(spw.PortNumber((at-portsAt)/portSize), int(at%portSize/wordSize))
	case at >= tableAt:
		return r.entry(spw.Address((at-tableAt)/entrySize), at%entrySize != 0)
	default:
		return register{}
	}
}

func (r registers) general(at config.MemoryAddress) register {
	switch at {
	case 0x00:
		return register{value: r.isr.Bits().Word()}
	case 0x04:
		return register{value: uint32(r.present)}
	case 0x08:
		running, _ := r.usable(r.present)
		return register{value: uint32(running)}
	case 0x0C:
		set := func(word uint32) { r.watchdog = spw.Time(word) * spw.Nanosecond }
		return register{nanoseconds(r.watchdog), set, spw.Event{Detail: uint8(spw.WatchdogSetting)}}
	case 0x10:
		return register{value: uint32(r.grants)}
	case 0x14, 0x18, 0x1C:
		return register{value: r.discards[(at-0x14)/wordSize]}
	default:
		return register{}
	}
}

func nanoseconds(t spw.Time) uint32 {
	return uint32(min(t.Plus(spw.Nanosecond-1)/spw.Nanosecond, math.MaxUint32))
}

func (r registers) timer(id spw.ID, guard bool) register {
	field := func(table *config.TimeTable) *spw.Time {
		if guard {
			return &table[id].ISRChange
		}
		return &table[id].Timeout
	}
	set := func(word uint32) {
		own := *r.times // other devices share the table
		*field(&own) = spw.Time(word) * spw.Nanosecond
		r.times = &own
		r.isr.Configure(r.times, r.options.Quirks.NonAtomicISR)
	}
	return register{nanoseconds(*field(r.times)), set, spw.Event{Detail: uint8(spw.TimerSetting), Code: spw.InterruptCode(id)}}
}

func (r registers) ofPort(n spw.PortNumber, word int) register {
	if n == 0 || !r.present.Has(n) {
		return register{}
	}
	in := &r.inputs[n]
	p := in.source.(*port.Port)
	options := p.Options()
	barred := options.Barred()
	if word >= len(barred) {
		return register{value: [...]uint32{uint32(p.State()), uint32(p.Refused()), in.switched, in.discarded}[word-len(barred)]}
	}
	set := func(permitted uint32) {
		*barred[word] = barred[word].WithWord(^permitted)
		p.SetOptions(r.configPort.now, options)
	}
	return register{^barred[word].Word(), set, spw.Event{Detail: uint8(spw.MaskSetting), Port: n, Code: spw.Code(word)}}
}

// The bits of a table entry's second word.
const (
	multicastBit  = 1 << 0
	deleteBit     = 1 << 1
	priorityShift = 8
)

func (r registers) entry(address spw.Address, second bool) register {
	if address < spw.FirstLogical || address > spw.LastLogical {
		return register{}
	}
	route := &r.routes()[address]
	reg := register{value: uint32(route.Ports), event: spw.Event{Detail: uint8(spw.RouteSetting), Code: spw.Code(address)}}
	reg.set = func(word uint32) { route.Ports, r.rerouted = spw.PortSet(word), true }
	if !second {
		return reg
	}
	reg.value = uint32(route.Priority) << priorityShift
	if route.Multicast {
		reg.value |= multicastBit
	}
	if route.DeleteHeader {
		reg.value |= deleteBit
	}
	reg.set = func(word uint32) {
		route.Multicast, route.DeleteHeader, route.Priority = word&multicastBit != 0, word&deleteBit != 0, uint8(word>>priorityShift)
		r.rerouted = true
	}
	return reg
}
