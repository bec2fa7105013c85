package conform

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/pins/monitor"
)

// stage is when a check is made.
type stage uint8

const (
	anyTime     stage = iota
	fillsCore         // a core that it leaves full may never start again
	wholeRecord       // it sends nothing, and judges all that the core has sent
)

// check is one rule. It has ofLink, which is made on every port at once, or ofRouter.
type check struct {
	name, clause, rule string
	stage              stage
	ofLink             func(*tester) finding
	ofRouter           func(*router) finding
}

func ofLink(name, clause, rule string, f func(*tester) finding) check {
	return check{name: name, clause: clause, rule: rule, ofLink: f}
}

func ofRouter(name, clause, rule string, f func(*router) finding) check {
	return check{name: name, clause: clause, rule: rule, ofRouter: f}
}

func (c check) at(s stage) check {
	c.stage = s
	return c
}

var linkChecks = []check{
	ofLink("link_start", "5.5.7.6b", "NULLs and an FCT each way bring the link to Run", linkStart),
	ofLink("start_order", "5.5.7.5a, 5.5.7.6a", "no FCT is sent before a NULL has come, and nothing else before an FCT", startOrder),
	ofLink("start_rate", "5.4.10.1a", "every start is at 9 to 11Mbit/s", startRate),
	ofLink("reset_time", "5.5.7.1c, 5.5.7.2c", "ErrorReset lasts 5.82 to 7.22us", resetTime),
	ofLink("wait_time", "5.5.7.1d, 5.5.7.3b", "ErrorWait lasts 11.64 to 14.33us", waitTime),
	ofLink("started_time", "5.5.7.1d, 5.5.7.5b", "Started gives up after 11.64 to 14.33us", startedTime),
	ofLink("connecting_time", "5.5.7.1d, 5.5.7.6b", "Connecting gives up after 11.64 to 14.33us", connectingTime),
	ofLink("disconnect_time", "5.4.8c", "a pause of 727ns is no disconnect, and one over 1us is", disconnectTime),
	ofLink("parity_error", "5.4.7b", "a wrong parity bit resets the link", parityError),
	ofLink("escape_error", "5.4.9a", "an ESC before an ESC, an EOP or an EEP resets the link", escapeError),
	ofLink("early_fct", "5.5.7.3b", "an FCT before Connecting resets the link", earlyFCT),
	ofLink("early_nchar", "5.5.7.3b, 5.5.7.6b", "an N-Char before Run resets the link", earlyNChar),
	ofLink("early_code", "5.5.7.3b, 5.5.7.6b", "a broadcast code before Run resets the link", earlyCode),
	ofLink("credit_limit", "5.5.4n", "at most 56 credits are given", creditLimit),
	ofLink("credit_error_fct", "5.5.5a.2", "56 credits are taken, and more reset the link", creditErrorFCT),
	ofLink("credit_error_nchar", "5.5.5a.1", "an N-Char without credit resets the link", creditErrorNChar).at(fillsCore),
	ofLink("first_null", "5.4.5a", "every start is a NULL from both signals low, strobe first",
		neverBroke(monitor.FirstNULL)).at(wholeRecord),
	ofLink("simultaneous_edges", "5.4.4c", "data and strobe never change together",
		neverBroke(monitor.SimultaneousEdges)).at(wholeRecord),
	ofLink("lines_driven", "5.4.4a", "after the reset, data and strobe are always 0 or 1",
		neverBroke(monitor.UnknownLevel)).at(wholeRecord),
	ofLink("characters_sent", "5.4.3.4, 5.4.9a, 5.4.10.2a", "what is sent has no parity or escape error, and is at 2Mbit/s or more",
		neverBroke(monitor.Parity, monitor.Escape, monitor.MinimumRate)).at(wholeRecord),
}

var echoChecks = []check{
	ofLink("cargo_intact", "5.5.2a, 5.5.2d", "packets come back as they were sent", cargoIntact),
	ofLink("credit_obeyed", "5.5.4e to g", "an FCT allows eight N-Chars, and a restart forgets it", creditObeyed),
	ofLink("eep_after_loss", "5.5.8.4a.2", "a packet that is cut on its way in ends with one EEP", eepAfterLoss),
	ofLink("cut_packet", "5.5.8.4a.1", "the rest of a packet that is cut on its way out is dropped, and no more", cutPacket),
	ofLink("cut_packet_race", "5.5.8.4a.1", "that holds too for an error just as the packet begins", cutPacketRace),
	ofLink("codes_apart", "5.6.2.2a", "broadcast codes inside a packet leave its cargo alone", codesApart),
}

var routerChecks = []check{
	ofRouter("path_address", "5.6.8.3c, e", "a packet leaves by the port that it names, without that byte", pathAddress),
	ofRouter("invalid_address", "5.6.8.5a", "a packet for a port that does not exist is dropped whole", invalidAddress),
	ofRouter("time_code_relay", "5.6.4.6a", "the next time-code goes out on every other port", timeCodeRelay),
	ofRouter("time_code_invalid", "5.6.4.7a", "any other time-code only sets the register", timeCodeInvalid),
	ofRouter("reserved_codes", "5.6.3e", "codes of the types 01 and 11 are deleted", reservedCodes),
	ofRouter("interrupt_not_time_code", "5.6.3a, b", "an interrupt or an acknowledgement is not taken for a time-code", interruptNotTimeCode),
	ofRouter("interrupt_relay", "5.6.5.5l.3", "an interrupt goes out on every other port", interruptRelay),
	ofRouter("interrupt_duplicate", "5.6.5.5l.4", "a copy is discarded while the bit is set", interruptDuplicate),
	ofRouter("interrupt_ids", "5.6.5.5d, g", "each id has a bit of its own", interruptIDs),
	ofRouter("interrupt_timeout", "5.6.5.5m", "the timeout clears the bit", interruptTimeout),
	ofRouter("interrupt_timers", "5.6.5.5h", "each id has a timer of its own", interruptTimers),
	ofRouter("ack_relay", "5.6.5.7g.2", "an acknowledgement goes out on every other port", ackRelay),
	ofRouter("ack_clears", "5.6.5.7g.2", "an acknowledgement clears the bit", ackClears),
	ofRouter("ack_stops_timer", "5.6.5.7g.2", "an acknowledgement stops the timer", ackStopsTimer),
	ofRouter("ack_unexpected", "5.6.5.7g.3, h", "an acknowledgement is ignored while the bit is clear", ackUnexpected),
	ofRouter("simultaneous_interrupts", "5.6.5.5l", "of two copies of an interrupt on two ports at once, one is relayed", simultaneousInterrupts),
	ofRouter("simultaneous_acks", "5.6.5.7g", "of two copies of an acknowledgement on two ports at once, one is relayed", simultaneousAcks),
	ofRouter("simultaneous_codes", "5.6.5.5l.3", "two different interrupts on two ports at once are both relayed", simultaneousCodes),
	ofRouter("code_priority", "5.6.3d", "a time-code or an acknowledgement overtakes interrupts that wait", codePriority),
}

// finding is what one check found.
type finding struct {
	verdict       result.Verdict
	measured, why string
}

func passed(format string, args ...any) finding {
	return finding{verdict: result.Pass, measured: fmt.Sprintf(format, args...)}
}

func failed(measured, format string, args ...any) finding {
	return finding{result.Fail, measured, fmt.Sprintf(format, args...)}
}

// unmade is the finding of a check that could not be made.
func unmade(why error) finding { return finding{verdict: result.Inconclusive, why: why.Error()} }

// worst stands for the findings of all ports, and says which it is.
func worst(byPort []finding) finding {
	for _, verdict := range []result.Verdict{result.Fail, result.Inconclusive} {
		if i := slices.IndexFunc(byPort, func(f finding) bool { return f.verdict == verdict }); i >= 0 {
			f := byPort[i]
			if len(byPort) > 1 {
				f.why = fmt.Sprintf("port %d: %s", i+1, f.why)
			}
			return f
		}
	}
	f := byPort[0]
	if slices.ContainsFunc(byPort, func(other finding) bool { return other != f }) {
		f.measured += " (port 1)"
	}
	return f
}

func (f finding) passed() bool { return f.verdict == result.Pass }
