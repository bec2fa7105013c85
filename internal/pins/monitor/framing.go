package monitor

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// enoughChecks is how many parity bits a framing must get right to be
	// believed. A wrong one gets each right by an even chance.
	enoughChecks = 12
	// mostUnframed bounds the bits that are kept while several framings fit, as
	// they do in a long run of one byte.
	mostUnframed = 1 << 18
)

type timedBit struct {
	at  spw.Time
	bit Level
}

// framer finds where characters begin in a stream that is joined anywhere. One
// begins within the first ten bits, so it tries all ten, and parity rules them out.
type framer struct {
	bits     []timedBit
	framings []framing
}

type framing struct {
	decoder decoder
	from    int // the bit from which it is the only reading that leads to its state
	checks  int
}

func (f *framer) reset() { f.bits, f.framings = f.bits[:0], f.framings[:0] }

// push takes a bit, and reports whether any framing still fits.
func (f *framer) push(at spw.Time, bit Level) (fits bool) {
	if len(f.bits) == mostUnframed {
		f.reset()
	}
	if len(f.bits) < spw.DataBits {
		f.framings = append(f.framings, framing{decoder: decoder{midStream: true}, from: len(f.bits)})
	}
	f.bits = append(f.bits, timedBit{at, bit})
	var inStep *framing // the first for which this bit is a flag
	for i := 0; i < len(f.framings); i++ {
		candidate := &f.framings[i]
		switch outcome := candidate.decoder.push(at, bit); {
		case outcome == nothing:
			continue
		case outcome == badParity || outcome == badEscape:
		case inStep == nil:
			inStep = candidate
			candidate.checks++
			continue
		default: // two readings have met, and agree only from this character on
			inStep.from = len(f.bits) - spw.CheckBits
			inStep.decoder.escaped = inStep.decoder.escaped && candidate.decoder.escaped
		}
		f.framings = slices.Delete(f.framings, i, i+1)
		i--
	}
	return len(f.framings) > 0
}

// found gives the bits from the start of a character on, once that is certain.
func (f *framer) found() []timedBit {
	if len(f.framings) != 1 || f.framings[0].checks < enoughChecks {
		return nil
	}
	return f.bits[f.framings[0].from:]
}
