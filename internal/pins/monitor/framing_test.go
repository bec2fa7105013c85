package monitor

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestPacketsAndCodesComeOutDespiteJitter(t *testing.T) {
	wire := draw(t, 0, "NULL*2 FCT =5ns D:01 B:83 D:fe FCT EOP D:02 EEP EOP NULL*90 D:03 NULL")
	r := rand.New(rand.NewPCG(1, 2))
	for i := range wire[1:] {
		wire[i+1].at += spw.Time(r.IntN(400))
	}
	s := watch(0, wire)
	if got, want := fmt.Sprint(s.symbols, s.packets, s.violations), "[FCT D:01 B:83 D:fe FCT EOP D:02 EEP EOP D:03] [01fe EOP 02 EEP  EOP 03 cut] []"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	if rate := s.monitor.Totals(0).Rate; rate < 199*spw.Mbps || rate > 201*spw.Mbps {
		t.Errorf("the rate is %s", rate)
	}
}

func TestAStreamWithNoNULLIsJoinedAtAnyBit(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var sent []string
	for range 120 {
		sent = append(sent, [...]string{"D", "D", "D", "D", "B"}[r.IntN(5)]+fmt.Sprintf(":%02x", r.IntN(256)))
		if r.IntN(6) == 0 {
			sent = append(sent, [...]string{"FCT", "EOP", "EEP"}[r.IntN(3)])
		}
	}
	wire := draw(t, 0, strings.Join(sent, " ")+" NULL")
	for first := 1; first < 600; first++ {
		s := watch(0, wire[first:])
		// What is left of the stream has at least one symbol for each 14 bits.
		if len(s.violations) > 0 || len(s.symbols) < (len(wire)-first)/14 || !slices.Equal(s.symbols, sent[len(sent)-len(s.symbols):]) {
			t.Fatalf("from bit %d: %v, %v\nsent %v", first, s.violations, s.symbols, sent)
		}
	}
}

// A run of zeros also reads as a run of 0x01, of 0x02 and so on.
func TestAnAmbiguousRunIsNotGuessedAt(t *testing.T) {
	wire := draw(t, 0, "D:00*200 EOP NULL*8 D:07 EOP NULL")
	for first := 1; first < 12; first++ {
		s := watch(0, wire[first:])
		if i := slices.IndexFunc(s.symbols, func(s string) bool { return s != "D:00" && s != "EOP" }); len(s.violations) > 0 || i != len(s.symbols)-2 {
			t.Errorf("from bit %d: %v, %v", first, s.violations, s.symbols)
		}
	}
}

func TestPacketsGoOnAfterAnError(t *testing.T) {
	s := watch(0, draw(t, 0, "NULL*2 FCT D:01 D:02 ! NULL*9 D:03 EOP D:04 EOP NULL"))
	if got, want := fmt.Sprint(s.packets, s.violations), "[01 cut …03 EOP 04 EOP] [parity 0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCreditInMidStreamIsJudgedOnlyOnceItIsCertain(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{"D:01*56", "", "[]"},
		{"D:01*57", "", "[no_credit 0]"},
		{"", "FCT*7", "[]"},
		{"", "FCT*8", "[credit_overflow 1]"},
		{"D:01*200", strings.Repeat("FCT FCT NULL*19 ", 12), "[]"},
	} {
		wire := func(w Wire, script string) []change {
			return between(draw(t, w, "NULL*30 "+script+" NULL*400"), 21*spw.Microsecond, 300*spw.Microsecond)
		}
		if got := fmt.Sprint(watch(0, wire(0, c.a), wire(1, c.b)).violations); got != c.want {
			t.Errorf("%q against %q: got %s, want %s", c.a, c.b, got, c.want)
		}
	}
}

func TestALongPacketIsCountedAndNotKept(t *testing.T) {
	var got Packet
	a := Assembler{Done: func(p Packet) { got = p }}
	for range MostKept + 5 {
		a.Add(0, spw.Symbol{Kind: spw.Data})
	}
	if a.Add(1, spw.Symbol{Kind: spw.EOP}); got.Length != MostKept+5 || len(got.Bytes) != MostKept {
		t.Errorf("%d bytes are kept of %d", len(got.Bytes), got.Length)
	}
}

// FuzzLevels gives both wires any levels at any pace.
func FuzzLevels(f *testing.F) {
	f.Add([]byte("\x00\x01\x12\x16\x14\x16\x12\x10\x12\xf3\x18"))
	f.Fuzz(func(t *testing.T, steps []byte) {
		var now spw.Time
		m := New(Options{BothWires: true, Violation: func(v Violation) {
			if v.At > now || v.Rule.Clause() == "" {
				t.Errorf("at %s: %+v", now, v)
			}
		}})
		for _, b := range steps {
			now += spw.Nanosecond << (b >> 4)
			m.Levels(Wire(b&1), now, min(Level(b>>2&3), Unknown), Level(b>>1&1))
		}
		m.Finish(now)
		if totals := m.Totals(0); totals.SymbolBits > totals.Bits {
			t.Errorf("%+v", totals)
		}
	})
}
