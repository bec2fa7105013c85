package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// arrivals lists what a node received, such as "12 EOP".
func (o *outcome) arrivals(node string) (all []string) {
	for _, e := range o.at(node, spw.PacketReceived) {
		all = append(all, fmt.Sprintf("%d %s", e.Bytes(), e.End()))
	}
	return all
}

const cutLine = `
duration: 300us
network:
  routers: [{name: r1, watchdog: %s}, r2]
  nodes: [a, b]
  links: [a -- r1, r1 -- r2, r2 -- b]
traffic: [{from: a, to: b, size: 12, at: [100us, 200us], %s}]
faults: [%s]`

// A cut falls after the nth character's first two bits, which check the one before.
func TestCutAtEachCharacterGivesOneEEPOrNone(t *testing.T) {
	for _, header := range []struct {
		key   string
		bytes [3]int // on each wire
	}{{"address: 33", [3]int{1, 1, 1}}, {"path: [2, 2]", [3]int{2, 1, 0}}} {
		for w, wire := range []string{"a -> r1", "r1 -> r2", "r2 -> b"} {
			chars := header.bytes[w] + 12
			for nth := 1; nth <= chars+1; nth++ {
				when := fmt.Sprintf("code: data, nth: %d", nth)
				if nth > chars {
					when = "code: eop"
				}
				o := play(t, cutLine, "off", header.key, fmt.Sprintf("{kind: disconnect, link: %s, when: {%s}, for: 5us}", wire, when)).mustPass()
				// Path bytes that get through are used up on the way. An EEP that
				// follows the last of them reaches b alone; any earlier, a router drops it.
				through, want := nth-1, []string{"12 EOP"}
				if through > 0 && through >= header.bytes[w] {
					want = []string{fmt.Sprintf("%d EEP", through-header.bytes[w]), "12 EOP"}
				}
				if got := o.arrivals("b"); !slices.Equal(got, want) {
					t.Errorf("%s, %s, %s: b receives %q; want %q", header.key, wire, when, got, want)
				}
			}
		}
	}
}

func TestCutBetweenPacketsGivesNoEEP(t *testing.T) {
	for _, wire := range []string{"a -> r1", "r1 -> a", "r1 -- r2", "r2 -> b"} {
		for _, at := range []string{"130us", "195us"} { // the second packet waits for the later one to heal
			o := play(t, cutLine, "off", "", fmt.Sprintf("{kind: disconnect, link: %s, at: %s, for: 20us}", wire, at)).mustPass()
			if got := o.arrivals("b"); !slices.Equal(got, []string{"12 EOP", "12 EOP"}) || len(o.at("", spw.LinkErrorDetected)) == 0 {
				t.Errorf("%s at %s: b receives %q", wire, at, got)
			}
		}
	}
}

// The packet stops at each of its characters in turn, as b's stall leaves room
// for one fewer of them behind an earlier packet.
func TestSpillAtEachCharacterGivesOneEEPOrNone(t *testing.T) {
	var fates []string
	for earlier := 48; earlier <= 72; earlier++ {
		o := play(t, `
duration: 400us
network:
  routers: [{name: r, watchdog: 20us, delay: 0}]
  nodes: [a, b]
  links: [a -- r, r -- b]
traffic:
- {from: a, to: b, size: %d, at: 100us}
- {from: a, to: b, size: 12, at: [150us, 300us]}
faults: [{kind: stall, device: b, at: 50us, for: 200us}]`, earlier).mustPass()
		// b's buffer holds 64 N-Chars and the output 4. A header waits while the
		// output holds any of the packet before.
		room, first := 64+4-(earlier+2), fmt.Sprintf("%d EOP", earlier)
		var want []string
		switch {
		case room >= 14:
			want = []string{first, "12 EOP", "12 EOP"}
		case room >= 4:
			want = []string{first, fmt.Sprintf("%d EEP", room-1), "12 EOP"}
		case room >= 0:
			want = []string{first, "12 EOP"}
		default:
			want = []string{"67 EEP", "12 EOP"}
		}
		if got := o.arrivals("b"); !slices.Equal(got, want) {
			t.Errorf("behind %d bytes: b receives %q; want %q", earlier, got, want)
		}
		if f := o.Traffic[1]; f.Spilled != f.Errored+f.Lost {
			t.Errorf("behind %d bytes: %+v", earlier, f)
		}
		fates = append(fates, want[1])
	}
	if !slices.Contains(fates, "3 EEP") || !slices.Contains(fates, "12 EEP") {
		t.Errorf("the spills were %q", fates)
	}
}

// The sender goes quiet at each character in turn, and the watchdog is quicker
// than the disconnect, whose own EEP must then go no further.
func TestSpillAndCutTogetherGiveOneEEP(t *testing.T) {
	for nth := 2; nth <= 13; nth++ {
		o := play(t, cutLine, "500ns", "", fmt.Sprintf("{kind: disconnect, link: a -> r1, when: {code: data, nth: %d}, for: 5us}", nth)).mustPass()
		if got, want := o.arrivals("b"), []string{fmt.Sprintf("%d EEP", nth-2), "12 EOP"}; !slices.Equal(got, want) || o.Traffic[0].Spilled != 1 {
			t.Errorf("at character %d: b receives %q; want %q, by a spill", nth, got, want)
		}
	}
}

func TestWatchdogRestartsWithEachCharacter(t *testing.T) {
	// A character takes 1 µs, and the packet 200.
	for watchdog, want := range map[string]string{"1100ns": "200 EOP", "900ns": "0 EEP"} {
		o := play(t, `
network:
  routers: [{name: r, watchdog: %s, delay: 0}]
  nodes: [a, b]
  links: [{between: [a, r], rate: 10Mbps}, r -- b]
traffic: [{from: a, to: b, size: 200, at: 100us}]`, watchdog).mustPass()
		if got := o.arrivals("b"); !slices.Equal(got, []string{want}) {
			t.Errorf("with a watchdog of %s, b receives %q", watchdog, got)
		}
	}
}

func TestWatchdogSpillsAWaitingHeaderOnTime(t *testing.T) {
	o := play(t, `
network: {generate: {shape: star, size: 3}, router_defaults: {watchdog: 30us}}
traffic:
- {from: n0, to: n2, size: 1000, at: 100us}
- {from: n1, to: n2, size: 500, at: [110us, 400us]}`).mustPass()
	// The header waits for a NULL's end, and takes 12 bits to arrive.
	spills := o.at("r0", spw.PacketDiscarded)
	if len(spills) != 1 || spills[0].At < 140_120*spw.Nanosecond || spills[0].At > 140_200*spw.Nanosecond {
		t.Errorf("the spills are %+v", spills)
	}
	if got := o.arrivals("n2"); !slices.Equal(got, []string{"1000 EOP", "500 EOP"}) {
		t.Errorf("n2 receives %q", got)
	}
}
