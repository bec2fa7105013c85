package explore

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// strength is a fault but for its place and time.
type strength struct {
	model.Fault
	both bool // wires of the link
	// over is the symbol that a bit flip is made for: a NULL, any code, or any other character.
	over spw.Symbol
}

// strengths is the finite set of faults that is tried at each place.
type strengths struct {
	kinds []model.FaultKind
	all   []strength
	words []string // by kind
	codes []spw.Code
}

const brief = draw.ShortestOutage

func newStrengths(sc *model.Scenario, times *timing.Plan, kinds []model.FaultKind) strengths {
	s := strengths{kinds: kinds}
	for _, in := range sc.Interrupts {
		if s.codes = append(s.codes, spw.InterruptCode(in.ID)); !sc.Signalling.Traits().NoAcks {
			s.codes = append(s.codes, spw.AckCode(in.ID))
		}
	}
	long := (min(times.Longest, spw.Day)/spw.Microsecond+1)*spw.Microsecond + brief
	for _, kind := range kinds {
		s.words = append(s.words, s.addKind(sc, kind, long))
	}
	return s
}

func (s *strengths) add(f model.Fault) { s.all = append(s.all, strength{Fault: f}) }

// addKind gives the words for what it adds. long outlasts every ISR's timers.
func (s *strengths) addKind(sc *model.Scenario, kind model.FaultKind, long spw.Time) string {
	switch lengths := fmt.Sprintf("for %s and for %s", brief, long); {
	case kind == model.BitFlip:
		s.addFlips(sc)
		return "each code in use forged from an idle wire and from each other; two bits of any other symbol"
	case kind == model.ISRFlip:
		for _, in := range sc.Interrupts {
			s.add(model.Fault{Kind: kind, IDs: spw.Only(in.ID)})
		}
		return "each id in use"
	case kind == model.Babble:
		s.addBabble(long)
		return fmt.Sprintf("each code in use, a time-code and a packet, once; and answers to each id for %s", long)
	case kind.Lasts() && kind.OnWire():
		for _, length := range []spw.Time{brief, long} {
			f := model.Fault{Kind: kind, For: length}
			s.all = append(s.all, strength{Fault: f}, strength{Fault: f, both: true})
		}
		return "one wire and both, " + lengths
	case kind.Lasts():
		s.add(model.Fault{Kind: kind, For: brief})
		s.add(model.Fault{Kind: kind, For: long})
		if !kind.Traits().StopsReading || sc.Duration <= long {
			return lengths
		}
		s.add(model.Fault{Kind: kind, For: sc.Duration}) // so that every buffer may fill
		return fmt.Sprintf("for %s, for %s and for %s", brief, long, sc.Duration)
	case kind.OnWire() || !slices.Contains(kind.Traits().May, "for"):
		s.add(model.Fault{Kind: kind})
		return "once"
	default:
		s.add(model.Fault{Kind: kind})
		s.add(model.Fault{Kind: kind, For: long})
		return fmt.Sprintf("at once and for %s", long)
	}
}

func (s *strengths) addBabble(long spw.Time) {
	for _, code := range s.codes {
		f := model.Fault{Kind: model.Babble, For: brief, Code: model.InterruptClass, IDs: spw.Only(code.ID())}
		if code.Kind() == spw.Ack {
			f.Code = model.AckClass
			s.add(model.Fault{Kind: model.Babble, For: long, Code: f.Code, IDs: f.IDs, Reply: true})
		}
		s.add(f)
	}
	for _, class := range []model.SymbolClass{model.TimeCodeClass, model.DataClass} {
		s.add(model.Fault{Kind: model.Babble, For: brief, Code: class, IDs: spw.AllIDs})
	}
}

// addFlips adds flips that parity misses. A lone one is a parity_error.
func (s *strengths) addFlips(sc *model.Scenario) {
	add := func(over spw.Symbol, bits []int) {
		s.all = append(s.all, strength{Fault: model.Fault{Kind: model.BitFlip, Bits: bits}, over: over})
	}
	add(spw.Symbol{Kind: spw.Data}, draw.LowestBits(spw.Data))
	add(spw.Symbol{Kind: spw.Broadcast}, draw.LowestBits(spw.Broadcast))
	for _, to := range s.codes {
		add(spw.Symbol{Kind: spw.NULL}, draw.OutOfNULLs(sc.Signalling.Frame(to)))
		for _, from := range s.codes {
			if bits := draw.OutOfCode(from, to); len(bits) > 0 && !slices.Equal(bits, draw.LowestBits(spw.Broadcast)) {
				add(from.Symbol(), bits)
			}
		}
	}
}

// fits reports whether the strength is one for this symbol.
func (s *strength) fits(symbol spw.Symbol) bool {
	switch {
	case s.Kind != model.BitFlip:
		return true
	case symbol.Kind == spw.NULL || symbol.Kind == spw.Broadcast:
		return s.over == symbol || s.over == spw.Symbol{Kind: symbol.Kind}
	default:
		return s.over.Kind == spw.Data
	}
}
