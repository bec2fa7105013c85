package conform

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// route sends N-Chars to a port, and says what is wrong unless want, and nothing
// else, comes out of the port to.
func (r *router) route(from spw.PortNumber, nchars []spw.Symbol, to spw.PortNumber, want []spw.Symbol) (wrong string) {
	for _, t := range r.testers {
		t.core.takeNChars()
	}
	r.port(from).queue = nchars
	r.port(to).waitFor(echoWithin, func() bool { return len(r.port(to).core.nchars) >= len(want) })
	r.settle()
	for _, t := range r.testers {
		got := t.core.takeNChars()
		if t.port == to && !slices.Equal(got, want) {
			return fmt.Sprintf("%s went into port %d, and port %d sent %s, not %s", show(nchars), from, to, show(got), show(want))
		}
		if t.port != to && len(got) > 0 {
			return fmt.Sprintf("%s went into port %d, and port %d sent %s", show(nchars), from, t.port, show(got))
		}
	}
	return ""
}

func pathAddress(r *router) finding {
	for _, from := range r.testers {
		for _, to := range r.testers {
			cargo := packet(byte(from.port), 0xfe) // its first byte could be an address too
			if wrong := r.route(from.port, append([]spw.Symbol{data(byte(to.port))}, cargo...), to.port, cargo); wrong != "" {
				return failed(fmt.Sprintf("wrong from %d to %d", from.port, to.port), "%s", wrong)
			}
		}
	}
	return passed("%d pairs of ports", len(r.testers)*len(r.testers))
}

// invalidAddress follows the bad address with a good one, which a router that drops only the first byte obeys.
func invalidAddress(r *router) finding {
	if r.sim.Ports() == int(spw.MaxPort) {
		return unmade(errors.New("every path address is a port of this router: --skip invalid_address"))
	}
	if wrong := r.route(1, slices.Concat(packet(byte(spw.MaxPort), 2, 0x11), packet(2, 0x22)), 2, packet(0x22)); wrong != "" {
		return failed("not dropped whole", "%s", wrong)
	}
	return passed("address 31 dropped, the next packet routed")
}
