package registers

import (
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// The control words, by the names of the GR740's manual.
var (
	pctrlcfg  = control{0x800, 0x00000200, pctrlLengthCut | pctrlWatchdog, 1 << 16}
	pctrl     = control{0x800, 0x2700022C, 0xFF068627, 0x002941C8}
	ptimer    = control{0x900, 0, config.MostTicks, 0}
	pctrl2cfg = control{0x980, 0xC000C000, pctrl2Blocked | pctrl2Starved, 0xFFFF0000}
	pctrl2    = control{0x980, 0xC000DE00, 0x0000DE00, 0xFFFF003F}
	rtrcfg    = control{0xA00, 0x0000C203, 0x00003950, 0x00000608}
	tc        = control{0xA04, tcEnabled, tcEnabled, 0}
	instance  = control{0xA08, 0, 0xFF, 0}
	idiv      = control{0xA0C, 0x27, 0, 0xFF}
	cfgwe     = control{0xA10, 1, 1, 0}
	prescaler = control{0xA14, 0xFFFF, 0xFFFF, 0}
	imask     = control{0xA18, 0, 0x37E, 0x481}
	ipmask    = control{0xA1C, 0, math.MaxUint32, 0}
	icodegen  = control{0xA24, 0, 0x1F001F, 0x200020}
	isrtimer  = control{0xA30, 0, config.MostTicks, 0}
	aitimer   = control{0xA34, 0, config.MostTicks, 0}
	isrctimer = control{0xA38, 0, config.MostGuardTicks, 0}
	unit      = control{0xA54, 0, math.MaxUint32, 0}
	serial    = control{0xA58, 0, math.MaxUint32, 0}
	maxplen   = control{0xE00, 0, 1<<25 - 1, 0}
)

// Their bits.
const (
	pctrlDivisorShift = 24
	pctrlSpill        = 1 << 20 // RTACTRL's, of the port's path address
	pctrlOnRequest    = 1 << 18
	pctrlLengthCut    = 1 << 17
	pctrlInterrupts   = 1 << 15
	pctrlClosed       = 1 << 10
	pctrlWatchdog     = 1 << 9
	pctrlTimeCodes    = 1 << 5
	pctrlAutostart    = 1 << 2
	pctrlStart        = 1 << 1
	pctrlDisabled     = 1 << 0

	pctrl2Blocked = 1 << 15
	pctrl2Starved = 1 << 14

	rtrcfgGuards     = 1 << 13
	rtrcfgLowestID   = 1 << 12
	rtrcfgAcksFirst  = 1 << 11
	rtrcfgInterrupts = 1 << 8
	rtrcfgReset      = 1 << 7
	rtrcfgExtended   = 1 << 6
	rtrcfgSelf       = 1 << 4

	tcReset   = 1 << 9
	tcEnabled = 1 << 8

	icodegenClearOnTimeout = 1 << 20
	icodegenClearOnAck     = 1 << 19
	icodegenEdge           = 1 << 18
	icodegenGap            = 1 << 17
	icodegenEnabled        = 1 << 16

	counterOverflow = 1 << 31
)

// pctrl2Passes is the bit that lets each kind of code pass, in the order of config.Port.Barred.
var pctrl2Passes = [...]uint32{1 << 9, 1 << 11, 1 << 10, 1 << 12}

// eventBits says which bits of a word stand for which of a port's events.
type eventBits []struct {
	bit    uint32
	events config.PortEvents
}

var (
	pstsEvents = eventBits{
		{1 << 0, config.ParityEvent}, {1 << 1, config.DisconnectEvent}, {1 << 2, config.EscapeEvent}, {1 << 3, config.CreditEvent},
		{1 << 4, config.InvalidAddress}, {1 << 18, config.WatchdogSpill}, {1 << 26, config.NotReadySpill}, {1 << 29, config.LengthSpill},
	}
	imaskEvents = eventBits{
		{1 << 1, config.LinkErrors}, {1 << 2, config.InvalidAddress}, {1 << 3, config.CommandFailed}, {1 << 4, config.Accessed},
		{1 << 5, config.WatchdogSpill}, {1 << 6, config.LengthSpill}, {1 << 8, config.EnteredRun}, {1 << 9, config.NotReadySpill},
	}
)

func (all eventBits) word(events config.PortEvents) (word uint32) {
	for _, each := range all {
		word |= bitIf(events&each.events != 0, each.bit)
	}
	return word
}

func (all eventBits) events(word uint32) (events config.PortEvents) {
	for _, each := range all {
		if word&each.bit != 0 {
			events |= each.events
		}
	}
	return events
}

func (f *Flight) registers() []Register {
	upTo := func(first, last spw.PortNumber) Family {
		return func(_ Router, n int) bool { return n >= int(first) && n <= int(last) }
	}
	anyPort, outerPort, linkPort := upTo(0, f.device.lastPort), upTo(1, f.device.lastPort), upTo(1, f.device.LinkPorts)
	address := func(r Router, n int) bool { return outerPort(r, n) || n >= int(spw.FirstLogical) && n <= math.MaxUint8 }
	all := []Register{
		{Name: "RTPMAP", At: rtpmapAt, Stride: wordSize, Each: address, Read: f.readPortMap, Write: f.writePortMap},
		{Name: "RTACTRL", At: rtactrlAt, Stride: wordSize, Each: address, Read: f.readAddressControl, Write: f.writeAddressControl},
		{Name: "RTCOMB", At: 0x1000, Stride: wordSize, Each: address, Read: f.readCombined, Write: f.writeCombined},

		f.plain("PCTRLCFG", pctrlcfg, nil), f.plain("PCTRL2CFG", pctrl2cfg, nil),
		{Name: "PCTRL", At: pctrl.at, Stride: wordSize, Each: outerPort, Read: f.readPortControl, Write: f.writePortControl},
		{Name: "PSTS", At: 0x880, Stride: wordSize, Each: anyPort, Read: f.readPortStatus, Write: clearPortStatus},
		f.plain("PTIMER", ptimer, anyPort), f.plain("PCTRL2", pctrl2, outerPort), f.plain("MAXPLEN", maxplen, anyPort),
		{Name: "CREDCNT", At: 0xE80, Stride: wordSize, Each: linkPort, Read: readCredits},

		{Name: "RTRCFG", At: rtrcfg.at, Read: f.readConfiguration, Write: f.writeConfiguration},
		{Name: "TC", At: tc.at, Read: f.readTimeCode, Write: f.writeTimeCode},
		f.plain("VER", control{instance.at, f.device.version, instance.modelled, 0}, nil),
		{Name: "IDIV", At: idiv.at, Read: f.readStartDivisor, Write: f.writeStartDivisor},
		f.plain("CFGWE", cfgwe, nil),
		{Name: "PRESCALER", At: prescaler.at, Read: f.plain("", prescaler, nil).Read, Write: f.writePrescaler},
		f.plain("IMASK", imask, nil), f.plain("IPMASK", control{ipmask.at, 0, 2<<f.device.lastPort - 1, 0}, nil),
		{Name: "PIP", At: 0xA20, Read: f.readPending, Write: f.clearPending},
		f.plain("ICODEGEN", icodegen, nil),
		{Name: "ISR0", At: 0xA28, Read: func(r Router, _ int) uint32 { return r.Status().ISR.Word() }, Write: f.notModelled(0xA28)},
		{Name: "ISR1", At: 0xA2C, Read: func(r Router, _ int) uint32 { return uint32(r.Status().ISR[0] >> spw.StandardIDs) }, Write: f.notModelled(0xA2C)},
		f.plain("ISRTIMER", isrtimer, nil), f.plain("AITIMER", aitimer, nil), f.plain("ISRCTIMER", isrctimer, nil),
		status("LRUNSTAT", 0xA40, func(s Status) uint32 { return uint32(s.Running.Without(0)) }),
		f.plain("CAP", control{at: 0xA44, reset: f.device.cap}, nil),
		f.plain("PNPVEND", control{at: 0xA50, reset: 0x00030718}, nil), f.plain("PNPUVEND", unit, nil), f.plain("PNPUSN", serial, nil),
	}
	for c := CharsOut; c < Counters && f.device.trafficCounters; c++ {
		all = append(all, trafficCounter(c, outerPort))
	}
	return all
}

func (f *Flight) plain(name string, c control, each Family) Register {
	return Register{
		Name: name, At: c.at, Stride: wordSize, Each: each,
		Read:  func(_ Router, n int) uint32 { return f.word(c, spw.PortNumber(n)) },
		Write: func(_ Router, n int, word uint32) { f.store(c, spw.PortNumber(n), word) },
	}
}

func (f *Flight) notModelled(at config.MemoryAddress) func(Router, int, uint32) {
	return func(_ Router, _ int, word uint32) { f.warn(at, word) }
}

func trafficCounter(c Counter, each Family) Register {
	return Register{
		Name: "traffic counter", At: 0xC00 + wordSize*config.MemoryAddress(c), Stride: wordSize * config.MemoryAddress(Counters), Each: each,
		Read: func(r Router, n int) uint32 {
			count := r.PortStatus(spw.PortNumber(n)).Counts[c]
			return uint32(count%counterOverflow) | bitIf(count >= counterOverflow, counterOverflow)
		},
		Write: func(r Router, n int, _ uint32) { r.ClearCounter(spw.PortNumber(n), c) },
	}
}
