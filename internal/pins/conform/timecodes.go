package conform

import (
	"errors"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

var errNoTimeCodes = errors.New("the router relays no time-code, which 5.6.4.1a allows: enable them in the bench, or --skip this check")

// setTime leaves a value in the time-code register, and sees that it is there. It
// counts up to it, for a router whose ports filter time-codes too.
func (r *router) setTime(value spw.Code) error {
	if r.inTurn(value-2, value-1, value).copies(2, value) == 0 {
		return errNoTimeCodes
	}
	return nil
}

// timeCodeRelay sends one to each port, across the wrap from 63 to 0.
func timeCodeRelay(r *router) finding {
	value := spw.Code(62)
	if err := r.setTime(value); err != nil {
		return unmade(err)
	}
	for _, t := range r.testers {
		value = (value + 1) % 64
		if out := r.exchange(arrival{0, t.port, value}); !out.flooded(value, t.port) {
			return failed("wrong ports", "%s went into port %d, and %s", value, t.port, out)
		}
	}
	return passed("from each of %d ports, and from 63 to 0", len(r.testers))
}

func timeCodeInvalid(r *router) finding {
	if err := r.setTime(40); err != nil {
		return unmade(err)
	}
	if out := r.inTurn(40, 50); out.total() > 0 {
		return failed("relayed", "after time-code 40 came 40 again and then 50, and %s", out)
	}
	if out := r.inTurn(51); out.copies(2, 51) != 1 {
		return failed("register not set", "after time-code 40 came 50 and then 51, and %s", out)
	}
	return passed("a repeat and a jump held back, the next relayed")
}

// reservedCodes gives each the value that would be valid in a time-code.
func reservedCodes(r *router) finding {
	for _, code := range []spw.Code{0x40 | 41, 0xc0 | 41} {
		_ = r.setTime(40) // a router without time-codes must delete these too
		if out := r.inTurn(code); out.total() > 0 {
			return failed("relayed", "%s went into port 1 after time-code 40, and %s", code, out)
		}
	}
	return passed("neither relayed")
}

// interruptNotTimeCode asks the time-code register: a router that keeps to the
// 2008 standard's six bits loads it from any code, and then holds back the true next time-code.
func interruptNotTimeCode(r *router) finding {
	for _, code := range []spw.Code{spw.InterruptCode(5), spw.AckCode(5)} {
		if err := r.setTime(50); err != nil {
			return unmade(err)
		}
		out := r.inTurn(code, 51)
		if times := slices.DeleteFunc(out.on(2), func(c spw.Code) bool { return c == code }); !slices.Equal(times, []spw.Code{51}) {
			return failed("taken for a time-code", "after time-code 50 came %s and then time-code 51, and %s; so the router took %s for time-code %d",
				code, out, code, code.TimeValue())
		}
	}
	return passed("the time-code register is left alone")
}
