package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// Interrupt 1 comes by port 1, and interrupt 2 by port 2, a cable's delay later.
const racingCodes = `
duration: 200us
network:
  routers: [r]
  nodes: [a, b, obc]
  links: [a -- r, {between: [b, r], delay: %s}, obc -- r]
interrupts:
  - {id: 1, source: a, handler: obc, at: 100us}
  - {id: 2, source: b, handler: obc, at: 100us}
orders: [%s]
`

// deliveries is the ids in the order that their handler gets them.
type deliveries []spw.ID

func (d *deliveries) Observe(events []spw.Event) {
	for i := range events {
		if e := &events[i]; e.Kind == spw.InterruptDelivered && e.Device == 3 {
			*d = append(*d, e.ID())
		}
	}
}

func TestAPinnedOrderHoldsOnlyWithinABitTime(t *testing.T) {
	const swap = "{device: r, at: 100us, ports: [2, 1]}"
	for _, c := range []struct {
		delay, order string
		want         deliveries
		applies      bool
	}{
		{"0", "", deliveries{1, 2}, true},
		{"0", "{device: r, ports: [1, 2]}", deliveries{1, 2}, true},
		{"0", swap, deliveries{2, 1}, true},
		{"9.999ns", swap, deliveries{2, 1}, true},
		{"10ns", swap, deliveries{1, 2}, false},
		{"10ns", "{device: r, ports: [1, 2]}", deliveries{1, 2}, false},
		{"0", "{device: r, at: 150us, ports: [2, 1]}", deliveries{1, 2}, false},
	} {
		sc := nettest.Load(t, racingCodes, c.delay, c.order)
		var digests []string
		for _, o := range []run.Options{{Engine: actors.Inline}, {Engine: actors.Inline, Trace: true}, {Engine: actors.Actors}} {
			var got deliveries
			o.Observers = []spw.Observer{&got}
			r, err := run.Run(t.Context(), sc, o)
			if err != nil {
				t.Fatal(err)
			}
			warned := strings.Contains(strings.Join(r.Warnings, ""), "order 1 (at r) never applied")
			if !slices.Equal(got, c.want) || warned == c.applies || (r.Verdict == result.Pass) != c.applies {
				t.Errorf("%s, %s apart, on %s: %v, %s and %q", c.order, c.delay, o.Engine, got, r.Verdict, r.Warnings)
			}
			digests = append(digests, r.Digest)
		}
		if len(slices.Compact(digests)) != 1 {
			t.Errorf("%s, %s apart: the digests are %v", c.order, c.delay, digests)
		}
	}
}
