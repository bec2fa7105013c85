package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestTimeoutAllowsForTheSlowestWireOutAndBack(t *testing.T) {
	o := play(t, `
duration: 15ms
network: {routers: [r], nodes: [a, b], links: [a -- r, {between: [r, b], rate: 10Mbit/s}]}
traffic: [{from: a, to: b, rmap: read, size: 4KiB, every: asap}]`).mustPass()
	// 4096 characters of 1 µs, and the headers.
	sent, answered := o.at("a", spw.PacketSent), o.at("a", spw.ReplyReceived)
	if len(sent) != 4 || len(answered) != 4 || len(o.at("a", spw.CommandTimedOut)) > 0 {
		t.Fatalf("sent %+v, answered %+v", sent, answered)
	}
	for i := range sent {
		if trip := answered[i].At - sent[i].At; trip < 4096*spw.Microsecond || trip > 4200*spw.Microsecond {
			t.Errorf("read %d takes %s", i, trip)
		}
	}
}

func TestEachUnansweredCommandTimesOutOnce(t *testing.T) {
	for _, c := range []struct {
		name, rate, more string
		want             []spw.Time // in microseconds
	}{
		{"1 ms and four times 100 characters", "100Mbit/s", "", []spw.Time{100 + 1000 + 40}},
		{"by the slowest link", "10Mbit/s", "", []spw.Time{100 + 1000 + 400}},
		{"twice the target's transfers", "100Mbit/s", "- {from: c, to: b, rmap: read, size: 9836, at: 2900us}", []spw.Time{100 + 2*(132+9868)/10}},
		{"not past the end", "2Mbit/s", "", nil},
		{"not once the power has gone", "100Mbit/s", "changes: [{device: a, at: 500us, set: {power: off}}]", nil},
	} {
		o := play(t, `
duration: 3ms
network: {routers: [r], nodes: [a, b, c], links: [a -- r, c -- r, {between: [r, b], rate: %s}]}
faults: [{kind: stall, device: b, for: 2950us}]
traffic:
- {from: a, to: b, rmap: read, size: 100, at: 100us}
%s`, c.rate, c.more)
		var got []spw.Time
		for _, e := range o.at("", spw.CommandTimedOut) {
			got = append(got, e.At/spw.Microsecond)
			if sent := o.at("a", spw.PacketSent)[0]; e.Origin != sent.Origin || e.Flow() != 0 || e.Port != sent.Port {
				t.Errorf("%s: %+v does not name %+v", c.name, e, sent)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: timeouts at %d us; want %d", c.name, got, c.want)
		}
	}
}

// a and b each send something long while they owe the other a reply, and c and
// d poll them meanwhile.
const polledWhileBusy = `
duration: 80ms
network: {routers: [r], nodes: [a, b, c, d], links: [a -- r, b -- r, c -- r, d -- r]}
traffic:
- {%s}
- {%s}
- {from: [a, b], to: [a, b], rmap: read, size: 1KiB, at: 101us}
- {from: c, to: a, rmap: read, size: 4, every: 1ms, start: 200us, count: %[3]d}
- {from: d, to: b, rmap: read, size: 4, every: 1ms, start: 200us, count: %[3]d}`

func TestCommandsBehindALongReplyDoNotPileUp(t *testing.T) {
	o := play(t, polledWhileBusy, "from: c, to: a, rmap: read, size: 700KiB, at: 100us", "from: d, to: b, rmap: read, size: 700KiB, at: 100us", 80).mustPass()
	if timeouts := o.at("", spw.CommandTimedOut); len(timeouts) > 0 || o.Traffic[4].RMAP.Replies != 80 {
		t.Errorf("%d timeouts, and %+v", len(timeouts), o.Traffic[4].RMAP)
	}
}

func TestCommandsBehindALongPacketDeadlockAsForeseen(t *testing.T) {
	busy := func(size string, polls int) *outcome {
		return play(t, polledWhileBusy, "from: a, to: c, at: 102us, size: "+size, "from: b, to: d, at: 102us, size: "+size, polls)
	}
	o := busy("700KiB", 80)
	if o.mustBreakOnce(model.Deadlock, "waits for RMAP replies to leave by a -> r"); !o.foreseen(analysis.DependencyCycle) {
		t.Error("it is not foreseen")
	}
	if busy("1KiB", 80).mustPass().foreseen(analysis.DependencyCycle) {
		t.Error("a deadlock is foreseen where no command can time out")
	}
	if busy("20KiB", 62).mustPass().foreseen(analysis.DependencyCycle) {
		t.Error("a deadlock is foreseen with 63 commands in all to each target")
	}
}
