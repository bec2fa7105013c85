package conform

import (
	"errors"
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// skews is how much later port 2's code comes than port 1's: in the same clock, or a few clocks either way.
var skews = []spw.Time{0, 5 * ns, -10 * ns, 20 * ns, -30 * ns, 50 * ns, -80 * ns, 150 * ns}

// race sends a code to each of ports 1 and 2, a gap after whatever goes before.
func (r *router) race(skew spw.Time, one, two spw.Code, before ...arrival) relayed {
	at := r.gap() + us
	if before == nil {
		at = us
	}
	return r.exchange(append(before, arrival{at, 1, one}, arrival{at + skew, 2, two})...)
}

// relayedOnce reports whether one of two copies was relayed. Either of the two
// ports may count as the first, and neither needs the other's copy.
func (out relayed) relayedOnce(code spw.Code) bool {
	for port := spw.PortNumber(3); int(port) <= len(out); port++ {
		if out.copies(port, code) != 1 {
			return false
		}
	}
	return out.copies(1, code)+out.copies(2, code) <= 1
}

// eachSkew makes a trial with each, until one says what is wrong.
func eachSkew(r *router, ids int, trial func(skew spw.Time, ids []spw.ID) (wrong string)) finding {
	for _, skew := range skews {
		free, err := r.clearIDs(ids)
		if err != nil {
			return unmade(err)
		}
		if wrong := trial(skew, free); wrong != "" {
			return failed(fmt.Sprintf("wrong at %s apart", max(skew, -skew)), "%s", wrong)
		}
	}
	return passed("%d skews, from 0 to 150ns", len(skews))
}

func copiesRace(r *router, skew spw.Time, code spw.Code, before ...arrival) (wrong string) {
	if out := r.race(skew, code, code, before...); !out.relayedOnce(code) {
		return fmt.Sprintf("%s went into ports 1 and 2, %s apart, and %s", code, max(skew, -skew), out)
	}
	return ""
}

func simultaneousInterrupts(r *router) finding {
	return eachSkew(r, 1, func(skew spw.Time, ids []spw.ID) string { return copiesRace(r, skew, spw.InterruptCode(ids[0])) })
}

func simultaneousAcks(r *router) finding {
	if err := r.needAcks(); err != nil {
		return unmade(err)
	}
	return eachSkew(r, 1, func(skew spw.Time, ids []spw.ID) string {
		return copiesRace(r, skew, spw.AckCode(ids[0]), arrival{0, 1, spw.InterruptCode(ids[0])})
	})
}

func simultaneousCodes(r *router) finding {
	return eachSkew(r, 2, func(skew spw.Time, ids []spw.ID) string {
		one, two := spw.InterruptCode(ids[0]), spw.InterruptCode(ids[1])
		if out := r.race(skew, one, two); !out.flooded(one, 1) || !out.flooded(two, 2) {
			return fmt.Sprintf("%s went into port 1 and %s into port 2, %s apart, and %s", one, two, max(skew, -skew), out)
		}
		return ""
	})
}

// codePriority floods port 3 with interrupts from two ports, so that some must
// wait, and sends a more urgent code after the last.
func codePriority(r *router) finding {
	if len(r.testers) < 3 {
		return unmade(errors.New("this check needs 3 ports"))
	}
	if err := r.needTimeout(); err != nil {
		return unmade(err)
	}
	var found []finding
	if r.setTime(40) == nil {
		found = append(found, r.overtakes(func(spw.ID) spw.Code { return 41 }))
	}
	if r.needAcks() == nil {
		found = append(found, r.overtakes(spw.AckCode))
	}
	for _, f := range found {
		if !f.passed() {
			return f
		}
	}
	switch len(found) {
	case 0:
		return unmade(errors.New("the router relays neither time-codes nor acknowledgements, so nothing can overtake an interrupt"))
	case 1:
		return found[0]
	default:
		return passed("%s, %s", found[0].measured, found[1].measured)
	}
}

// overtakes gives urgentFor the id of the first interrupt.
func (r *router) overtakes(urgentFor func(spw.ID) spw.Code) finding {
	ids, err := r.clearIDs(14)
	if err != nil {
		return unmade(err)
	}
	var arrivals []arrival
	for i, id := range ids {
		arrivals = append(arrivals, arrival{0, spw.PortNumber(1 + i%2), spw.InterruptCode(id)})
	}
	urgent := urgentFor(ids[0])
	out := r.exchange(append(arrivals, arrival{0, 2, urgent})...)
	// The urgent code came one code's time after the last interrupt on its port.
	arrived := r.raised[ids[len(ids)-1]] + r.codeTime()
	var ahead, behind int
	seen := false
	for _, s := range out[2] {
		switch {
		case s.Symbol == urgent.Symbol():
			seen = true
		case seen:
			behind++
		case s.At > arrived+us:
			ahead++
		}
	}
	const inTransmitter = 2 // codes that the link may have been handed already
	switch {
	case !seen:
		return failed("lost", "%s came after %d interrupts on two ports, and port 3 never sent it", urgent, len(ids))
	case ahead > inTransmitter:
		return failed(fmt.Sprintf("waited for %d", ahead), "port 3 sent %d interrupts between the arrival of %s and sending it", ahead, urgent)
	case behind == 0:
		return unmade(errors.New("port 3 sends so fast that no interrupt has to wait: bring --rate up to the router's own"))
	default:
		return passed("the %s overtakes %d", urgent.Kind(), behind)
	}
}
