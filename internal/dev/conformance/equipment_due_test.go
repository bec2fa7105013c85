package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// dueTimes is when each packet that a flow started was due.
func (o *outcome) dueTimes(flow int) (times []spw.Time) {
	for i, e := range o.events {
		if e.Kind != spw.PacketSent || e.Flow() != flow {
			continue
		}
		if before := o.events[i-1]; before.Kind == spw.PacketDue {
			e.At = before.Due()
		}
		times = append(times, e.At)
	}
	return times
}

// Tick N is at N × 100 µs, and value 1 comes round again at tick 65.
func TestTimeCodesMakePacketsDueAtTheMasterToo(t *testing.T) {
	o := play(t, twoNodes+`duration: 6700us
time_codes: {master: a, every: 100us, start: 100us}
traffic:
  - {from: a, to: b, size: 8, on_time_code: [0, 1, 8]}
  - {from: b, to: a, size: 8, on_time_code: [0, 1, 8], until: 6450us}`, "", "").mustPass()
	wantMicros(t, "the master's are due", o.dueTimes(0), 100, 800, 6400, 6500)
	ticks := timesOf(o.at("b", spw.Tick))
	if got, want := o.dueTimes(1), []spw.Time{ticks[0], ticks[7], ticks[63]}; !slices.Equal(got, want) {
		t.Errorf("the other's are due at %v, not %v", got, want)
	}
}

// Each packet takes 100 µs, so most of them wait.
func TestWaitingPacketsKeepTheirDueTimes(t *testing.T) {
	for _, queue := range []string{"", "queue: 1MiB"} {
		o := play(t, twoNodes+`duration: 3ms
interrupts: [{id: 1, source: b, handler: a, mean_gap: 40us, start: 100us}]
traffic: [{from: a, to: b, size: 1000, on_interrupt: 1, every: 70us, start: 100us}]`, queue, "").mustPass()
		want := timesOf(o.at("a", spw.InterruptDelivered))
		for at := 100 * micro; at < 3000*micro; at += 70 * micro {
			want = append(want, at)
		}
		want = slices.DeleteFunc(want, func(at spw.Time) bool { return at >= 3000*micro })
		slices.Sort(want)
		got, left := o.dueTimes(0), o.at("a", spw.PacketsLeftWaiting)[0]
		if len(got) != 29 || !slices.Equal(got, want[:29]) || left.Due() != want[29] || left.Count() != int64(len(want)-29) {
			t.Errorf("with %q they are due at %v, and %d wait from %s; want %v", queue, got, left.Count(), left.Due(), want)
		}
	}
}

func TestNothingIsDueFromUntilOn(t *testing.T) {
	o := play(t, twoNodes+`time_codes: {master: a, every: 100us, start: 100us, until: 300us}
interrupts:
  - {id: 1, source: b, handler: a, every: 100us, start: 100us, until: 500us}
  - {id: 2, source: b, handler: a, every: asap, until: 200us}
traffic:
  - {from: a, to: b, size: 1000, every: 10us, start: 100us, until: 130us}
  - {from: a, to: b, size: 8, on_interrupt: 1, until: 250us}
  - {from: b, to: a, size: 1000, every: asap, start: 100us, until: 350us}`, "", "").mustPass()
	wantMicros(t, "time-codes go", timesOf(o.at("a", spw.TimeCodeSent)), 100, 200)
	raised := map[spw.ID][]spw.Time{}
	for _, e := range o.at("b", spw.InterruptSent) {
		raised[e.ID()] = append(raised[e.ID()], e.At)
	}
	wantMicros(t, "interrupt 1 is raised", raised[1], 100, 200, 300, 400)
	if last := slices.Max(raised[2]); last < 180*micro || last >= 200*micro {
		t.Errorf("interrupt 2 is last raised at %s", last)
	}
	wantMicros(t, "packets that start after until are due", o.dueTimes(0), 100, 110, 120)
	if onInterrupt, asap := len(o.dueTimes(1)), len(o.dueTimes(2)); onInterrupt != 2 || asap != 3 {
		t.Errorf("%d go on the interrupt, not 2, and %d as soon as possible, not 3", onInterrupt, asap)
	}
}

// The first packet is under way at the reset, and the two behind it are forgotten,
// as is the one that is due without power. The queue is then empty.
func TestAResetEmptiesTheQueue(t *testing.T) {
	o := play(t, twoNodes+`faults: [{kind: reset, device: a, at: 150us, for: 50us}]
traffic: [{from: a, to: b, size: 1000, at: [100us, 110us, 120us, 130us, 170us, 300us, 310us, 320us]}]`, "queue: 2000", "").mustPass()
	wantMicros(t, "packets are dropped", timesOf(o.at("a", spw.PacketsDropped)), 130)
	wantMicros(t, "those sent are due", o.dueTimes(0), 100, 300, 310, 320)
	if got := o.Traffic[0].Unsent; got != 3 {
		t.Errorf("%d are unsent, not 3", got)
	}
}
