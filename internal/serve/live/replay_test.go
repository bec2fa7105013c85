package live

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// busy has something of each kind that a stop must cut short, and an attached
// node with two links and traffic of its own.
const busy = `
seed: %d
network:
  rate: 20Mbit/s
  delay: 300ns
  routers: [r1, {name: r2, watchdog: 200us}]
  nodes: [{name: a, attach: {listen: 0, answer_within: 100us}}, {name: b, attach: {listen: 0, answer_within: 100us}}, c]
  links: [a -- r1, r1 -- r2, r2 -- b, r2 -- c, a -- r2]
interrupts:
  - {id: 1, source: a, handler: [b, c]}
  - {id: 2, source: c, handler: a, mean_gap: 150us}
time_codes: {master: c, every: 130us}
traffic:
  - {from: c, to: [a, b], size: 40, mean_gap: 200us}
  - {from: a, to: c, rmap: read, size: 16, every: 170us}
changes:
  - {at: 900us, device: r1, set: {fifo_depth: 8}}
  - {when: {link: a -- r1, down_for: 30us}, after: 50us, device: r1, set: {watchdog: 100us}}
  - {when: {interrupt: 2}, after: 300us, device: r2, set: {code_order: lowest_id}}
faults:
  - {kind: disconnect, link: r1 -- r2, at: 700us, for: 90us}
  - {kind: noise, link: r2 -> c, ber: 1e-5, at: 300us}
  - {kind: babble, device: c, id: 9, every: 210us}
  - {kind: reset, device: r1, at: 1500us}
  - {kind: parity_error, link: r2 -> b, when: {code: data, nth: 90}}
`

func TestWhateverComesFromOutsideReplaysToTheSameDigest(t *testing.T) {
	sessions := uint64(12)
	if nettest.Thorough() {
		sessions = 500
	}
	var all strings.Builder
	for seed := range sessions {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			engine := []actors.Kind{actors.Inline, actors.Actors}[seed%2]
			s := serve(t, Options{Engine: engine, Paused: true}, busy, seed)
			r, clients := rand.New(rand.NewPCG(seed, 0)), []client{s.dial(0), s.dial(1)}
			for range 10 + r.IntN(60) {
				meddle(s, r, clients[r.IntN(2)])
				must(s.Step(t.Context(), spw.Time(r.IntN(8))*10*spw.Microsecond))
			}
			s.mustReplay()
			all.Write(s.recorded)
		})
	}
	for _, reached := range []string{"end: eep", "interrupt: 1", "ack: ", "time_code: ", "kind: stall", "kind: hang", "kind: fail", "kind: bit_flip", "ber: 0.001, at: "} {
		if !strings.Contains(all.String(), reached) {
			t.Errorf("no recording has %q", reached)
		}
	}
}

func meddle(s *served, r *rand.Rand, c client) {
	pick := func(among ...string) string { return among[r.IntN(len(among))] }
	link, node := pick("a -- r1", "r1 -- r2", "r2 -> r1", "r2 -- b", "r2 -> c", "a -- r2"), pick("a", "b", "c")
	span := pick("", "", ", for: 10us", ", for: 120us")
	switch r.IntN(9) {
	case 8:
		must(s.Inject(s.t.Context(), fault("{device: %s, kind: %s%s}", pick(node, node, "r2"), pick("hang", "hang", "fail"), span), ByAPI))
	case 0:
		must(s.Inject(s.t.Context(), fault("{link: %s, kind: %s%s}", link, pick("disconnect", "disconnect", "noise, ber: 1e-3", "parity_error", "bit_flip, bits: [3, 4]"), span), ByAPI))
	case 1:
		must(s.Inject(s.t.Context(), fault("{device: %s, kind: %s}", node, pick("stall"+span, "reset"+span, "isr_flip, id: 1", "babble, reply: true"+span, "babble, code: data, every: 50us"+span)), ByAPI))
	case 2, 3: // there may be nothing to mend
		_, _ = s.Mend(s.t.Context(), fault("{kind: disconnect, link: %s}", link))
		_, _ = s.Mend(s.t.Context(), fault("{kind: reset, device: %s}", pick(node, node, "r2")))
	case 4:
		c.send(ssdtp.SendNow, []byte{0x81, 0xA1, 0xA2, byte(r.IntN(64))}[r.IntN(4)], 0)
	default:
		c.send(ssdtp.Flag(r.IntN(3)), packetTo(byte(32+r.IntN(4)), r.IntN(400))...)
	}
}
