// Package stats sums a run's events up in constant memory: the digest, the
// counts of links and faults, and histograms. It imports model and the vocabulary.
//
// It is the emulator's inside and not for import.
package stats

import (
	"math"
	"slices"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/spwemu/spwemu/internal/spw"
)

// Spans is a distribution of times. The least, the greatest and the mean are
// exact; percentiles are within 1%. The zero value is empty.
type Spans struct {
	Count    int64
	Min, Max spw.Time
	sum      float64

	// A histogram takes tens of kilobytes, which most short runs never need.
	few       []spw.Time
	histogram *hdrhistogram.Histogram
}

const (
	mostKept = 256
	grain    = 100 * spw.Picosecond
	longest  = spw.Hour // longer spans count as this in percentiles
)

// Add records one span.
func (s *Spans) Add(t spw.Time) { s.AddMany(t, 1) }

// AddMany records n equal spans.
func (s *Spans) AddMany(t spw.Time, n int64) {
	if s.Count == 0 || t < s.Min {
		s.Min = t
	}
	s.Max = max(s.Max, t)
	s.Count += n
	s.sum += float64(t) * float64(n)
	if n == 1 && s.histogram == nil && len(s.few) < mostKept {
		s.few = append(s.few, t)
		return
	}
	record(s.spill(), t, n)
}

func (s *Spans) spill() *hdrhistogram.Histogram {
	if s.histogram == nil {
		s.histogram = hdrhistogram.New(1, int64(longest/grain), 2)
		for _, t := range s.few {
			record(s.histogram, t, 1)
		}
		s.few = nil
	}
	return s.histogram
}

func record(h *hdrhistogram.Histogram, t spw.Time, n int64) {
	_ = h.RecordValues(int64(min(t, longest)/grain), n) // in range, so it cannot fail
}

// Mean is the mean, or 0 of no spans.
func (s *Spans) Mean() spw.Time {
	if s.Count == 0 {
		return 0
	}
	return min(max(spw.Time(s.sum/float64(s.Count)+0.5), s.Min), s.Max)
}

// Percentile is the least span that p percent of them do not pass.
func (s *Spans) Percentile(p float64) spw.Time {
	rank := max(1, math.Ceil(p*float64(s.Count)/100))
	switch {
	case s.Count == 0:
		return 0
	case s.histogram == nil:
		slices.Sort(s.few)
		return s.few[int(rank)-1]
	default: // the histogram would round a rank to the nearest, not up
		return min(max(spw.Time(s.histogram.ValueAtPercentile(100*rank/float64(s.Count)))*grain, s.Min), s.Max)
	}
}
