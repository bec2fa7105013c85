package signalling

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

const bit = 10 * spw.Nanosecond

// read gives a fresh framer symbols in one instant, and lists the codes that come of them.
func read(s Scheme, symbols ...spw.Symbol) (codes []spw.Code) {
	f := s.Traits().NewFramer()
	for _, symbol := range symbols {
		if r := f.Read(0, bit, symbol); r.Role == Whole || r.Role == Held {
			codes = append(codes, r.Code)
		}
	}
	return codes
}

func TestFramesAreAsTheManualDrawsThem(t *testing.T) {
	for _, c := range []struct {
		scheme Scheme
		code   spw.Code
		want   string
	}{
		{Standard, spw.InterruptCode(3), "[B:83]"},
		{Multicast, spw.AckCode(31), "[B:bf]"},
		{Flags, spw.InterruptCode(3), "[B:83]"},
		{Flags, spw.AckCode(35), "[B:e3]"},
		{Flags, spw.InterruptCode(95), "[B:5f]"},
		{Extended, spw.InterruptCode(35), "[B:a3]"},
		{BackToBack, spw.InterruptCode(0xC5), "[B:8c B:95]"},
		{BackToBack, spw.AckCode(0xC5), "[B:ac B:b5]"},
		{CodeNCharCode, spw.AckCode(0xC5), "[B:a0 D:c5 B:bf]"},
		{Virtual, spw.AckCode(0xC5), "[B:81 D:20 D:c5 EOP B:80]"},
		// RMAP's CRC table has 0x91 at 1, and 0x6d at 0x91.
		{Packet, spw.InterruptCode(1), "[B:80 D:00 D:01 D:00 D:6d B:bf]"},
	} {
		if got := fmt.Sprint(c.scheme.Frame(c.code)); got != c.want {
			t.Errorf("%s sends %s as %s, want %s", c.scheme, c.code, got, c.want)
		}
	}
}

func TestEveryCodeIsReadBackAndNoPartOfOneIs(t *testing.T) {
	for _, s := range Schemes() {
		if s.Traits().NewFramer == nil {
			continue
		}
		for id := range s.IDs().All() {
			codes := []spw.Code{spw.InterruptCode(id), spw.AckCode(id)}
			if s.Traits().NoAcks {
				codes = codes[:1]
			}
			for _, code := range codes {
				frame := s.Frame(code)
				if got := read(s, frame...); !slices.Equal(got, []spw.Code{code}) || s.Bits(code) > s.Traits().LongestBits {
					t.Fatalf("%s: %s takes %d bits and is read as %v", s, code, s.Bits(code), got)
				}
				for lost := range frame {
					got := read(s, slices.Delete(slices.Clone(frame), lost, lost+1)...)
					if len(got) > 0 && got[0] != code {
						t.Fatalf("%s: %s without symbol %d is read as %v", s, code, lost, got)
					}
				}
			}
		}
	}
}

// Report 3.2.3.4, and the slides' "Link Controller Functionality".
func TestBackToBackKeepsItsTimeoutAndItsRule(t *testing.T) {
	frame, other := BackToBack.Frame(spw.InterruptCode(0x12)), BackToBack.Frame(spw.InterruptCode(0x34))
	for _, c := range []struct {
		gap, bit spw.Time
		whole    bool
	}{
		{2 * spw.Microsecond, bit, true}, {2*spw.Microsecond + 1, bit, false},
		{32 * spw.Microsecond, 500 * spw.Nanosecond, true}, {32*spw.Microsecond + 1, 500 * spw.Nanosecond, false},
	} {
		f := backToBack.NewFramer()
		f.Read(0, c.bit, frame[0])
		if r := f.Read(c.gap, c.bit, frame[1]); (r.Role == Whole) != c.whole || r.Broke == c.whole {
			t.Errorf("a second segment after %s at %s a bit gives %+v", c.gap, c.bit, r)
		}
	}
	if got := read(BackToBack, frame[0], data(7), spw.Symbol{Kind: spw.FCT}, frame[1]); len(got) != 1 {
		t.Errorf("with an N-Char and an FCT between the segments: %v", got)
	}
	if got := read(BackToBack, frame[0], other[0], frame[1], other[1]); len(got) != 0 {
		t.Errorf("with another interrupt between the segments: %v", got)
	}
	if got := read(BackToBack, frame[0], BackToBack.Frame(spw.AckCode(0x34))[1]); len(got) != 0 {
		t.Errorf("half an interrupt and half an acknowledge: %v", got)
	}
}

func TestTheSecondChannelHasItsOwnCredit(t *testing.T) {
	a, b := virtual.NewFramer(), virtual.NewFramer()
	pass := func(from, to Framer) (held int) {
		for from.Owes() {
			switch to.Read(0, bit, from.Next()).Role {
			case Held:
				held++
			case Overdrawn:
				t.Fatal("a credit error")
			case Ordinary, Part, Whole:
			}
		}
		return held
	}
	fill := func() (sent int) {
		for a.Takes() {
			a.Load(spw.InterruptCode(1))
			sent += pass(a, b)
		}
		return sent
	}
	if sent := fill(); sent != 56/3 || b.Owes() {
		t.Fatalf("%d codes went to a host that reads none, which owes an FCT: %v", sent, b.Owes())
	}
	for held, round := 56/3, 0; round < 20; round++ {
		for range held {
			b.Release()
		}
		pass(b, a)
		if held = fill(); held < virtual.Window {
			t.Fatalf("credit came back for %d codes, and the bound counts on %d", held, virtual.Window)
		}
	}
}
