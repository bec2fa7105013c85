package monitor

import (
	"math"

	"github.com/spwemu/spwemu/internal/spw"
)

// stretch is symbols sent at one rate.
type stretch struct {
	bits int
	span spw.Time
}

// rateMeter finds the rate at which a wire mostly runs, apart from that at which it starts.
type rateMeter struct{ present, longest stretch }

func (m *rateMeter) add(s Symbol, resolution spw.Time) {
	bits, span := s.Bits(), s.End-s.At
	if p := m.present; p.bits > 0 {
		expected := float64(p.span) / float64(p.bits) * float64(bits)
		if math.Abs(float64(span)-expected) > expected/8+float64(2*resolution) {
			m.longest, m.present = m.best(), stretch{}
		}
	}
	m.present.bits += bits
	m.present.span += span
}

func (m *rateMeter) best() stretch {
	if m.present.bits >= m.longest.bits {
		return m.present
	}
	return m.longest
}

func (m *rateMeter) rate() spw.Rate   { return rateOf(m.best().bits, m.best().span) }
func (m *rateMeter) latest() spw.Rate { return rateOf(m.present.bits, m.present.span) }

func rateOf(bits int, span spw.Time) spw.Rate {
	return spw.Rate(math.Round(float64(bits) / max(span, 1).Seconds()))
}

// RoughRate is a measured rate to four significant digits.
func RoughRate(r spw.Rate) spw.Rate {
	step := spw.Rate(1)
	for r/step >= 10000 {
		step *= 10
	}
	return (r + step/2) / step * step
}
