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

func TestTheFirstPacketEndsTheSendingAhead(t *testing.T) {
	for _, at := range []string{"101us", "101070ns", "101300ns", "101555ns"} {
		mustRepeatEveryWay(t, nettest.Load(t, `
duration: 110us
network: {rate: 100Mbit/s, routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, c -- r]}
interrupts: [{id: 0-7, source: a, handler: b, at: 101us}]
traffic: [{from: c, to: b, size: 4, at: %s}]`, at))
	}
}

// A run that stops while codes cross a router has not yet spent the wires on them.
func TestACodeSentAheadLoadsItsWireOnlyOnceItHasStarted(t *testing.T) {
	sc := nettest.Load(t, "%s", twoWaves)
	for end := 20 * spw.Microsecond; end < 23*spw.Microsecond; end += 130 * spw.Nanosecond {
		playUntil(t, sc, run.Options{Slow: port.Slow{EveryCode: true}}, end).mustEqual(end.String(), playUntil(t, sc, run.Options{}, end))
	}
}
