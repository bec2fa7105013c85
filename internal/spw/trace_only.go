package spw

// TraceOnly reports whether the kind is recorded only for a trace. Nothing that
// a result depends on may read such an event, not even for its time.
func (k EventKind) TraceOnly() bool {
	return k == SymbolSent || k == SilenceSent || k == CodeIgnored || k == HeaderBlocked
}
