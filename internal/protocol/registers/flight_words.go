package registers

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// This file has the words of a flight router that do more than keep a value.

func (f *Flight) readPortControl(r Router, n int) uint32 {
	return f.word(pctrl, spw.PortNumber(n)) | bitIf(f.readAddressControl(r, n)&rtactrlSpill != 0, pctrlSpill)
}

func (f *Flight) writePortControl(r Router, n int, word uint32) {
	f.store(pctrl, spw.PortNumber(n), word)
	f.writeAddressControl(r, n, f.readAddressControl(r, n)&^rtactrlSpill|bitIf(word&pctrlSpill != 0, rtactrlSpill))
}

func (f *Flight) readPortStatus(r Router, n int) uint32 {
	s := r.PortStatus(spw.PortNumber(n))
	word := pstsEvents.word(s.Latched) | uint32(s.FedBy)<<7 | bitIf(s.Sending, 1<<5) | bitIf(s.Receiving, 1<<6) |
		bitIf(s.Receiving || s.Waiting, 1<<20) | bitIf(s.Spilling, 1<<21)
	switch {
	case n == 0:
		return word
	case n > int(f.device.LinkPorts):
		return word | f.device.otherPortType<<30
	default:
		return word | uint32(s.State)<<12 | bitIf(s.ReceiveEmpty, 1<<15) | bitIf(s.TransmitFull, 1<<16)
	}
}

func clearPortStatus(r Router, n int, word uint32) {
	r.Unlatch(spw.PortNumber(n), pstsEvents.events(word))
}

func readCredits(r Router, n int) uint32 {
	s := r.PortStatus(spw.PortNumber(n))
	return uint32(s.CreditGiven<<6 | s.CreditHeld)
}

func (f *Flight) readConfiguration(Router, int) uint32 {
	return uint32(f.device.LinkPorts)<<27 | f.device.busPorts<<22 | f.word(rtrcfg, 0)
}

func (f *Flight) writeConfiguration(r Router, _ int, word uint32) {
	if f.store(rtrcfg, 0, word); word&rtrcfgReset != 0 {
		r.Apply(Edit{Setting: spw.ResetSetting})
	}
}

func (f *Flight) readTimeCode(r Router, _ int) uint32 {
	return f.word(tc, 0) | uint32(r.Status().TimeCode)
}

func (f *Flight) writeTimeCode(r Router, _ int, word uint32) {
	if f.store(tc, 0, word); word&tcReset != 0 {
		r.ClearTimeCounter()
	}
}

// startDivisor is IDIV, with the value that makes 10 Mbit/s as its reset value.
// Any other would break the link's timers too, and is not modelled.
func (f *Flight) startDivisor() control {
	c := idiv
	c.reset = uint32(f.Router.Options().LinkClock/spw.StartRate) - 1
	return c
}

func (f *Flight) readStartDivisor(Router, int) uint32 { return f.word(f.startDivisor(), 0) }

func (f *Flight) writeStartDivisor(_ Router, _ int, word uint32) { f.store(f.startDivisor(), 0, word) }

func (f *Flight) writePrescaler(_ Router, _ int, word uint32) {
	f.store(prescaler, 0, max(word&prescaler.modelled, config.FewestClocks-1))
}

func (f *Flight) readPending(Router, int) uint32 { return uint32(f.Pending) }

func (f *Flight) clearPending(_ Router, _ int, word uint32) { f.Pending &^= spw.PortSet(word) }
