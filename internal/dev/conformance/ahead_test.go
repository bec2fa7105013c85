package conformance

import (
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

const twoWaves = `
duration: 2ms
network: {rate: 200Mbit/s, generate: {shape: torus, size: 4x4}}
interrupts:
  - {id: 0, source: n0, handler: n10, every: asap}
  - {id: 1, source: n0, handler: n5, every: 7us}
`

// On this torus a wave has 65 symbols. Each is a step of a receiver and, unless it
// is sent ahead, one of a transmitter. A router steps once for it or, if copies
// wake it, once more for those that come back.
func TestCodesNeedNoStepsOfTransmittersAndCopiesNoneOfRouters(t *testing.T) {
	plain, few := batches(t, twoWaves, run.Options{})
	for _, c := range []struct {
		slow  port.Slow
		least float64
	}{{port.Slow{EveryCode: true}, 1.5}, {port.Slow{EveryCopy: true}, 1.05}} {
		twin, many := batches(t, twoWaves, run.Options{Slow: c.slow})
		if twin.mustEqual("with shortcuts", plain); float64(many) < c.least*float64(few) {
			t.Errorf("%+v: %d batches, against %d with the shortcut", c.slow, many, few)
		}
	}
}

// The packet's FCTs and characters compete with codes that still cross the router.
func TestTheFirstPacketEndsTheSendingAhead(t *testing.T) {
	for _, at := range []string{"100500ns", "101us", "101070ns", "101300ns", "101555ns"} {
		mustRepeatEveryWay(t, nettest.Load(t, `
duration: 130us
network: {rate: 100Mbit/s, routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, c -- r]}
interrupts:
  - {id: 0-3, source: a, handler: b, at: 101us}
  - {id: 4-7, source: a, handler: b, start: 102us, every: asap}
traffic: [{from: c, to: b, size: 200, at: %s}]`, at))
	}
}

// A run that stops while codes cross a router has not yet spent the wires on them.
func TestACodeSentAheadLoadsItsWireOnlyOnceItHasStarted(t *testing.T) {
	sc := nettest.Load(t, `
network: {rate: 100Mbit/s, router_delay: 1us, routers: [r], nodes: [a, b], links: [a -- r, b -- r]}
interrupts: [{id: 1, source: a, handler: b, at: 50us}]`)
	// The code is at r within 240 ns, and leaves it a microsecond later.
	busyBy := func(end spw.Time) spw.Time {
		return playUntil(t, sc, run.Options{}, end).at("r", spw.WireBusy)[1].Span()
	}
	idle := busyBy(49 * spw.Microsecond)
	if crossing, sent := busyBy(51*spw.Microsecond)-idle, busyBy(51400*spw.Nanosecond)-idle; crossing != 0 || sent != 140*spw.Nanosecond {
		t.Errorf("the wire to b is busy for %s while the code crosses r, and for %s after", crossing, sent)
	}
}
