package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
)

// measure is one figure of a flow or an interrupt, or of all of them.
type measure struct {
	of, name string
	unit     result.Unit
}

// key is the name with its unit, as JSON and CSV write it.
func (m measure) key() string {
	return strings.TrimSuffix(strings.ReplaceAll(m.name, " ", "_")+"_"+string(m.unit), "_"+string(result.Count))
}

type reading struct {
	measure
	value float64
}

type readings []reading

// add leaves out a time that was never measured.
func (r *readings) add(of, name string, unit result.Unit, value float64) {
	if unit != result.Nanoseconds || value > 0 {
		*r = append(*r, reading{measure{of, name, unit}, value})
	}
}

// totals is the figures of all flows together, and of all interrupts.
func (f *Figures) totals() (r readings) {
	var delivered, latency, lost float64
	for _, t := range f.Traffic {
		delivered, latency, lost = delivered+t.Delivered, max(latency, t.EndToEnd.Max), lost+float64(t.Lost+t.Errored+t.Dropped)
	}
	if len(f.Traffic) > 0 {
		r.add("packets", "delivered", result.BitsPerSecond, delivered)
		r.add("packets", "max latency", result.Nanoseconds, latency)
		r.add("packets", "lost", result.Count, lost)
	}
	var slowest, missed, refused float64
	for _, in := range f.Interrupts {
		slowest, missed, refused = max(slowest, in.Latency.Max), missed+float64(in.Lost), refused+float64(in.Refused)
	}
	if len(f.Interrupts) > 0 {
		r.add("interrupts", "max latency", result.Nanoseconds, slowest)
		r.add("interrupts", "lost", result.Count, missed)
		r.add("interrupts", "refused", result.Count, refused)
	}
	return r
}

// details is the figures of each flow and each interrupt.
func (f *Figures) details() (r readings) {
	seen := map[string]int{}
	for _, t := range f.Traffic {
		of := t.From + " -> " + t.To
		if t.Name != "" {
			of = t.Name + " (" + of + ")"
		}
		if seen[of]++; seen[of] > 1 {
			of += fmt.Sprint(" #", seen[of])
		}
		r.add(of, "delivered", result.BitsPerSecond, t.Delivered)
		r.add(of, "mean latency", result.Nanoseconds, t.EndToEnd.Mean)
		r.add(of, "max latency", result.Nanoseconds, t.EndToEnd.Max)
		r.add(of, "received", result.Count, float64(t.Received))
		r.add(of, "lost", result.Count, float64(t.Lost+t.Errored+t.Dropped))
		r.add(of, "unsent", result.Count, float64(t.Unsent))
		if t.RMAP != nil {
			r.add(of, "max round trip", result.Nanoseconds, t.RMAP.RoundTrip.Max)
			r.add(of, "failed", result.Count, float64(t.RMAP.Failed))
		}
	}
	for _, in := range f.Interrupts {
		of := fmt.Sprint("interrupt ", in.ID)
		r.add(of, "mean latency", result.Nanoseconds, in.Latency.Mean)
		r.add(of, "max latency", result.Nanoseconds, in.Latency.Max)
		r.add(of, "delivered", result.Count, float64(in.Delivered))
		r.add(of, "lost", result.Count, float64(in.Lost))
		r.add(of, "refused", result.Count, float64(in.Refused))
	}
	return r
}

// columns is the measures that any point has. Points may differ, as when a shape's size is varied.
type columns struct {
	measures []measure
	place    map[measure]int
	read     func(*Figures) readings
}

func (s *Summary) columns(read func(*Figures) readings) columns {
	c := columns{place: map[measure]int{}, read: read}
	first := map[string]int{}
	for i := range s.Points {
		for _, r := range read(&s.Points[i].Figures) {
			if _, known := c.place[r.measure]; !known {
				c.place[r.measure], c.measures = 0, append(c.measures, r.measure)
			}
			if _, known := first[r.of]; !known {
				first[r.of] = len(first)
			}
		}
	}
	slices.SortStableFunc(c.measures, func(a, b measure) int { return first[a.of] - first[b.of] })
	for i, m := range c.measures {
		c.place[m] = i
	}
	return c
}

// cells writes a point's readings under their columns, and leaves the others empty.
func cells[Cell any](c columns, p *Point, write func(reading) Cell) []Cell {
	row := make([]Cell, len(c.measures))
	for _, r := range c.read(&p.Figures) {
		row[c.place[r.measure]] = write(r)
	}
	return row
}

// broken says which requirements and other rules a point broke.
func (p *Point) broken() string {
	const most = 3
	var words []string
	for _, r := range p.Requirements {
		if r.Verdict == result.Fail {
			words = append(words, string(r.Bound)+" of "+r.On)
		}
	}
	missed := len(words) > 0
	if len(words) > most {
		words = append(words[:most], fmt.Sprint(len(words)-most, " more bounds"))
	}
	for _, rule := range p.Rules {
		if rule != model.Late || !missed {
			words = append(words, string(rule))
		}
	}
	return strings.Join(words, ", ")
}
