package conform

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// router tests what passes between ports, with every link in Run.
type router struct {
	*bench
	isr    *isrSurvey
	raised [spw.StandardIDs]spw.Time // when each id was last sent, or 0
}

// check brings up the links that are down, and makes a check.
func (r *router) check(f func(*router) finding) finding {
	down := make([]error, len(r.testers))
	r.together(func(t *tester) {
		if !t.linkIsUp() || t.keepCredit != mostCredit {
			if down[t.port-1] = t.connect(); down[t.port-1] == nil {
				t.keepCredit = mostCredit
				t.waitUntil(t.now + fctWithin) // for what earlier checks left in the router
			}
		}
	})
	for i, err := range down {
		if err != nil {
			return unmade(fmt.Errorf("port %d: %w", i+1, err))
		}
	}
	found := f(r)
	for _, t := range r.testers {
		if !t.linkIsUp() {
			return failed("a link fell", "the link on port %d fell, though it was sent nothing illegal", t.port)
		}
	}
	return found
}

func (r *router) port(n spw.PortNumber) *tester { return r.testers[n-1] }

// codeTime is how long a code takes on its way in.
func (r *router) codeTime() spw.Time { return spw.CodeBits * r.options.Rate.BitTime() }

// gap is a time between two codes in which the router has surely dealt with the first.
func (r *router) gap() spw.Time { return r.codeTime() + 2*us }

// settle waits until the router has sent no code and no N-Char for longer than it may take to.
func (r *router) settle() {
	heard := func() (n int) {
		for _, t := range r.testers {
			n += len(t.core.codes) + len(t.core.nchars)
		}
		return n
	}
	first := r.port(1)
	for _, t := range r.testers {
		first.waitUntil(t.next)
	}
	pause := 4*us + 4*first.nullTime() + r.codeTime()/2
	for deadline, before := r.now+startWithin, -1; heard() != before && r.now < deadline; {
		before = heard()
		first.waitFor(pause, func() bool { return heard() != before })
	}
}

// arrival is a code to send to a port, some time after an exchange begins.
type arrival struct {
	after spw.Time
	port  spw.PortNumber
	code  spw.Code
}

// relayed is the codes that came out of each port.
type relayed [][]monitor.Symbol

// exchange sends codes, in the order of their times on each port, and returns what came out.
func (r *router) exchange(arrivals ...arrival) relayed {
	var begins spw.Time
	for _, t := range r.testers {
		begins, t.core.codes = max(begins, t.soonest()), nil
	}
	for _, a := range arrivals {
		t := r.port(a.port)
		t.idleTo(begins + a.after)
		r.sendCode(t, a.code)
	}
	r.settle()
	out := make(relayed, len(r.testers))
	for i, t := range r.testers {
		out[i] = t.core.codes
	}
	return out
}

func (r *router) sendCode(t *tester, code spw.Code) {
	if t.send(code.Symbol()); code.Kind() == spw.Interrupt {
		r.raised[code.ID()] = t.next
	}
}

// inTurn sends codes to port 1, a gap apart.
func (r *router) inTurn(codes ...spw.Code) relayed {
	arrivals := make([]arrival, len(codes))
	for i, code := range codes {
		arrivals[i] = arrival{spw.Time(i) * r.gap(), 1, code}
	}
	return r.exchange(arrivals...)
}

// on is the codes that came out of a port.
func (out relayed) on(port spw.PortNumber) (codes []spw.Code) {
	for _, s := range out[port-1] {
		codes = append(codes, spw.Code(s.Byte))
	}
	return codes
}

// copies counts a code on a port.
func (out relayed) copies(port spw.PortNumber, code spw.Code) int {
	return len(slices.DeleteFunc(out.on(port), func(c spw.Code) bool { return c != code }))
}

func (out relayed) total() int { return len(slices.Concat(out...)) }

// flooded reports whether a code came out once on every port but one, and not on that.
func (out relayed) flooded(code spw.Code, from spw.PortNumber) bool {
	for i := range out {
		port := spw.PortNumber(i + 1)
		if n := out.copies(port, code); n > 1 || (n == 0) != (port == from) {
			return false
		}
	}
	return true
}

// String lists what came out, with ports that sent the same together.
func (out relayed) String() string {
	var lists []string
	ports := map[string][]string{}
	for i := range out {
		if codes := out.on(spw.PortNumber(i + 1)); len(codes) > 0 {
			names := make([]string, len(codes))
			for j, code := range codes {
				names[j] = code.String()
			}
			list := strings.Join(names, ", ")
			if ports[list] == nil {
				lists = append(lists, list)
			}
			ports[list] = append(ports[list], fmt.Sprint(i+1))
		}
	}
	if lists == nil {
		return "no code came out"
	}
	for i, list := range lists {
		noun := "port "
		if len(ports[list]) > 1 {
			noun = "ports "
		}
		lists[i] = noun + strings.Join(ports[list], ", ") + " sent " + list
	}
	return strings.Join(lists, "; ")
}
