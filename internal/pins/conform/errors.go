package conform

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// longestBit is that at the least rate of 5.4.10.2a.
const longestBit = 500 * ns

// mistake is something to send that must reset the link.
type mistake struct {
	name string
	send func()
}

// mustReset makes each mistake on a fresh link, that reach brings to a state.
func (t *tester) mustReset(state string, reach func() error, mistakes ...mistake) finding {
	var slowest spw.Time
	for _, m := range mistakes {
		if err := reach(); err != nil {
			return unmade(err)
		}
		began := t.next
		m.send()
		if t.staysUp() {
			return failed("no reset", "the core went on sending after %s in %s", m.name, state)
		}
		if t.link.last < began-longestBit {
			return unmade(fmt.Errorf("the link fell before %s was sent", m.name))
		}
		slowest = max(slowest, t.link.last-began+t.nullTime()/spw.NULLBits)
	}
	return passed("silent within %s", slowest.Rough())
}

func parityError(t *tester) finding {
	spoil := func(s spw.Symbol) func() {
		return func() {
			t.spoilParity()
			t.send(s)
		}
	}
	return t.mustReset("Run", t.connect,
		mistake{"a wrong parity bit in a NULL", spoil(null)},
		mistake{"a wrong parity bit in a data character", spoil(data(0xfe))})
}

func escapeError(t *tester) finding {
	escape := func(s spw.Symbol) func() {
		return func() {
			t.character(true, typeESC)
			t.send(s)
		}
	}
	return t.mustReset("Run", t.connect,
		mistake{"ESC ESC", escape(null)}, mistake{"ESC EOP", escape(eop)}, mistake{"ESC EEP", escape(eep)})
}

func earlyFCT(t *tester) finding { return t.tooEarly(fct, "an FCT") }

func earlyNChar(t *tester) finding {
	return both(t.tooEarly(data(0xfe), "a data character"), func() finding {
		return t.mustReset("Connecting", t.reachConnecting,
			mistake{"a data character", func() { t.send(data(0xfe)) }}, mistake{"an EOP", func() { t.send(eop) }})
	})
}

func earlyCode(t *tester) finding {
	timeCode, interrupt := spw.Code(0).Symbol(), spw.InterruptCode(0).Symbol()
	return both(t.tooEarly(timeCode, "a time-code"), func() finding {
		return t.mustReset("Connecting", t.reachConnecting,
			mistake{"a time-code", func() { t.send(timeCode) }}, mistake{"an interrupt code", func() { t.send(interrupt) }})
	})
}

// both goes on to a second trial if the first has passed.
func both(first finding, next func() finding) finding {
	if !first.passed() {
		return first
	}
	second := next()
	if second.passed() {
		second.measured = first.measured + "; in Connecting, " + second.measured
	}
	return second
}

// tooEarly sends a symbol among NULLs, in the last third of ErrorWait.
func (t *tester) tooEarly(s spw.Symbol, name string) finding {
	usual, err := t.usualRestart()
	if err != nil {
		return unmade(err)
	}
	back, err := t.putsBack(func(zero spw.Time) {
		t.begin(zero)
		t.idleTo(zero + usual.enabled.least - 4*us)
		t.symbol(s)
	})
	switch {
	case err != nil:
		return unmade(err)
	case !back:
		return failed("no reset", "the core started at its usual time after %s in ErrorWait", name)
	default:
		return passed("ErrorWait is begun again")
	}
}
