package spw

// PinsChanged is an edge at the pins of a device that a simulation plays: Port, Levels.
const PinsChanged EventKind = 255

// Levels is those of data and strobe, each 0, 1 or, if it is unknown, 2.
func (e *Event) Levels() (data, strobe uint8) { return e.Detail, uint8(e.Code) }

// TraceOnly reports whether the kind is recorded only for a trace. Nothing that
// a result depends on may read such an event, not even for its time.
func (k EventKind) TraceOnly() bool {
	return k == SymbolSent || k == SilenceSent || k == CodeIgnored || k == HeaderBlocked || k == PinsChanged
}
