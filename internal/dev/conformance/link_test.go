package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// oneCable is nodes a and b on one link, whose rate is left to fill in.
const oneCable = "network: {nodes: [a, b], links: [{between: [a, b], rate: %s}]}\n"

// entered lists when a device's ports entered a state.
func (o *outcome) entered(device string, state spw.LinkState) (times []spw.Time) {
	for _, e := range o.at(device, spw.LinkStateEntered) {
		if e.State() == state {
			times = append(times, e.At)
		}
	}
	return times
}

// TestLinkTranscripts prints what the ports of a scenario do, up to its duration.
func TestLinkTranscripts(t *testing.T) {
	datadriven.RunTest(t, "testdata/link.txt", func(t *testing.T, d *datadriven.TestData) string {
		o := playWith(t, nettest.Load(t, "%s", d.Input), run.Options{Trace: true})
		table := text.Table{Align: "r"}
		for _, e := range o.events {
			var what string
			switch {
			case e.At > o.sc.Duration:
				continue
			case e.Kind == spw.LinkStateEntered:
				what = e.State().String()
			case e.Kind == spw.LinkErrorDetected:
				what = e.LinkError().String() + " error"
			case e.Kind == spw.SymbolSent && d.HasArg("symbols"):
				what = fmt.Sprintf("  sends %s at %d Mbit/s", e.Symbol(), spw.Microsecond/e.Span())
			default:
				continue
			}
			table.Add(fmt.Sprintf("%.2f us", e.At.Microseconds()), o.sc.Network.Name(e.Device), what)
		}
		var out strings.Builder
		table.Print(&out)
		return out.String()
	})
}

func TestALinkReachesRunInTimeAtAnyRate(t *testing.T) {
	rates := []string{"2Mbit/s", "3Mbit/s", "10Mbit/s", "73Mbit/s", "200Mbit/s", "1Gbit/s"}
	for _, there := range rates {
		for _, back := range rates {
			o := play(t, oneCable, "["+there+", "+back+"]").mustPass()
			runs := o.entered("", spw.Run)
			if len(runs) != 2 || runs[0] < 19200*spw.Nanosecond || runs[1] > 24*spw.Microsecond {
				t.Errorf("at %s and %s the ends reach Run at %v", there, back, runs)
			}
		}
	}
}

func TestALinkComesBackAfterEachOf100Disconnects(t *testing.T) {
	const period = 200 * spw.Microsecond
	for name, wires := range map[string][]string{
		"there": {"a -> b"}, "back": {"b -> a"}, "both": {"a -- b"},
		"overlapping": {"a -> b", "b -> a", "a -- b", "a -> b"},
	} {
		for _, rate := range []string{"2Mbit/s", "100Mbit/s", "[400Mbit/s, 10Mbit/s]"} {
			var plan strings.Builder
			for i := range 100 {
				for j, wire := range wires { // lengths and offsets that fall in every state of a restart
					length := 1500 + i*571
					fmt.Fprintf(&plan, "- {kind: disconnect, link: %s, at: %dns, for: %dns}\n", wire, (i+1)*200_000+i*7+j*length/4, length)
				}
			}
			o := play(t, oneCable+`duration: 20.2ms
interrupts: [{id: 1, mode: unack, source: a, handler: b, start: 380us, every: 200us, timing: {node_timeout: 10us}}]
faults:
%s`, rate, &plan).mustPass()
			for _, end := range []string{"a", "b"} {
				var periods []spw.Time
				for _, at := range o.entered(end, spw.Run) {
					periods = append(periods, at/period)
				}
				if periods = slices.Compact(periods); len(periods) != 101 {
					t.Errorf("%s at %s: %s starts in the periods %v", name, rate, end, periods)
				}
			}
			if got := o.Interrupts[0].Delivered; got != 100 || o.Links[0].Restarts < 100 {
				t.Errorf("%s at %s: %d interrupts cross after %d restarts", name, rate, got, o.Links[0].Restarts)
			}
		}
	}
}

func TestTheReceiverFindsEachKindOfError(t *testing.T) {
	const flip = "faults: [{kind: bit_flip, link: a -> b, at: 100us, bits: %s}]"
	for name, c := range map[string]struct {
		rest string
		want spw.LinkError
	}{
		"silence":              {"faults: [{kind: disconnect, link: a -> b, at: 100us, for: 1us}]", spw.DisconnectError},
		"one flip":             {"faults: [{kind: parity_error, link: a -> b, at: 100us}]", spw.ParityError},
		"a NULL into ESC ESC":  {fmt.Sprintf(flip, "[6, 7]"), spw.EscapeError},
		"a NULL into ESC EOP":  {fmt.Sprintf(flip, "[7, 8]"), spw.EscapeError},
		"a NULL into ESC EEP":  {fmt.Sprintf(flip, "[6, 8]"), spw.EscapeError},
		"an FCT past 56":       {fmt.Sprintf(flip, "[2, 3]"), spw.CreditError},
		"an FCT in ErrorWait":  {"faults: [{kind: reset, device: b, at: 0, for: 5us}, {kind: bit_flip, link: a -> b, at: 19.9us, bits: [2, 3]}]", spw.SequenceError},
		"an EOP in Connecting": {"faults: [{kind: bit_flip, link: a -> b, at: 19.9us, bits: [2, 4]}]", spw.SequenceError},
		"an EOP without credit": {`traffic: [{from: a, to: b, size: 500, at: 30us}]
faults: [{kind: stall, device: b, for: 200us}, {kind: bit_flip, link: a -> b, at: 100us, bits: [2, 4]}]`, spw.CreditError},
	} {
		o := play(t, oneCable+"%s", "100Mbit/s", c.rest)
		if found := o.at("b", spw.LinkErrorDetected); len(found) == 0 || found[0].LinkError() != c.want {
			t.Errorf("%s: b finds %+v, want a %s error", name, found, c.want)
		}
		if resets := o.entered("a", spw.ErrorReset); len(resets) < 2 {
			t.Errorf("%s: a does not restart", name)
		}
		if o.Links[0].State != "Run" {
			t.Errorf("%s: the link ends in %s", name, o.Links[0].State)
		}
	}
}

func TestASilenceIsADisconnectOnlyFrom850ns(t *testing.T) {
	// 800 ns is ten whole NULLs at this rate, so nothing slips.
	const cut = oneCable + "faults: [{kind: disconnect, link: a -> b, at: 100us, for: %s}]"
	if found := play(t, cut, "100Mbit/s", "800ns").mustPass().at("", spw.LinkErrorDetected); len(found) > 0 {
		t.Errorf("800 ns of silence gives %+v", found)
	}
	found := play(t, cut, "100Mbit/s", "880ns").mustPass().at("b", spw.LinkErrorDetected)
	if len(found) == 0 || found[0].LinkError() != spw.DisconnectError || found[0].At != 100850*spw.Nanosecond {
		t.Errorf("880 ns of silence gives %+v", found)
	}
}

func TestWhoStartsALink(t *testing.T) {
	for _, c := range []struct {
		a, b string
		runs bool
	}{
		{"start", "start", true}, {"start", "auto", true}, {"auto", "start", true},
		{"auto", "auto", false}, {"start", "disabled", false}, {"auto", "disabled", false},
	} {
		o := play(t, "network: {nodes: [{name: a, ports: {1: {start: %s}}}, {name: b, ports: {1: {start: %s}}}], links: [a -- b]}", c.a, c.b).mustPass()
		if runs := o.entered("", spw.Run); len(runs) == 2 != c.runs {
			t.Errorf("%s with %s reaches Run at %v", c.a, c.b, runs)
		}
		if started := o.entered("b", spw.Started); !c.runs && len(started) > 0 {
			t.Errorf("%s with %s: b starts at %v", c.a, c.b, started)
		}
	}
}

// Everything is asked for during one slow NULL, the least urgent first.
func TestATransmitterPicksByPriority(t *testing.T) {
	const rates, null = "[2Mbit/s, 1Gbit/s]", 4 * spw.Microsecond
	idle := playWith(t, nettest.Load(t, oneCable, rates), run.Options{Trace: true}).at("a", spw.SymbolSent)
	last := idle[len(idle)-1]
	begins := last.At + spw.Time(last.Symbol().Bits())*last.Span() + 20*null
	at := func(step spw.Time) string { return fmt.Sprintf("at: %dps", begins+step*500*spw.Nanosecond) }
	o := playWith(t, nettest.Load(t, oneCable+`
traffic: [{from: a, to: b, size: 0, %s}, {from: b, to: a, size: 8, %s}]
interrupts:
  - {id: 1, mode: unack, source: a, handler: b, %s}
  - {id: 2, source: b, handler: a, %s, timing: {handler_delay: 100ns}}
time_codes: {master: a, %s}`, rates, at(1), at(2), at(3), at(4), at(5)), run.Options{Trace: true})
	var sent []string
	for _, e := range o.at("a", spw.SymbolSent)[len(idle):] {
		sent = append(sent, e.Symbol().String())
	}
	if got, want := strings.Join(sent, " "), "B:01 B:a2 B:81 FCT D:21 EOP"; got != want {
		t.Errorf("a sends %s, want %s", got, want)
	}
}
