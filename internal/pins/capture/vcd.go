package capture

import (
	"cmp"
	"io"
	"math"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// vcdReader reads the changes of a value change dump. Of several at one time the
// last counts, so a simulator's delta cycles are no edges.
type vcdReader struct {
	*scanner
	out  *samples
	bits []vcdBit
	// A time in the file, times multiplier and over divisor, is in picoseconds.
	multiplier, divisor, latest uint64

	stamp   uint64
	stamped bool
	sample  Sample
}

func readVCD(r io.Reader, o Options, out *samples) (err error) {
	v := vcdReader{scanner: newScanner(r), out: out}
	header := vcdHeader{chooser: chooser[vcdBit]{wanted: o.Signals}}
	if err = header.read(v.scanner); err != nil {
		return err
	}
	if v.bits, err = header.sources(0); err != nil {
		return err
	}
	unit := cmp.Or(float64(o.TimeUnit), header.unit)
	if unit == 0 || unit > float64(furthest) {
		return errorAt(v.line, "the declarations have no $timescale that can be used: give one with --time-unit, such as 1ns")
	}
	if v.multiplier, v.divisor = uint64(unit), 1; unit != math.Trunc(unit) {
		v.multiplier, v.divisor = uint64(math.Round(unit*1000)), 1000
	}
	v.latest = uint64(furthest) / v.multiplier
	v.sample.Resolution = min(spw.Time(math.Ceil(unit)), coarsest)
	if rate := cmp.Or(o.SampleRate, header.sampleRate); rate != 0 {
		v.sample.Resolution = rate.resolution()
	}
	for i := range v.bits {
		v.sample.Levels[i] = monitor.Unknown
	}
	return v.readChanges()
}

func (v *vcdReader) readChanges() error {
	for word := v.next(wordEnds); word != nil; word = v.next(wordEnds) {
		var err error
		switch first := word[0]; {
		case first == '#':
			err = v.advance(word)
		case levelOf[first] != notALevel && len(word) > 1:
			for i := range v.bits {
				if code := v.bits[i].code; code[0] == word[1] && code == string(word[1:]) {
					v.sample.Levels[i] = levelOf[first]
				}
			}
		default:
			err = v.other(word)
		}
		if err != nil && !v.torn {
			return err
		}
		v.out.extent.Torn = err != nil
	}
	v.out.add(v.sample)
	return v.failure()
}

func (v *vcdReader) advance(word []byte) error {
	const mostDigits = 19
	var stamp uint64
	for _, c := range word[1:] {
		if c-'0' > 9 {
			return errorAt(v.line, "%q is not a time: write # and a whole number", excerpt(word))
		}
		stamp = stamp*10 + uint64(c-'0')
	}
	switch {
	case len(word) > 1+mostDigits || stamp > v.latest:
		return errorAt(v.line, "the time %q is too large: let the capture's times count from its start", excerpt(word))
	case stamp < v.stamp || len(word) == 1:
		return errorAt(v.line, "the time %q is not after #%d: give one capture, with its times in order", excerpt(word), v.stamp)
	case v.stamped && stamp > v.stamp:
		v.out.add(v.sample)
	}
	v.stamp, v.stamped, v.sample.At = stamp, true, spw.Time(stamp*v.multiplier)
	if v.divisor > 1 {
		v.sample.At /= spw.Time(v.divisor)
	}
	return nil
}

func (v *vcdReader) other(word []byte) error {
	switch word[0] {
	case 'b', 'B':
		return v.vector(word[1:])
	case 'r', 'R', 's', 'S':
		v.next(wordEnds)
	case '$':
		switch string(word) {
		case "$dumpoff", "$dumpon":
			v.sample.Paused = string(word) == "$dumpoff"
		case "$dumpvars", "$dumpall", "$end":
		default:
			section(v.scanner)
		}
	default:
		return errorAt(v.line, "%q is neither a time nor a change of value: save the capture again, as VCD", excerpt(word))
	}
	return nil
}

// vector takes a value and reads its code.
func (v *vcdReader) vector(value []byte) error {
	var digits [MostSignals]byte // the value is gone once the code has been read
	for i, bit := range v.bits {
		switch {
		case bit.fromRight < len(value):
			digits[i] = value[len(value)-1-bit.fromRight]
		case len(value) > 0 && levelOf[value[0]] == monitor.Unknown:
			digits[i] = 'x'
		default:
			digits[i] = '0'
		}
	}
	code := v.next(wordEnds)
	for i, bit := range v.bits {
		if bit.code != string(code) {
			continue
		}
		if levelOf[digits[i]] == notALevel {
			return errorAt(v.line, "%q is not the value of a bit: write 0, 1, x or z", digits[i])
		}
		v.sample.Levels[i] = levelOf[digits[i]]
	}
	return nil
}
