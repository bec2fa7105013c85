package monitor

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

type change struct {
	wire         Wire
	at           spw.Time
	data, strobe Level
}

// pen draws a wire from the figures of 5.4.3 and 5.4.4.
type pen struct {
	change
	bit     spw.Time
	carry   Level
	flip    bool
	changes []change
}

func (p *pen) set(data, strobe Level) {
	p.data, p.strobe = data, strobe
	p.changes = append(p.changes, p.change)
	p.at += p.bit
}

func (p *pen) send(bit Level) { p.set(bit, p.strobe^p.data^bit^1) }

func (p *pen) character(flag Level, payload uint64, length int) {
	parity := p.carry ^ flag ^ 1
	if p.flip {
		parity, p.flip = parity^1, false
	}
	p.send(parity)
	p.send(flag)
	p.carry = Low
	for i := range length {
		p.carry ^= Level(payload >> i & 1)
		p.send(Level(payload >> i & 1))
	}
}

// draw plays words, each with a count after * if it repeats: a symbol, ESC, @TIME
// to go on from, =TIME for a bit, ! to spoil the next parity bit, both to change
// both signals, x, and reset, which lowers strobe and then data.
func draw(t testing.TB, wire Wire, script string) []change {
	t.Helper()
	p := pen{change: change{wire: wire}}
	p.set(Low, Low)
	p.at, p.bit = 20*spw.Microsecond, 100*spw.Nanosecond
	for word := range strings.FieldsSeq(script) {
		word, count, _ := strings.Cut(word, "*")
		n, _ := strconv.Atoi(cmp.Or(count, "1"))
		for range n {
			p.word(t, word)
		}
	}
	return p.changes
}

func (p *pen) word(t testing.TB, word string) {
	t.Helper()
	value, _ := strconv.ParseUint(word[min(2, len(word)):], 16, 8)
	switch code, control := map[string]uint64{"FCT": 0, "EEP": 1, "EOP": 2, "ESC": 3}[word]; {
	case control:
		p.character(High, code, 2)
	case word == "NULL":
		p.word(t, "ESC")
		p.word(t, "FCT")
	case word[0] == 'B':
		p.word(t, "ESC")
		fallthrough
	case word[0] == 'D':
		p.character(Low, value, 8)
	case word[0] == '@':
		p.at, _ = units.ParseTime(word[1:])
	case word[0] == '=':
		p.bit, _ = units.ParseTime(word[1:])
	case word == "!":
		p.flip = true
	case word == "both":
		p.set(p.data^1, p.strobe^1)
	case word == "x":
		data, strobe := p.data, p.strobe
		p.set(Unknown, strobe)
		p.set(data, strobe)
	case word == "reset":
		if p.carry = Low; p.strobe == High {
			p.set(p.data, Low)
		}
		p.set(Low, Low)
	default:
		t.Fatalf("no such word: %s", word)
	}
}

// seen is what a monitor told.
type seen struct {
	symbols, packets, violations []string
	monitor                      *Monitor
}

// watch plays wires, and finishes some time after the last change.
func watch(after spw.Time, wires ...[]change) *seen {
	s := &seen{}
	s.monitor = New(Options{
		BothWires: len(wires) == 2,
		Symbol: func(symbol Symbol) {
			if symbol.Kind != spw.NULL {
				s.symbols = append(s.symbols, symbol.String())
			}
		},
		Packet: func(p Packet) {
			s.packets = append(s.packets, fmt.Sprintf("%s%x %s", map[bool]string{true: "…"}[p.Headless], p.Bytes, p.Ending))
		},
		Violation: func(v Violation) { s.violations = append(s.violations, fmt.Sprint(v.Rule, " ", v.Wire)) },
	})
	changes := slices.Concat(wires...)
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	for _, c := range changes {
		s.monitor.Levels(c.wire, c.at, c.data, c.strobe)
	}
	s.monitor.Finish(changes[len(changes)-1].at + after)
	return s
}

// between is the part of a wire that a capture holds, with the levels that it begins with.
func between(changes []change, from, to spw.Time) []change {
	first := slices.IndexFunc(changes, func(c change) bool { return c.at > from })
	if first < 0 {
		first = len(changes)
	}
	part := slices.DeleteFunc(slices.Clone(changes[first-1:]), func(c change) bool { return c.at > to })
	part[0].at = from
	return part
}
