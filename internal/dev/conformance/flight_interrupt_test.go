package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

const twoCuts = "\nfaults: [{kind: disconnect, link: a -- r, at: 500us, for: 50us}, {kind: disconnect, link: b -- r, at: 501us, for: 50us}]"

func TestARoutersOwnInterruptIsJudgedAndHeldUntilItsBitAllowsIt(t *testing.T) {
	const own = flightStar + "interrupts: {id: 5, source: r, handler: c, cause: [link_error, spill]}"
	o := play(t, own+twoCuts, "model: gr740").mustPass()
	raises, acks := o.at("r", spw.InterruptSent), o.at("r", spw.AckDelivered)
	if in := o.Interrupts[0]; in.Raised != 2 || in.Delivered != 2 || in.Acknowledged != 2 {
		t.Fatalf("%+v", in)
	}
	if raises[0].At != o.at("r", spw.LinkErrorDetected)[0].At || raises[1].At <= acks[0].At {
		t.Errorf("the raises are %v, and the acknowledges %v", raises, acks)
	}
	if late := play(t, own+twoCuts+"\nexpect: {interrupts: {id: 5, max_latency: 100ns}}", "model: gr740"); !late.broke(model.Late) {
		t.Error("no deadline holds the router")
	}
	spilled := play(t, own+"\ntraffic: {from: a, to: b, size: 1000, at: 500us}\nfaults: {kind: stall, device: b, for: 900us}", "model: gr718b, watchdog: 100us").mustPass()
	if spilled.Interrupts[0].Delivered != 1 {
		t.Errorf("a spill gave %+v", spilled.Interrupts[0])
	}
}

func TestADriverSetsUpTheRoutersOwnInterrupt(t *testing.T) {
	const declared = flightStar + "interrupts: {id: 5, source: r, handler: c}" + twoCuts
	setUp := func(icodegen uint32) *driver {
		return new(driver).writes(0xA18, 1<<1).writes(0xA1C, 1<<2).writes(0xA34, 99).writes(0xA24, icodegen).
			from(600).reads(0xA20, 1<<2).from(950).writes(0xA20, 1<<2).reads(0xA20, 0)
	}
	// By level, it comes again every 99 ticks of 1.004 us, and a round trip, from 501 to 952 us.
	for icodegen, want := range map[uint32]int64{0x00005: 0, 0x50005: 1, 0x30005: 5} {
		if in := setUp(icodegen).drive(t, declared, "model: gr740").mustPass().Interrupts[0]; in.Delivered != want || in.Acknowledged != want {
			t.Errorf("ICODEGEN %#x gave %+v, not %d", icodegen, in, want)
		}
	}
}

// The handler is cut off, so only the timer clears the bit: after 50 ticks of 1.004 us.
func TestADriverSetsTheInterruptTimer(t *testing.T) {
	o := new(driver).writes(0xA14, 250).writes(0xA30, 50).from(520).reads(0xA28, 1<<3).reads(0xA28, 0).
		drive(t, flightStar+"interrupts: {id: 3, source: a, handler: b, at: 500us}\nfaults: {kind: disconnect, link: b -- r}", "model: gr740").mustPass()
	if held := o.at("r", spw.ISRCleared)[0].At - o.at("r", spw.ISRSet)[0].At; held != 50*1004*spw.Nanosecond {
		t.Errorf("the bit was set for %s", held)
	}
}

func TestTheSixtyFourIDMode(t *testing.T) {
	const timer = "model: gr740, timing: {router_timeout: 100us}"
	o := new(driver).readsBits(0xA00, 1<<6, 1<<6).from(520).reads(0xA2C, 1<<(40-32)).
		drive(t, flightStar+"signalling: extended\ninterrupts: {id: 40, source: a, handler: b, at: 500us}", timer).mustPass()
	if o.Interrupts[0].Delivered != 1 {
		t.Errorf("%+v", o.Interrupts[0])
	}
	// Among standard devices, it takes the acknowledge of 3 for interrupt 35, and passes the byte on.
	o = new(driver).writes(0xA00, 0x4100CB43).from(520).reads(0xA28, 1<<3).reads(0xA2C, 1<<3).
		drive(t, flightStar+"interrupts: {id: 3, source: a, handler: b, at: 500us}", timer)
	if o.Interrupts[0].Acknowledged != 1 {
		t.Errorf("%+v", o.Interrupts[0])
	}
}

// A flight router has one timeout, so the quick interrupt's source must wait out the slow one's.
func TestAutoTimesAllowForAFlightRoutersOneTimer(t *testing.T) {
	o := play(t, flightStar+`interrupts:
  - {id: 1, mode: unack, source: a, handler: b, every: asap}
  - {id: 2, source: b, handler: c, every: asap, software_ack: {median: 20us, p99: 40us}}`, "model: gr718b, timing: {isr_change: auto}").mustPass()
	for _, in := range o.Interrupts {
		if in.Raised < 5 || in.Delivered != in.Raised || in.TimedOut > 0 {
			t.Errorf("%+v", in)
		}
	}
}

func TestAnEventThatNobodyClearsRaisesUntilTheDurationAndNoLonger(t *testing.T) {
	const imask, ipmask, icodegen, accessed, level = 0xA18, 0xA1C, 0xA24, 1 << 4, 1 << 16
	o := new(driver).writes(icodegen, level|5).writes(ipmask, 1).writes(imask, accessed).reads(imask, accessed).
		drive(t, flightStar+"interrupts: {id: 5, source: r, handler: a}", "model: gr740").mustPass()
	raises := o.at("r", spw.InterruptSent)
	if len(raises) < 100 || raises[len(raises)-1].At >= 2*spw.Millisecond || o.Interrupts[0].Acknowledged != int64(len(raises)) {
		t.Errorf("%+v", o.Interrupts[0])
	}
}

func TestADriverThatLeavesISRTIMEROffIsToldSo(t *testing.T) {
	const rtrcfg, imask, ipmask, icodegen, accessed, edge = 0xA00, 0xA18, 0xA1C, 0xA24, 1 << 4, 1<<16 | 1<<18
	o := new(driver).writes(rtrcfg, 0x4100CB03).writes(icodegen, edge|7).writes(ipmask, 1).writes(imask, accessed).reads(imask, accessed).
		drive(t, flightStar, "model: gr740")
	for _, rule := range []model.Rule{model.StuckISR, model.NoOutcome} {
		if story := o.storyOf(rule); !strings.Contains(story, "ISRTIMER of r is still 0") || !strings.Contains(story, "send_acks of port 4 switched off") {
			t.Error(story)
		}
	}
}

// All the links of r0 enter Run at one instant, and the first raises the interrupt.
func TestARoutersOwnInterruptRacesItsLinksOnTheFreeEngine(t *testing.T) {
	sc := nettest.Load(t, `
duration: 40us
network: {model: gr740, generate: {shape: torus, size: 2x2}}
interrupts: [{id: 5, source: r0, handler: n3, cause: link_start}]`)
	for range 5 {
		if o := playWith(t, sc, run.Options{Engine: actors.Free, Pace: actors.MaxPace}).mustPass(); o.Interrupts[0].Raised == 0 {
			t.Errorf("%+v", o.Interrupts[0])
		}
	}
}
