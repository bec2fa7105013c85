package capture

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// Frequency is a sample rate, in hertz.
type Frequency float64

var frequencyText = regexp.MustCompile(`(?i)^([0-9]+(?:\.[0-9]+)?(?:e[0-9]+)?) *([kmg]?)(?:hz|sa?/s|sps)?$`)

// ParseFrequency reads a sample rate such as 500MHz, 24 MS/s or 1e8.
func ParseFrequency(text string) (Frequency, error) {
	if m := frequencyText.FindStringSubmatch(strings.TrimSpace(text)); m != nil {
		hertz, _ := strconv.ParseFloat(m[1], 64) // out of range is refused below
		if hertz *= map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[strings.ToLower(m[2])]; hertz >= 1 && hertz <= 1e12 {
			return Frequency(hertz), nil
		}
	}
	return 0, fmt.Errorf("%q is not a sample rate: write one from 1Hz to 1000GHz, such as 500MHz", excerpt([]byte(text)))
}

// period is the time between samples in picoseconds, which need not be whole.
func (f Frequency) period() float64 { return float64(spw.Second) / float64(f) }

func (f Frequency) resolution() spw.Time { return spw.Time(math.Ceil(f.period())) }

// picoseconds is the length of each unit of time that a capture may name.
var picoseconds = map[string]float64{
	"s": 1e12, "sec": 1e12, "second": 1e12, "seconds": 1e12,
	"ms": 1e9, "milliseconds": 1e9,
	"us": 1e6, "µs": 1e6, "μs": 1e6, "microseconds": 1e6,
	"ns": 1e3, "nanoseconds": 1e3,
	"ps": 1, "picoseconds": 1,
	"fs": 1e-3, "femtoseconds": 1e-3,
}
