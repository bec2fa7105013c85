package spw

// The fields of the part in a packet's origin. A forged character has none set, and
// so counts as cargo.
const (
	addressPart = 1 << (partShift + iota)
	replyPart
	portShift = partShift + 3
)

// NewPacketOrigin marks a packet that a node starts now on a port.
func NewPacketOrigin(now Time, from Endpoint, cause Cause) Origin {
	o := NewOrigin(now, from.Device, cause)
	o.word |= uint64(from.Port) << portShift
	return o
}

// OfAddress is the origin of the packet's address bytes.
func (o Origin) OfAddress() Origin {
	o.word |= addressPart
	return o
}

// RepliedBy is the origin of a target's reply to this RMAP command.
func (o Origin) RepliedBy(target DeviceID) Origin {
	o = o.Packet().AnsweredBy(target)
	o.word |= replyPart
	return o
}

// StartPort is the port on which the packet, or its command, started. It is 0
// for the characters of a code.
func (o Origin) StartPort() PortNumber { return PortNumber(o.word & partField >> portShift) }

// IsReply reports whether the packet is an RMAP reply.
func (o Origin) IsReply() bool { return o.word&replyPart != 0 }

// Packet is what every character of one packet has in common, wherever it is.
func (o Origin) Packet() Origin {
	o.word &^= hopsField | addressPart
	return o
}

// Tally sums up a packet as its characters pass. Sender and receiver feed one
// and put it in an event, and never look inside; the checker compares the two.
type Tally struct {
	origin     Origin
	named      bool
	bytes, sum uint32
}

// Add takes an N-Char. The first that is not forged names the packet.
func (t *Tally) Add(s Symbol, origin Origin) {
	t.name(origin)
	if s.Kind == Data && origin.word&addressPart == 0 {
		t.bytes, t.sum = t.bytes+1, fold(t.sum, s.Byte)
	}
}

// Piece is one or more data characters of one origin. It remembers what it did to
// the last tally's sum, which spares the work for a second that has the same.
type Piece struct {
	Data   []byte
	Origin Origin

	summed        bool
	before, after uint32
}

// AddPiece is Add for each of a piece's characters.
func (t *Tally) AddPiece(p *Piece) {
	if t.name(p.Origin); p.Origin.word&addressPart != 0 {
		return
	}
	if !p.summed || p.before != t.sum {
		sum := t.sum
		for _, b := range p.Data {
			sum = fold(sum, b)
		}
		p.summed, p.before, p.after = true, t.sum, sum
	}
	t.bytes, t.sum = t.bytes+uint32(len(p.Data)), p.after
}

func (t *Tally) name(origin Origin) {
	if !t.named {
		t.origin, t.named = origin.Packet(), origin.Cause() != Forged
	}
}

// fold is one-to-one in both its arguments, so one wrong byte always shows.
func fold(sum uint32, b byte) uint32 { return (sum ^ (uint32(b) | 0x100)) * 0x01000193 }

// Close makes the event for a packet's end marker, and starts afresh.
func (t *Tally) Close(kind EventKind, marker SymbolKind) Event {
	e := Event{Kind: kind, Origin: t.origin, Detail: uint8(marker), Value: int64(t.sum)<<32 | int64(t.bytes)}
	*t = Tally{}
	return e
}

// Discard is a reason for a router to drop a packet.
type Discard uint8

// The reasons.
const (
	NoRoute Discard = iota
	EmptyPacket
	Watchdog
	NotReady // its route says to spill it if no output is in Run
	TooLong
	PortClosed // to data
)

func (d Discard) String() string {
	return [...]string{"no_route", "empty", "watchdog", "not_ready", "too_long", "port_closed"}[d]
}

// IsSpill reports whether the router was set to drop such a packet.
func (d Discard) IsSpill() bool { return d != NoRoute && d != EmptyPacket }

// NoFlow is the flow of a packet that none asked for: a reply, or babble.
const NoFlow = -1

// SentValue is the Value of a PacketSent event.
func SentValue(flow int, cargo Size) int64 { return int64(flow)<<32 | int64(cargo) }

// Bytes is the length of a packet's cargo.
func (e *Event) Bytes() Size { return Size(uint32(e.Value)) }

// Flow is the place of a sent packet's flow in its scenario's traffic, or NoFlow.
func (e *Event) Flow() int { return int(e.Value >> 32) }

// Count is the number of a flow's packets that the event tells of.
func (e *Event) Count() int64 { return int64(uint32(e.Value)) }

// Cargo stands for what a packet held.
func (e *Event) Cargo() Cargo { return Cargo(e.Value) }

// Cargo is the length and checksum of a packet's cargo, good only for comparing.
type Cargo uint64

// End is a packet's end marker.
func (e *Event) End() Symbol { return Symbol{Kind: SymbolKind(e.Detail)} }

// Address is the byte that a router routed by, or the entry of its table written.
func (e *Event) Address() Address { return Address(e.Code) }

// Discard is why a router dropped a packet.
func (e *Event) Discard() Discard { return Discard(e.Detail) }

// Adaptive reports whether a router had a choice of outputs.
func (e *Event) Adaptive() bool { return e.Detail != 0 }

// Replies reports whether a reply to the command served is on its way.
func (e *Event) Replies() bool { return e.Code != 0 }

// Status is the RMAP status of a command served or of a reply.
func (e *Event) Status() RMAPStatus { return e.Detail }

// RMAPStatus is the status byte of an RMAP reply.
type RMAPStatus = uint8

// Word is what was written to a router's register.
func (e *Event) Word() uint32 { return uint32(e.Value) }

// Register is the address of the register whose bits are not modelled.
func (e *Event) Register() uint32 { return uint32(e.Value >> 32) }

// WrittenTime is the time that was written to a router's watchdog or timer.
func (e *Event) WrittenTime() Time { return Time(e.Word()) * Nanosecond }

// Timer is the identifier whose timer was written.
func (e *Event) Timer() ID { return e.Code.ID() }

// Mask is which of a port's masks was written.
func (e *Event) Mask() MaskIndex { return MaskIndex(e.Code) }

// MaskIndex is one of a port's four masks, in the order of config.Port.Barred.
type MaskIndex uint8

// Setting is what a write to a router's register changed.
func (e *Event) Setting() Setting { return Setting(e.Detail) }

// Setting is a kind of register that RMAP may write.
type Setting uint8

// The kinds.
const (
	WatchdogSetting Setting = iota
	TimerSetting            // of the identifier that Timer gives
	MaskSetting             // of Port; Mask says which of its four
	RouteSetting            // of Address
	StartSetting            // of Port: a config.Start
	TimeCodeSetting         // of Port: 1 lets them pass
	RateSetting             // of Port: its bit time in picoseconds
	SupportSetting          // a config.Support
	ResetSetting            // the whole router
)

func (s Setting) String() string {
	return [...]string{"watchdog", "timer", "mask", "route", "start", "time_code", "rate", "support", "reset"}[s]
}
