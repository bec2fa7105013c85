package flood_test

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestReach(t *testing.T) {
	// c hangs from b, which is a node and so never forwards.
	const text = `network: {routers: [{name: r, %s}], nodes: [a, b, c], links: [a -- r, r -- b, b -- c]}`
	for options, want := range map[string][2]string{ // for interrupt 3, and for acknowledge 3
		"support: full":                        {"a r b", "a r b"},
		"support: unack_only":                  {"a r b", "a"},
		"support: ignore":                      {"a", "a"},
		"support: legacy":                      {"a", "a"},
		"power: off":                           {"a", "a"},
		"ports: {1: {receive_interrupts: 4}}":  {"a", "a r b"},
		"ports: {1: {receive_interrupts: 3}}":  {"a r b", "a r b"},
		"ports: {2: {send_acks: false}}":       {"a r b", "a r"},
		"ports: {2: {receive_acks: false}}":    {"a r b", "a r b"},
		"ports: {2: {start: disabled}}":        {"a r", "a r"},
		"ports: {2: {send_interrupts: false}}": {"a r", "a r b"},
	} {
		n := &nettest.Load(t, text, options).Network
		for i, code := range []spw.Code{spw.InterruptCode(3), spw.AckCode(3)} {
			var reach flood.Reach
			reach.From(flood.View{Network: n}, code, nettest.Find(t, n, "a"))
			var names []string
			for _, d := range reach.Devices() {
				names = append(names, n.Name(d))
			}
			if got := strings.Join(names, " "); got != want[i] {
				t.Errorf("%s: %s reaches %s, want %s", options, code, got, want[i])
			}
		}
	}
}
