package mutants

// bug replaces a text, which occurs once in a package's source, with another.
type bug struct{ name, pkg, right, wrong string }

var bugs = []bug{
	{"a code is flooded back to where it came from", "port", "number == q.From", "false"},
	{"queued codes outlive a link error", "port", "p.dropCodes()\n", "\n"},
	{"a port that is down takes codes", "port", "p.Running() || p.queueWhileDown && p.powered", "p.powered"},
	{"parity is not checked", "port", "d.parity != 1", "false"},
	{"credit outlives a link error", "port", "p.flow.credit, p.flow.granted, p.flow.lastEnd = 0, 0, 0", "p.flow.granted, p.flow.lastEnd = 0, 0"},
	{"Connecting never times out", "port", "p.offer(now) // the first FCTs", "p.offer(now)\n\t\tp.timer, p.handshake.givesUp = spw.Never, spw.Never"},
	{"a Rev.1 port moves on before it has sent", "port", "!p.rev1 || p.handshake.sentBy <= now", "true"},
	{"a broken packet gets no EEP", "port", "if f.receiving {", "if false {"},
	{"a broken packet ends with EOP", "port", "f.lastIn, Symbol: spw.Symbol{Kind: spw.EEP}", "f.lastIn, Symbol: spw.Symbol{Kind: spw.EOP}"},
	{"the rest of a broken packet is sent", "port", "f.sending, f.spilling = false, true", "f.sending, f.spilling = false, false"},
	{"a router floods a code that changed no bit", "routercore", "case !changed:", "case false:"},
	{"a router sleeps through its timers", "routercore", "return min(wake, r.isr.NextExpiry())", "return wake"},
	{"the watchdog ends a packet with EOP", "routercore", "in.origin, Symbol: spw.Symbol{Kind: spw.EEP}", "in.origin, Symbol: spw.Symbol{Kind: spw.EOP}"},
	{"an expired timer leaves its bit set", "internal/protocol/isr", "r.force(now, id, false, spw.ByTimer)", ""},
	{"one timer's expiry stops the others", "internal/protocol/isr", "r.running = r.running.Less(expired)", "r.running = spw.NoIDs"},
	{"an ISR is checked and set in two steps", "internal/protocol/isr", "r.nonAtomic.Load()", "true"},
	{"T_ISRchange swallows nothing", "internal/protocol/isr", "now >= r.GuardedUntil(code.ID()) ||", "true ||"},
	{"a handler acknowledges at once", "nodecore", "now.Plus(n.times[id].HandlerDelay)", "now"},
	{"a source's host is not told of a timeout", "nodecore", "c.isr.TimedOut(now, id, s.waiting == 0)", "c.isr.TimedOut(now, id, false)"},
	{"a source raises again without its gap", "nodecore", "s.gapEnds = now.Plus(n.times[s.ID].SourceGap)", "s.gapEnds = now"},
	{"a Rev.1 host raises without waiting", "nodecore", "c.noISR && (s.waiting != 0 || now < s.gapEnds)", "false"},
	{"any time-code ticks", "internal/protocol/timecode", "code.TimeValue() == c.value.Next()", "true"},
}
