package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// The tests in spec_*_test.go cite the draft specification of Distributed
// Interrupts as "Spec", and those in report_*_test.go the SpaceWire Evolutions
// report as "Report". docs/clauses.md lists them by clause.

// specPlay is play with the events of a trace, which show what each wire carried.
// The scenario is its parts, joined.
func specPlay(t testing.TB, parts ...string) *outcome {
	t.Helper()
	return playWith(t, nettest.Load(t, "%s", strings.Join(parts, "")), run.Options{Trace: true})
}

// specStar is a scenario's start: n0 to n3 on ports 1 to 4 of r0, with more keys of the network.
func specStar(more string) string {
	return fmt.Sprintf("network: {generate: {shape: star, size: 4}, %s}\n", more)
}

func specMicros(n float64) spw.Time { return spw.Time(n*float64(spw.Microsecond) + 0.5) }

// wireSymbols lists the symbols, but for NULLs, that one device sent to another.
func (o *outcome) wireSymbols(from, to string) (sent []spw.Event) {
	o.t.Helper()
	peer := nettest.Find(o.t, &o.sc.Network, to)
	for _, e := range o.at(from, spw.SymbolSent) {
		if a, _ := o.sc.Attachment(e.Endpoint()); a.Peer.Device == peer && e.Symbol().Kind != spw.NULL {
			sent = append(sent, e)
		}
	}
	return sent
}

// wireCodes writes the codes that one device sent to another, as in "I3 A3 T1".
func (o *outcome) wireCodes(from, to string) string {
	o.t.Helper()
	var codes []spw.Event
	for _, e := range o.wireSymbols(from, to) {
		if e.Symbol().Kind == spw.Broadcast {
			codes = append(codes, e)
		}
	}
	return specCodes(codes)
}

func specCodes(events []spw.Event) string {
	words := make([]string, len(events))
	for i, e := range events {
		switch e.Code.Kind() {
		case spw.Interrupt:
			words[i] = fmt.Sprint("I", e.Code.ID())
		case spw.Ack:
			words[i] = fmt.Sprint("A", e.Code.ID())
		case spw.TimeCode:
			words[i] = fmt.Sprint("T", e.Code.TimeValue())
		default:
			words[i] = "reserved"
		}
	}
	return strings.Join(words, " ")
}

func (o *outcome) wantText(what, got, want string) *outcome {
	o.t.Helper()
	if got != want {
		o.t.Errorf("%s: got %q, want %q", what, got, want)
	}
	return o
}

// wantWire holds a wire to its codes.
func (o *outcome) wantWire(from, to, codes string) *outcome {
	o.t.Helper()
	return o.wantText(from+" -> "+to, o.wireCodes(from, to), codes)
}

// wantCodes holds a device's events of one kind to their codes.
func (o *outcome) wantCodes(device string, kind spw.EventKind, codes string) *outcome {
	o.t.Helper()
	return o.wantText(fmt.Sprintf("events of kind %d at %q", kind, device), specCodes(o.at(device, kind)), codes)
}

// wantBits holds a device's ISR to its changes, as in "+3 -3 +3 -3:timer".
func (o *outcome) wantBits(device, changes string) *outcome {
	o.t.Helper()
	d := nettest.Find(o.t, &o.sc.Network, device)
	var words []string
	for _, e := range o.events {
		if sign := map[spw.EventKind]string{spw.ISRSet: "+", spw.ISRCleared: "-"}[e.Kind]; sign != "" && e.Device == d {
			words = append(words, strings.TrimSuffix(fmt.Sprintf("%s%d:%s", sign, e.Code.ID(), e.Change()), ":code"))
		}
	}
	return o.wantText("the ISR of "+device, strings.Join(words, " "), changes)
}

// wantRefusals holds a node's refused requests of one kind to their reasons.
func (o *outcome) wantRefusals(device string, kind spw.EventKind, reasons string) *outcome {
	o.t.Helper()
	var words []string
	for _, e := range o.at(device, kind) {
		words = append(words, e.Refusal().String())
	}
	return o.wantText("the refusals of "+device, strings.Join(words, " "), reasons)
}

// nthAt is the time of a device's nth event of a kind, counted from 0.
func (o *outcome) nthAt(device string, kind spw.EventKind, n int) spw.Time {
	o.t.Helper()
	events := o.at(device, kind)
	if n >= len(events) {
		o.t.Fatalf("%s has only %d events of kind %d", device, len(events), kind)
	}
	return events[n].At
}

func (o *outcome) wantSpan(what string, got spw.Time, micros float64) {
	o.t.Helper()
	o.wantText(what, got.String(), specMicros(micros).String())
}

// storyOf is the first story of a rule, which the run must have broken.
func (o *outcome) storyOf(rule model.Rule) string {
	o.t.Helper()
	for _, v := range o.Violations {
		if v.Rule == rule {
			return v.Explanation
		}
	}
	o.Print(o.t.Output())
	o.t.Fatalf("%s was not broken", rule)
	return ""
}

// Pieces of scenarios. specTimes are safe on a star, and no two are alike.
const (
	specTimes = "timing: {handler_delay: 10us, source_gap: 20us, router_timeout: 40us, node_timeout: 50us}\n"
	specRaise = "interrupts: [{id: 3, source: n0, handler: n1, at: 100us}]\n"
	specUnack = "interrupts: [{id: 3, mode: unack, source: n0, handler: n1, at: 100us}]\n"
	specRing  = "network: {generate: {shape: ring, size: 3}}\n"
)

// specRaises has n0 raise interrupt 3 for n1 at a list of times.
func specRaises(mode, at string) string {
	return fmt.Sprintf("interrupts: [{id: 3, mode: %s, source: n0, handler: n1, at: [%s]}]\n", mode, at)
}
