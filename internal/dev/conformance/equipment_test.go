package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

const micro = spw.Microsecond

// twoNodes is a and b on one link of 100 Mbit/s, each with some more options.
const twoNodes = "network: {nodes: [{name: a, %s}, {name: b, %s}], links: [a -- b]}\n"

func timesOf(events []spw.Event) (times []spw.Time) {
	for _, e := range events {
		times = append(times, e.At)
	}
	return times
}

func wantMicros(t *testing.T, what string, got []spw.Time, want ...spw.Time) {
	t.Helper()
	for i := range want {
		want[i] *= micro
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s at %v, not %v", what, got, want)
	}
}

// The delay is longer than a run waits for a network that is still.
func TestATargetAnswersItsDelayAfterTheCommand(t *testing.T) {
	o := play(t, twoNodes+`duration: 200us
traffic:
  - {from: a, to: b, rmap: read, size: 8, at: 100us}
  - {from: a, to: b, rmap: read, size: 8, at: 110us}
  - {from: b, to: a, size: 8, at: 150us}`, "", "rmap: {delay: 20ms}").mustPass()
	served, sent := timesOf(o.at("b", spw.CommandServed)), timesOf(o.at("b", spw.PacketSent))
	if want := []spw.Time{150 * micro, served[0] + 20_000*micro, served[1] + 20_000*micro}; !slices.Equal(sent, want) {
		t.Errorf("b sends at %v, not %v", sent, want)
	}
	if got := len(o.at("a", spw.ReplyReceived)); got != 2 {
		t.Errorf("%d replies arrive, not 2", got)
	}
}

func TestTheDefaultTimeoutAllowsForASlowTarget(t *testing.T) {
	for _, target := range []string{"rmap: {delay: 3ms}", "drain: 1Mbit/s"} {
		o := play(t, twoNodes+"duration: 10ms\ntraffic: [{from: a, to: b, rmap: write, size: 400, at: 100us}]", "", target).mustPass()
		if r := o.Traffic[0].RMAP; r.TimedOut != 0 || r.Replies != 1 || r.RoundTrip.Max < 3e6 {
			t.Errorf("with %s: %+v", target, r)
		}
	}
}

// Each reply comes some 64 µs after its try, in the middle of the next one's wait.
func TestALateReplyDoesNotAnswerARetry(t *testing.T) {
	o := play(t, twoNodes+"traffic: [{from: a, to: b, rmap: write, size: 8, at: [100us, 120us], timeout: 50us, retries: 2}]",
		"", "rmap: {delay: 60us}").mustPass()
	wantMicros(t, "tries start", timesOf(o.at("a", spw.PacketSent)), 100, 150, 200, 250, 300, 350)
	wantMicros(t, "they are due", o.dueTimes(0), 100, 100, 100, 120, 120, 120)
	var again []bool
	for _, e := range o.at("a", spw.CommandTimedOut) {
		again = append(again, e.WillRetry())
	}
	if !slices.Equal(again, []bool{true, true, false, true, true, false}) || len(o.at("a", spw.ReplyReceived)) != 6 {
		t.Errorf("the timeouts retry %v, with %d replies", again, len(o.at("a", spw.ReplyReceived)))
	}
}

func TestOnlyAnUnansweredCommandIsRetried(t *testing.T) {
	o := play(t, twoNodes+`faults: [{kind: disconnect, link: a -- b, at: 100.5us, for: 5us}]
traffic:
  - {from: a, to: b, rmap: write, size: 100, at: 100us, timeout: 80us, retries: 5}
  - {from: a, to: b, rmap: read, size: 4, key: 9, at: 400us, timeout: 80us, retries: 5}`, "", "")
	wantMicros(t, "tries start", timesOf(o.at("a", spw.PacketSent)), 100, 180, 400)
}

// At 8 Mbit/s a byte takes 1 µs. The address arrives within 8 bits of NULL, its own
// 10 and 2 for parity, and the EOP is read once all 1001 bytes are.
func TestAHostReadsAtItsDrainRate(t *testing.T) {
	for _, host := range []string{"drain: 8Mbit/s", "drain: 8Mbit/s, attach: 0"} {
		o := play(t, twoNodes+"duration: 200us\ntraffic: [{from: a, to: b, size: 1000, at: 100us}]", "", host).mustPass()
		if got := o.Traffic[0].Latency.Max; got < 1_001_120 || got >= 1_001_200 {
			t.Errorf("with %s it takes %v ns", host, got)
		}
		// The source is held back until all but a buffer of 64, and a credit of 8, are read.
		if ended := o.at("a", spw.PacketEnded)[0].At; ended < (100+1001-64-8)*micro || ended > (100+1001-56)*micro {
			t.Errorf("with %s the source is done at %s", host, ended)
		}
	}
}

func TestAHostsPortsShareItsDrain(t *testing.T) {
	o := play(t, `network: {nodes: [a, b, {name: c, drain: 8Mbit/s}], links: [a -- c, b -- c]}
traffic: [{from: [a, b], to: c, size: 499, at: 100us}]`).mustPass()
	for _, flow := range o.Traffic {
		if got := flow.Latency.Max; got < 999_120 || got >= 1_000_200 {
			t.Errorf("from %s it takes %v ns, and not the time of 1000 bytes", flow.From, got)
		}
	}
}

// A packet of 1000 bytes holds the link from 100 to 200 µs. The queue takes 100 + 200
// bytes, has no room for 100 more, and has for the 50 after that. By 300 µs it is empty.
func TestAQueueHoldsTheCargoOfAllFlows(t *testing.T) {
	o := play(t, twoNodes+`traffic:
  - {from: a, to: b, size: 1000, every: asap, count: 1, start: 100us}
  - {from: a, to: b, size: 100, at: [110us, 130us, 300us]}
  - {from: a, to: b, size: 200, at: 120us}
  - {from: a, to: b, size: 50, at: [140us, 150us]}
  - {from: a, to: b, size: 351, at: 400us}`, "queue: 350", "").mustPass()
	wantMicros(t, "packets are dropped", timesOf(o.at("a", spw.PacketsDropped)), 130, 150, 400)
	wantMicros(t, "those of 100 bytes are due", o.dueTimes(1), 110, 300)
	wantMicros(t, "that of 50 bytes is due", o.dueTimes(3), 140)
}

// A read is 16 bytes with its address, so two of them fit in 30 and one in 29.
func TestACommandTakesItsLengthOfAQueue(t *testing.T) {
	for queue, want := range map[string]int{"queue: 30": 1, "queue: 29": 2} {
		o := play(t, twoNodes+"traffic: [{from: a, to: b, rmap: read, size: 900, at: [100us, 101us, 102us, 103us]}]", queue, "").mustPass()
		if got := len(o.at("a", spw.PacketsDropped)); got != want {
			t.Errorf("with %s it drops %d, not %d", queue, got, want)
		}
	}
}

func TestSizesAreDrawnEvenlyWhateverTheTiming(t *testing.T) {
	sizes := func(sender, receiver string) map[spw.Time]spw.Size {
		o := play(t, twoNodes+"duration: 5ms\ntraffic: [{from: a, to: b, size: 10..13, every: 4us, start: 100us, count: 800}]", sender, receiver).mustPass()
		byDue, sent := map[spw.Time]spw.Size{}, o.at("a", spw.PacketSent)
		for i, due := range o.dueTimes(0) {
			byDue[due] = sent[i].Bytes()
		}
		return byDue
	}
	all, counts := sizes("", ""), map[spw.Size]int{}
	for _, size := range all {
		counts[size]++
	}
	for size := spw.Size(10); size <= 13; size++ {
		if n := counts[size]; n < 150 || n > 250 || len(counts) != 4 { // 200, and four standard deviations
			t.Fatalf("the sizes are %v", counts)
		}
	}
	for _, sender := range []string{"", "queue: 50"} {
		some := sizes(sender, "drain: 10Mbit/s")
		if len(some) < 300 || len(some) > 600 {
			t.Errorf("%d of 800 are sent to a slow host", len(some))
		}
		for due, size := range some {
			if size != all[due] {
				t.Fatalf("with %q the packet due at %s has %d bytes, not %d", sender, due, size, all[due])
			}
		}
	}
}

func TestADrawnSizeIsTheLengthOfAnRMAPTransfer(t *testing.T) {
	for _, op := range strings.Fields("read write rmw") {
		o := play(t, twoNodes+"traffic: [{from: a, to: b, rmap: %s, size: 1..4, every: 20us, start: 100us, count: 40}]", "", "", op).mustPass()
		// Past its address a command has 15 bytes and a reply with data 11; data have a CRC.
		device, overhead, copies := "a", spw.Size(16), spw.Size(1)
		switch op {
		case "read":
			device, overhead = "b", 12
		case "rmw":
			copies = 2
		}
		seen := map[spw.Size]bool{}
		for _, e := range o.at(device, spw.PacketSent) {
			seen[e.Bytes()-overhead] = true
		}
		if len(seen) != 4 || !seen[copies] || !seen[4*copies] || o.Traffic[0].RMAP.Statuses["success"] != 40 {
			t.Errorf("%s carries %v, with %v", op, seen, o.Traffic[0].RMAP.Statuses)
		}
	}
}
