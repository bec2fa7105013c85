package registers

import (
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// A flight router's table has two words for each address. Until one is written,
// both show the router's own table.
const (
	rtpmapAt  config.MemoryAddress = 0x000
	rtactrlAt config.MemoryAddress = 0x400

	rtpmapToAll = 1 << 0

	rtactrlSpill    = 1 << 3
	rtactrlEnabled  = 1 << 2
	rtactrlPriority = 1 << 1
	rtactrlDelete   = 1 << 0
	rtactrlOfPath   = rtactrlEnabled | rtactrlDelete // fixed

	rtcombShift = 28
)

func routeWord(at config.MemoryAddress, address int) config.MemoryAddress {
	return at + wordSize*config.MemoryAddress(address)
}

func (f *Flight) readPortMap(r Router, n int) uint32 {
	if word, written := f.words[routeWord(rtpmapAt, n)]; written {
		return word
	}
	route := r.Route(spw.Address(n))
	return uint32(route.Ports.Without(0)) | bitIf(route.Multicast, rtpmapToAll)
}

func (f *Flight) readAddressControl(r Router, n int) uint32 {
	if word, written := f.words[routeWord(rtactrlAt, n)]; written {
		return word
	}
	if n < int(spw.FirstLogical) {
		return rtactrlOfPath
	}
	route := r.Route(spw.Address(n))
	return bitIf(route.Ports != 0, rtactrlEnabled) | bitIf(route.Priority > 0, rtactrlPriority) | bitIf(route.DeleteHeader, rtactrlDelete)
}

func (f *Flight) readCombined(r Router, n int) uint32 {
	return f.readAddressControl(r, n)<<rtcombShift | f.readPortMap(r, n)
}

func (f *Flight) writePortMap(r Router, n int, word uint32) {
	f.writeRoute(r, n, routeWord(rtpmapAt, n), word, f.readAddressControl(r, n))
}

func (f *Flight) writeAddressControl(r Router, n int, word uint32) {
	f.writeRoute(r, n, routeWord(rtpmapAt, n), f.readPortMap(r, n), word)
}

func (f *Flight) writeCombined(r Router, n int, word uint32) {
	f.writeRoute(r, n, routeWord(0x1000, n), word, word>>rtcombShift)
}

// writeRoute takes both words of an entry. Its ports were written at some address.
func (f *Flight) writeRoute(r Router, n int, at config.MemoryAddress, ports, control uint32) {
	ports, control = ports&(2<<f.device.lastPort-1), control&(rtactrlSpill<<1-1)
	f.warn(at, ports&^(2<<f.device.LinkPorts-1)) // nothing is behind the bus and test ports
	isPath := n < int(spw.FirstLogical)
	if isPath {
		control |= rtactrlOfPath
	}
	f.words[routeWord(rtpmapAt, n)], f.words[routeWord(rtactrlAt, n)] = ports, control

	route := config.Route{
		Ports: spw.PortSet(ports).Without(0), Multicast: ports&rtpmapToAll != 0, Priority: uint8(bitIf(control&rtactrlPriority != 0, math.MaxUint8)),
		DeleteHeader: control&rtactrlDelete != 0 && !isPath, SpillIfNotReady: control&rtactrlSpill != 0,
	}
	if control&rtactrlEnabled == 0 {
		route = config.Route{}
	}
	if route != r.Route(spw.Address(n)) {
		r.Apply(RouteEdit(spw.Address(n), route))
	}
}
