package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// The tests in rev1_*_test.go cite ECSS-E-ST-50-12C Rev.1.

// pairOf is nodes a and b on one link, each with its options.
func pairOf(a, b string) string {
	return fmt.Sprintf("network: {nodes: [{name: a, %s}, {name: b, %s}], links: [a -- b]}\n", a, b)
}

const (
	of2008 = "standard: 2008"
	ofRev1 = "standard: rev1"
)

// states writes what a device's one port entered between two times, as in "Ready@19.2".
func (o *outcome) states(device string, from, to float64) string {
	var words []string
	for _, e := range o.at(device, spw.LinkStateEntered) {
		if e.At >= specMicros(from) && e.At <= specMicros(to) {
			words = append(words, fmt.Sprintf("%s@%g", e.State(), e.At.Microseconds()))
		}
	}
	return strings.Join(words, " ")
}

// Rev.1 5.5.7.4, 5.5.7.5. A first NULL is known by nine bits (5.4.6), so b
// starts at 20.1 us, with gotNULL already. Its own NULL takes 0.8 us.
func TestRev1StartedLastsUntilANULLIsSent(t *testing.T) {
	for standard, want := range map[string]string{of2008: "Started@20.1 Connecting@20.1", ofRev1: "Started@20.1 Connecting@20.9"} {
		o := specPlay(t, pairOf(of2008, standard+", ports: {1: {start: auto}}")).mustPass()
		o.wantText(standard, o.states("b", 20, 21), want)
	}
}

// fullBuffer has the buffer of b full from before a cut until 300 us.
const fullBuffer = `traffic: [{from: a, to: b, size: 200, at: 50us}, {from: b, to: a, size: 8, at: 200us}]
faults: [{kind: stall, device: b, at: 40us, for: 260us}, {kind: disconnect, link: a -- b, at: 100us, for: 5us}]
`

// Rev.1 5.5.7.6, 5.5.4k, 5.5.4p, 5.5.8.4.
func TestRev1ConnectingLastsUntilAnFCTIsSent(t *testing.T) {
	early := func(at spw.Time) bool { return at > specMicros(100) && at < specMicros(300) }
	o := specPlay(t, pairOf(of2008, ofRev1), fullBuffer).mustPass()
	if runs := o.entered("", spw.Run); slices.ContainsFunc(runs, early) || len(runs) != 4 || !slices.ContainsFunc(o.entered("b", spw.Connecting), early) {
		t.Errorf("b goes through %s", o.states("b", 100, 400))
	}
	if image, command := o.Traffic[0], o.Traffic[1]; image.Errored != 1 || command.Received != 1 {
		t.Errorf("the packets came to %+v and %+v", image, command)
	}
	// It is the standard of the end with the full buffer that counts.
	old := specPlay(t, pairOf(ofRev1, of2008), fullBuffer)
	if !slices.ContainsFunc(old.entered("b", spw.Run), early) || !strings.Contains(old.storyOf(model.PacketLost), "b entered Run without having sent an FCT") {
		t.Errorf("by the 2008 issue b goes through %s", old.states("b", 100, 400))
	}
}

// A cut that strikes a packet explains its loss, however the link then behaves.
func TestAPacketThatACutStrikesIsNotBlamedOnALoneRun(t *testing.T) {
	o := specPlay(t, pairOf(of2008, of2008), strings.Replace(fullBuffer, "at: 200us", "at: 99.9us", 1)).mustPass()
	if o.Traffic[1].Received != 0 || len(o.entered("b", spw.Run)) < 4 {
		t.Errorf("the packet came to %+v, and b went through %s", o.Traffic[1], o.states("b", 100, 400))
	}
}

// The buffer of r0 is full only because another link is cut, and that fault is still at work.
func TestALoneRunBehindACutIsExplainedByTheCut(t *testing.T) {
	const rest = `traffic: [{from: n0, to: n1, size: 200, at: 50us}, {from: n2, to: n0, size: 8, at: 200us}]
faults: [{kind: disconnect, link: n0 -- r0, at: 100us, for: 5us}, {%s, at: 40us, for: 260us}]`
	o := specPlay(t, specStar(""), fmt.Sprintf(rest, "kind: disconnect, link: n1 -- r0")).mustPass()
	if len(o.at("r0", spw.RanWithoutFCT)) == 0 || o.Traffic[1].Lost != 1 {
		t.Errorf("the packet came to %+v", o.Traffic[1])
	}
	specPlay(t, specStar(""), fmt.Sprintf(rest, "kind: stall, device: n1")).storyOf(model.PacketLost)
}

func TestALongSeriesOfLoneRunsIsToldInPart(t *testing.T) {
	long := strings.NewReplacer("200us", "12ms", "260us", "13ms").Replace(fullBuffer)
	if story := play(t, "duration: 14ms\n%s%s", pairOf(of2008, of2008), long).storyOf(model.PacketLost); !strings.Contains(story, "times just before") {
		t.Error(story)
	}
}

// Rev.1 5.5.7.2, 5.5.7.3, 5.5.7.7, 5.5.7.8. The port is disabled in ErrorWait, Ready, Started,
// Connecting and Run, and enabled again before or after its 6.4 us have passed.
func TestRev1DisabledPortRestsInErrorReset(t *testing.T) {
	const changes = "changes: [{at: %gus, device: a, set: {ports: {1: {start: disabled}}}}, {at: %gus, device: a, set: {ports: {1: {start: start}}}}]"
	for _, c := range []struct {
		a       string
		off, on float64
		want    string
	}{
		{ofRev1, 10, 100, "ErrorReset@10 ErrorWait@100"},
		{ofRev1 + ", ports: {1: {start: auto}}", 19.5, 100, "ErrorReset@19.5 ErrorWait@100"},
		{ofRev1, 19.5, 100, "ErrorReset@19.5 ErrorWait@100"},
		{ofRev1, 20.5, 100, "ErrorReset@20.5 ErrorWait@100"},
		{ofRev1, 50, 100, "ErrorReset@50 ErrorWait@100"},
		{ofRev1, 50, 52, "ErrorReset@50 ErrorWait@56.4"},
		{of2008, 50, 70, "ErrorReset@50 ErrorWait@56.4 Ready@69.2 Started@70"},
	} {
		o := specPlay(t, pairOf(c.a, ofRev1), fmt.Sprintf(changes, c.off, c.on)).mustPass()
		o.wantText(fmt.Sprint(c), o.states("a", c.off, max(c.on, c.off+6.5)), c.want)
		o.wantText("the link", o.Links[0].State, "Run")
	}
}

// Rev.1 5.5.7.1c, 5.5.7.1d, 5.4.8. A port whose peer is off goes round and round.
func TestLinkTimersSpanTheirLegalRanges(t *testing.T) {
	for timers, want := range map[string]struct {
		states     string
		disconnect float64
	}{
		"shortest":                        {"ErrorWait@5.82 Ready@17.46 Started@17.46 ErrorReset@29.1", 0.727},
		"nominal":                         {"ErrorWait@6.4 Ready@19.2 Started@19.2 ErrorReset@32", 0.85},
		"longest":                         {"ErrorWait@7.22 Ready@21.55 Started@21.55 ErrorReset@35.88", 1},
		"{reset: 7us, disconnect: 0.9us}": {"ErrorWait@7 Ready@19.8 Started@19.8 ErrorReset@32.6", 0.9},
	} {
		alone := specPlay(t, pairOf("link_timers: "+timers, "power: off"))
		if got := alone.states("a", 1, 50); !strings.HasPrefix(got, want.states) {
			t.Errorf("%s: a goes through %s, want %s", timers, got, want.states)
		}
		cut := specPlay(t, pairOf("link_timers: "+timers, of2008), "faults: [{kind: disconnect, link: b -> a, at: 100us, for: 5us}]").mustPass()
		cut.wantSpan(timers, cut.nthAt("a", spw.LinkErrorDetected, 0)-specMicros(100), want.disconnect)
	}
}

func TestDrawnTimersDifferByPortAndSeedAndFillTheirRanges(t *testing.T) {
	const star = "seed: %d\nduration: 30us\nnetwork: {link_timers: drawn, generate: {shape: star, size: 20}}"
	var resets, waits []spw.Time
	for seed := range 10 {
		o := play(t, star, seed).mustPass()
		if again := play(t, star, seed); again.Digest != o.Digest {
			t.Errorf("seed %d draws other timers the second time", seed)
		}
		left := map[spw.PortNumber]spw.Time{}
		for _, e := range o.at("r0", spw.LinkStateEntered) {
			if e.State() == spw.ErrorWait {
				left[e.Port], resets = e.At, append(resets, e.At)
			} else if e.State() == spw.Ready {
				waits = append(waits, e.At-left[e.Port])
			}
		}
	}
	for _, c := range []struct {
		drawn       []spw.Time
		least, most spw.Time
	}{{resets, specMicros(5.82), specMicros(7.22)}, {waits, specMicros(11.64), specMicros(14.33)}} {
		slices.Sort(c.drawn)
		low, high, near := c.drawn[0], c.drawn[len(c.drawn)-1], (c.most-c.least)/20
		if distinct := len(slices.Compact(c.drawn)); low < c.least || low > c.least+near || high > c.most || high < c.most-near || distinct < 160 {
			t.Errorf("200 draws from %s to %s gave %d values from %s to %s", c.least, c.most, distinct, low, high)
		}
	}
}

// extremes is a device of each standard at each corner of the three ranges.
func extremes() (all []string) {
	for _, standard := range []string{of2008, ofRev1} {
		for corner := range 8 {
			all = append(all, fmt.Sprintf("%s, link_timers: {reset: %s, wait: %s, disconnect: %s}", standard,
				[]string{"5.82us", "7.22us"}[corner&1], []string{"11.64us", "14.33us"}[corner>>1&1], []string{"727ns", "1us"}[corner>>2]))
		}
	}
	return all
}

// mustRecoverFrom100Cuts cuts a link every 300 us, for lengths that end in every
// state of a restart, and holds each return to Run to the checker's bound.
func mustRecoverFrom100Cuts(t *testing.T, network string) {
	t.Helper()
	const period = 300 * spw.Microsecond
	sc := nettest.Load(t, "%sduration: 30.3ms\nfaults: [{kind: disconnect, link: a -- b}, {kind: disconnect, link: a -> b}, {kind: disconnect, link: b -> a}]", network)
	cuts := sc.Faults
	sc.Faults = nil
	for i := range spw.Time(100) {
		cut := cuts[i%3]
		cut.At, cut.For = (i+1)*period+7*i*spw.Nanosecond, (2000+571*i)*spw.Nanosecond
		sc.Faults = append(sc.Faults, cut)
	}
	o := playWith(t, sc, run.Options{}).mustPass()
	for _, end := range []string{"a", "b"} {
		var back [101]spw.Time // the last entry into Run in each period
		for _, at := range o.entered(end, spw.Run) {
			back[min(100, at/period)] = at
		}
		for i, at := range back {
			var healed spw.Time
			if i > 0 {
				healed = sc.Faults[i-1].At + sc.Faults[i-1].For
			}
			if at <= healed || at > healed+timing.Recovery(&sc.Network, sc.Links[0]) {
				t.Fatalf("%s: cut %d heals at %s, and %s is in Run at %s", network, i, healed, end, at)
			}
		}
	}
}

// Rev.1 5.5.7.1b. The cuts of each direction stand for the pairings the other way round.
func TestEveryPairingOfStandardsAndTimersRecoversFrom100Cuts(t *testing.T) {
	all := extremes()
	for i, a := range all {
		for _, b := range all[i:] {
			mustRecoverFrom100Cuts(t, pairOf(a, b))
		}
	}
}

// The longest cable that draws no warning is one that does restart.
func TestALinkRestartsOnTheLongestCableThatItsTimersAllow(t *testing.T) {
	ends := []string{"link_timers: nominal", ofRev1, ofRev1 + ", link_timers: shortest", ofRev1 + ", link_timers: longest", "link_timers: shortest", "link_timers: longest"}
	for i, a := range ends {
		for _, b := range ends[i:] {
			sc := nettest.Load(t, "%s", pairOf(a, b))
			link := sc.Links[0]
			for timing.LinkTrouble(&sc.Network, link) == "" {
				link.Delay += 50 * spw.Nanosecond
			}
			longest := fmt.Sprintf("[{between: [a, b], delay: %s}]", link.Delay-50*spw.Nanosecond)
			mustRecoverFrom100Cuts(t, strings.Replace(pairOf(a, b), "[a -- b]", longest, 1))
		}
	}
}

// Rev.1 5.4.9, 5.5.5, 5.5.7.7b.
func TestRev1LinkRestartsAfterEachKindOfError(t *testing.T) {
	for bits, want := range map[string]spw.LinkError{"[3]": spw.ParityError, "[6, 7]": spw.EscapeError, "[2, 3]": spw.CreditError} {
		o := play(t, "%sfaults: [{kind: bit_flip, link: a -> b, at: 100us, bits: %s}]", pairOf(ofRev1, ofRev1), bits).mustPass()
		if found := o.at("b", spw.LinkErrorDetected); len(found) == 0 || found[0].LinkError() != want || len(o.entered("", spw.Run)) != 4 {
			t.Errorf("bits %s: b finds %+v, and goes through %s", bits, found, o.states("b", 100, 200))
		}
	}
}

// Rev.1 5.4.10.1, 5.4.10.4, 5.5.4e, 5.5.4f, 5.5.4h, 5.5.6. The stalled end has room for 64 characters.
func TestRev1LinkStartsSlowlyAndSendsOnCredit(t *testing.T) {
	o := specPlay(t, "network: {standard: rev1, nodes: [a, b], links: [{between: [a, b], rate: [200Mbit/s, 50Mbit/s]}]}\n", `duration: 100us
traffic: [{from: a, to: b, size: 200, at: 50us}]
faults: [{kind: stall, device: b, at: 40us}]
interrupts: [{id: 3, mode: unack, source: a, handler: b, at: [50us, 90us]}]`).wantWire("a", "b", "I3 I3")
	there, back := o.wireSymbols("a", "b"), o.wireSymbols("b", "a")
	o.wantSpan("a bit of the first FCT", there[0].Bit(), 0.1)
	o.wantSpan("a bit from a", there[len(there)-1].Bit(), 0.005)
	o.wantSpan("a bit from b", back[len(back)-1].Bit(), 0.02)
	var kinds []spw.SymbolKind
	for _, e := range there {
		kinds = append(kinds, e.Symbol().Kind)
	}
	want := slices.Concat(slices.Repeat([]spw.SymbolKind{spw.FCT}, 7), []spw.SymbolKind{spw.Broadcast}, slices.Repeat([]spw.SymbolKind{spw.Data}, 64), []spw.SymbolKind{spw.Broadcast})
	if !slices.Equal(kinds, want) {
		t.Errorf("a sends %v", kinds)
	}
}

// Each of the router's two full buffers waits for the other's link, which cannot start without room.
func TestRev1LinksWithFullBuffersCanKeepEachOtherDown(t *testing.T) {
	const crossing = `network:
  standard: %s
  routers: [{name: r, watchdog: %s}]
  nodes: [a, b]
  links: [{between: [a, r], rate: [100Mbit/s, 10Mbit/s]}, {between: [b, r], rate: [100Mbit/s, 10Mbit/s]}]
traffic: [{from: a, to: b, size: 8, every: asap, count: 60}, {from: b, to: a, size: 8, every: asap, count: 60}]
faults: [{kind: disconnect, link: a -- r, at: 203us, for: 5us}, {kind: disconnect, link: b -- r, at: 203us, for: 5us}]`
	for _, watchdog := range []string{"off", "200us"} {
		story := play(t, crossing, "rev1", watchdog).storyOf(model.Deadlock)
		if strings.Count(story, "has no room for an FCT") != 2 || !strings.Contains(story, "no watchdog spills a header") || strings.Contains(story, "cycles in the routes") {
			t.Error(story)
		}
	}
	if play(t, crossing, "2008", "off").broke(model.Deadlock) {
		t.Error("by the 2008 issue the router keeps its packets")
	}
}
