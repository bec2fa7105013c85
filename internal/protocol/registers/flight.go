package registers

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// Flight is the registers of a GR740's or a GR718B's router, which
// docs/flight-routers.md sets out.
//
// Several of their words bear on one setting, as the prescaler does on every
// timer. So it keeps the words, and after each write puts in force what they
// say together: by edits where the generic map has the setting too, and
// otherwise in Behaviour.
type Flight struct {
	Space
	Behaviour
	// Pending is PIP: the ports that have had an event for the router's own interrupt.
	Pending spw.PortSet

	device device
	words  map[config.MemoryAddress]uint32 // those that have been written
	warned map[config.MemoryAddress]uint32 // the bits reported as not modelled
}

// Behaviour is the settings that only a flight router has.
type Behaviour struct {
	Inputs [spw.MaxPort + 1]Input
	// Closed ports carry no data, and OnRequest ports start when a packet wants them.
	Closed, OnRequest spw.PortSet
	SelfAddressing    bool // a packet may leave by its own input
	Extended          bool // 64 identifiers, and no acknowledges
	Own               OwnRule
}

// Input is the limits on the packets from one port.
type Input struct {
	// Blocked and Starved are the watchdog while the output takes no character,
	// and while the input has none. 0 is off.
	Blocked, Starved spw.Time
	Limited          bool
	Longest          spw.Size
}

// OwnRule is when the router raises its own interrupt.
type OwnRule struct {
	Events config.PortEvents
	Ports  spw.PortSet

	Enabled bool
	ID      spw.ID
	Edge    bool // once for each port that becomes pending, not for as long as any is
	// These clear the ports that were pending at the raise.
	ClearOnAck, ClearOnTimeout bool
	Gap                        spw.Time // from either to the next raise
}

// device is where the two differ at port 0.
type device struct {
	*config.ModelTraits
	lastPort        spw.PortNumber // bus and test ports follow the link ports
	otherPortType   uint32         // of those, in PSTS
	busPorts        uint32
	longest         spw.Size // access
	end             config.MemoryAddress
	version, cap    uint32
	trafficCounters bool
}

var devices = map[config.RouterModel]device{
	config.GR740:  {config.GR740.Traits(), 12, 0b01, 4, 4, 0x1400, 0x01020000, 0x03302C00, false},
	config.GR718B: {config.GR718B.Traits(), 19, 0b11, 0, 128, 0x3000, 0x01030000, 0x00352FFF, true},
}

// NewFlight makes the registers of a router, as they are after a reset.
func NewFlight(model config.RouterModel, r Router) *Flight {
	f := &Flight{device: devices[model], words: map[config.MemoryAddress]uint32{}, warned: map[config.MemoryAddress]uint32{}}
	f.Space = Space{Router: r, Map: &Map{End: f.device.end, Registers: f.registers()}}
	return f
}

// Accepts holds a command to the rules of port 0.
func (f *Flight) Accepts(command *rmap.Header) bool {
	switch op, _ := command.Instruction.Operation(); {
	case op == config.ReadModifyWrite:
		return command.Length <= 2*wordSize
	case op == config.Write && !command.Instruction.Has(rmap.Verify):
		return false
	default:
		return command.Length <= f.device.longest
	}
}

// Permits refuses an access past the map and, while the configuration is locked,
// a write to anything but the lock.
func (f *Flight) Permits(at config.MemoryAddress, size spw.Size, write bool) bool {
	locked := f.word(cfgwe, 0) == 0
	return at < f.Map.End && f.Space.Permits(at, size, false) && (!write || !locked || at == cfgwe.at && size <= wordSize)
}

// Write ignores what is read-only, as the devices do.
func (f *Flight) Write(at config.MemoryAddress, from []byte) {
	for at, word := range eachWord(at, from) {
		switch reg, n := f.find(at); {
		case reg == nil:
			f.warn(at, word)
		case reg.Write != nil:
			reg.Write(f.Router, n, word)
			f.putInForce()
		}
	}
}

// warn reports, once, each bit that is not modelled.
func (f *Flight) warn(at config.MemoryAddress, bits uint32) {
	if bits &^= f.warned[at]; bits != 0 {
		f.warned[at] |= bits
		f.Router.NotModelled(at, bits)
	}
}

// control is a word that keeps what is written, or one for each port.
type control struct {
	at    config.MemoryAddress
	reset uint32
	// modelled and stored are the writable bits that do something here, and those that do not.
	modelled, stored uint32
}

func (c control) of(n spw.PortNumber) config.MemoryAddress {
	return c.at + wordSize*config.MemoryAddress(n)
}

func (f *Flight) word(c control, n spw.PortNumber) uint32 {
	if word, written := f.words[c.of(n)]; written {
		return word
	}
	return c.reset
}

func (f *Flight) has(c control, n spw.PortNumber, bits uint32) bool { return f.word(c, n)&bits == bits }

func (f *Flight) store(c control, n spw.PortNumber, word uint32) {
	f.warn(c.of(n), (word^c.reset)&c.stored)
	writable := c.modelled | c.stored
	f.words[c.of(n)] = word&writable | c.reset&^writable
}
