package spw

// EventKind says what an event reports. Digests cover these numbers, so a new
// kind goes at the end of its block.
type EventKind uint8

// What happened. The comments name the fields in use beside At and Device.
const (
	LinkStateEntered   EventKind = iota + 1 // Port, State
	LinkErrorDetected                       // Port, Error
	InterruptSent                           // Code, Origin
	InterruptRefused                        // Code, Refusal
	InterruptDelivered                      // Port, Code, Origin
	AckSent                                 // Code, Origin
	AckRefused                              // Code, Refusal
	AckDelivered                            // Port, Code, Origin
	ISRSet                                  // Port, Code, Origin, Change, Outputs
	ISRCleared                              // Port, Code, Origin, Change, Outputs
	ISRTimeout                              // Code, EndsRaise
	CodeRefused                             // Port, Code, Origin: barred by the port's mask
	CodeSwallowed                           // Port, Code, Origin: too soon for T_ISRchange
	FIFOOverflow                            // Port (0 for the arbiter's), Code, Origin
	PortSwitchedOff                         // Port
	TimeCodeSent                            // Code, Origin
	Tick                                    // Port, Code, Origin
	FaultFired                              // Port, Fault
	FaultEnded                              // Port, Fault
	Reconfigured                            // Reconfiguration
	PacketSent                              // Port, Origin, Flow, Bytes, End: its first character is handed to the port
	PacketEnded                             // Port, Origin, Cargo, End: and its last
	PacketSwitched                          // Port it came by, Origin, Address, Outputs, Adaptive
	PacketDiscarded                         // Port it came by, Origin, Address, Discard
	PacketReceived                          // Port, Origin, Bytes, Cargo, End
	CommandServed                           // Port of the reply, Origin, Replies, Status; before its PacketReceived
	ReplyReceived                           // Port, Origin, Status; before its PacketReceived
	RegisterWritten                         // Setting and what it names, Word
	CodeRelayed                             // Port, Code, Origin, Outputs: by a router without an ISR
	FrameBroken                             // Port: parts of a code were thrown away
)

// What the machines report of themselves, mostly when a run ends, and what they
// record only for a trace. Neither is part of a digest.
const (
	ISRLeftSet         EventKind = iota + firstAside // Code
	WireBusy                                         // Port, Span spent on all but NULLs
	WireBlocked                                      // Port, Span spent waiting for credit
	SymbolSent                                       // Port, Symbol, Origin, Bit; NULLs follow
	SilenceSent                                      // Port, Span until the wire is silent
	CodeIgnored                                      // Port, Code, Origin: the ISR bit was so already
	HeaderBlocked                                    // Port, Origin, Outputs wanted; until its PacketSwitched or PacketDiscarded
	InputLeftWaiting                                 // Port, Origin, Outputs that hold it up; none at a stalled node
	OutputLeftWaiting                                // Port: it has N-Chars that it cannot send
	OutputLeftHeld                                   // Port, Outputs: the one input that owns it
	BufferLeftFull                                   // Port: it has no room for the FCT that starts a link
	PacketsLeftUnsent                                // Flow, Count
	CommandTimedOut                                  // Port, Origin of the command, Flow, WillRetry: its initiator waits no longer for the reply
	PacketDue                                        // Flow, Due, Bytes, IsRetry: of the packet whose PacketSent follows
	PacketsDropped                                   // Flow, Count, Due of the first: they did not fit the source's queue
	PacketsLeftWaiting                               // Flow, Count, Due of the oldest: those of the unsent that the source still holds
	OrderMissed                                      // Index: a pinned order never applied
	BitsNotModelled                                  // Register, Word: RMAP wrote these bits, which do nothing here
	RanWithoutFCT                                    // Port: it has entered Run with a full receive buffer, and so has sent no FCT

	firstAside EventKind = 128
)

// Aside reports whether the kind stays out of a digest.
func (k EventKind) Aside() bool { return k >= firstAside }

// Event is one entry of the stream that checkers, statistics and traces read.
// It is flat, so that recording one allocates nothing; the methods give Detail
// and Value their types, and Code too where it holds no code.
type Event struct {
	At     Time
	Origin Origin
	Value  int64
	Device DeviceID
	Code   Code
	Kind   EventKind
	Port   PortNumber
	Detail uint8
}

// Endpoint is the port where the event happened.
func (e *Event) Endpoint() Endpoint { return Endpoint{e.Device, e.Port} }

// State is the link state entered.
func (e *Event) State() LinkState { return LinkState(e.Detail) }

// LinkError is the error detected.
func (e *Event) LinkError() LinkError { return LinkError(e.Detail) }

// Refusal is why a node did not send a code.
func (e *Event) Refusal() Refusal { return Refusal(e.Detail) }

// Change is what changed an ISR bit.
func (e *Event) Change() Change { return Change(e.Detail) }

// Outputs is the ports on which the code that changed an ISR bit went out.
func (e *Event) Outputs() PortSet { return PortSet(e.Value) }

// EndsRaise reports whether a timeout told a source's host that its raise is over.
func (e *Event) EndsRaise() bool { return e.Detail != 0 }

// Index is the place of a fault or a change in its scenario's list.
func (e *Event) Index() int { return int(e.Value) }

// Fault is the fault that fired or ended.
func (e *Event) Fault() FaultIndex { return FaultIndex(e.Value) }

// FaultIndex is the place of a fault in its scenario's list.
type FaultIndex int

// Reconfiguration is the change that a device was given.
func (e *Event) Reconfiguration() ChangeIndex { return ChangeIndex(e.Value) }

// ChangeIndex is the place of a change in its scenario's list.
type ChangeIndex int

// ID is the identifier of the interrupt or acknowledge that the event concerns.
func (e *Event) ID() ID { return e.Code.ID() }

// Span is the time that the event measures.
func (e *Event) Span() Time { return Time(e.Value) }

// Symbol is the symbol sent.
func (e *Event) Symbol() Symbol { return Symbol{SymbolKind(e.Detail), byte(e.Code)} }

// Bit is how long each bit of the symbol sent lasts.
func (e *Event) Bit() Time { return Time(uint32(e.Value)) }

// Unframed is the event with a sent symbol replaced by its Meaning, for readers
// that follow whole codes.
func (e Event) Unframed() Event {
	if e.Kind == SymbolSent {
		m := Label(e.Value >> 32).Meaning(e.Symbol())
		e.Detail, e.Code = uint8(m.Kind), m.Code
	}
	return e
}

// IsRelay reports whether a device took in or sent a code, and flooded it on Outputs.
func (e *Event) IsRelay() bool {
	return e.Kind == CodeRelayed || (e.Kind == ISRSet || e.Kind == ISRCleared) && e.Change() == ByCode
}

// Refusal is a reason for a node not to send what its host asks.
type Refusal uint8

// The reasons.
const (
	NotRefused   Refusal = iota
	Unsupported          // the node does not know this kind of code
	NotPermitted         // no port may send it
	LinkDown             // no port that may is in Run
	ISRBusy              // the ISR bit is so already
	TooSoon              // t_G or T_ISRchange has not passed
	Hung                 // the node does nothing
)

func (r Refusal) String() string {
	return [...]string{"none", "unsupported", "not_permitted", "link_down", "isr_busy", "too_soon", "hung"}[r]
}

// Change is a reason for an ISR bit to change.
type Change uint8

// The reasons.
const (
	ByCode Change = iota // received, or sent by the node's own host
	ByTimer
	ByUpset
	ByReset
)

func (c Change) String() string { return [...]string{"code", "timer", "upset", "reset"}[c] }

// Log collects the events of machines until their engine passes them on.
type Log struct {
	Events []Event
	// Trace asks for the events that only traces want.
	Trace bool
	// Sparse leaves out of those the FCTs, and the data after a packet's first byte.
	Sparse bool
}

// Add records an event.
func (l *Log) Add(e Event) { l.Events = append(l.Events, e) }

// Next records an empty event to fill in, which spares the commonest ones a copy.
func (l *Log) Next() *Event {
	l.Events = append(l.Events, Event{})
	return &l.Events[len(l.Events)-1]
}

// Observer reads the event stream, in order of time and a batch at a time. It
// must not keep the slice.
type Observer interface {
	Observe(events []Event)
}
