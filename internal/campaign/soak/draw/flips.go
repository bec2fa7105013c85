package draw

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Where the byte of a code and of a data character begins. Its eight bits are
// followed by the parity bit that covers them.
const codeByte, dataByte, group = 6, 2, 9

// flips is mostly an even number of bits in one parity group, which parity misses.
func (p *planner) flips(when *model.Trigger, m moment) []int {
	first := codeByte
	if when == nil || when.Code == model.DataClass {
		first = dataByte
	}
	var bits []int
	switch frame := p.sc.Signalling.Frame(m.code); {
	case when == nil || when.Code == model.EOPClass || p.oneIn(4):
		bits = p.Perm(codeByte + group)[:p.count(4)]
		first = 0
	case first == codeByte && len(frame) > 1: // any symbol of the frame
		first = 1 - group
		for _, symbol := range frame[:1+p.IntN(len(frame))] {
			first += symbol.Bits()
		}
	case first == codeByte && p.oneIn(2):
		bits = forgery(m.code, pick(p.random, []spw.Code{spw.InterruptCode(p.id(m)), spw.AckCode(p.id(m))}))
	}
	if len(bits) == 0 {
		bits = p.Perm(group)[:2]
	}
	for i := range bits {
		bits[i] += first
	}
	slices.Sort(bits)
	return bits
}

// forgery is the bits of a parity group that turn one code into another unseen.
func forgery(from, to spw.Code) (bits []int) {
	differ := from.Symbol().Byte ^ to.Symbol().Byte
	for i := range 8 {
		if differ>>i&1 != 0 {
			bits = append(bits, i)
		}
	}
	if len(bits)%2 != 0 {
		bits = append(bits, 8)
	}
	return bits
}

// OutOfCode is the bits of a code's symbol that make another of it unseen.
func OutOfCode(from, to spw.Code) []int {
	bits := forgery(from, to)
	for i := range bits {
		bits[i] += codeByte
	}
	return bits
}

// LowestBits is the two of a symbol's byte, which parity misses together.
func LowestBits(kind spw.SymbolKind) []int {
	if kind == spw.Broadcast {
		return []int{codeByte, codeByte + 1}
	}
	return []int{dataByte, dataByte + 1}
}

// forgeBeside makes a code out of NULLs on some wire into the moment's device, to
// cross the wave that passes there. To change a code that is on its way adds none,
// and a plain ring needs one more for two to chase each other. It reports whether
// the moment has a wave.
func (p *planner) forgeBeside(f *model.Fault, m moment) bool {
	// The link restarts after the code. If it is a node's, every loop stays whole.
	ends := p.wiresInto(m.end.Device, true)
	if len(ends) == 0 || p.oneIn(4) {
		ends = p.wiresInto(m.end.Device, false)
	}
	kind := m.code.Kind()
	if len(ends) == 0 || kind != spw.Interrupt && kind != spw.Ack {
		return false
	}
	code := spw.InterruptCode(m.code.ID())
	if kind == spw.Interrupt && !p.sc.Signalling.Traits().NoAcks {
		code = spw.AckCode(m.code.ID())
	}
	end := pick(p.random, ends)
	a, _ := p.sc.Attachment(end)
	frame, bit := p.sc.Signalling.Frame(code), p.sc.Links[a.Link].Rates[1-a.Side].BitTime()
	// It ends from no time to a few symbols after the wave has passed.
	const bitsBehind = 48
	f.Wires, f.At, f.Bits = []spw.Endpoint{end}, m.at+p.before(bitsBehind*bit), OutOfNULLs(frame)
	for _, symbol := range frame {
		f.At -= spw.Time(symbol.Bits()) * bit
	}
	return true
}

func (p *planner) wiresInto(d spw.DeviceID, fromNodes bool) (ends []spw.Endpoint) {
	for _, a := range p.sc.Devices[d].Ports {
		end := spw.Endpoint{Device: d, Port: a.Port}
		if p.wires.has[end] && (!fromNodes || !p.sc.Devices[a.Peer.Device].Router) {
			ends = append(ends, end)
		}
	}
	return ends
}

// OutOfNULLs is the bits that turn an idle wire into a frame, and the two after it
// that check its parity.
func OutOfNULLs(frame []spw.Symbol) (bits []int) {
	const check = 2
	null := spw.Symbol{Kind: spw.NULL}
	var forger, sender port.Encoder
	var forged, idle []port.Bit
	for _, symbol := range frame {
		forged = forger.Append(forged, symbol)
	}
	forged = forger.Append(forged, null)[:len(forged)+check]
	for len(idle) < len(forged) {
		idle = sender.Append(idle, null)
	}
	for i := range forged {
		if forged[i] != idle[i] {
			bits = append(bits, i)
		}
	}
	return bits
}
