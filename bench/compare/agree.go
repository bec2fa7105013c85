//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// figures is the counts of a run and its mean latencies in picoseconds, by the
// names that the baseline prints.
type figures map[string]float64

const latencyTolerance = 0.02

// Observe counts what the result leaves out. The ISR changes show that every
// wave reached every device, and not only its handler.
func (f figures) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.ISRSet, spw.ISRCleared:
			if e.Change() == spw.ByCode {
				f["isr_changes"]++
			}
		case spw.ISRTimeout:
			f["isr_timeouts"]++
		case spw.Tick:
			f["ticks"]++
		case spw.PacketReceived:
			f["bytes"] += float64(e.Bytes())
		}
	}
}

func (f figures) addStream(name string, sent, arrived int64, latency result.Latency) {
	f[name+"_sent"], f[name+"_arrived"] = float64(sent), float64(arrived)
	f[name+"_latency"] = latency.Mean * float64(spw.Nanosecond)
}

// reference runs a scenario on spwemu for its figures, and not for its time.
func reference(ctx context.Context, sc *model.Scenario) (figures, *result.Result, error) {
	f := figures{}
	r, err := bench.Time(ctx, sc, run.Options{Observers: []spw.Observer{f}}, cpuTime)
	if err != nil {
		return nil, nil, err
	}
	for _, in := range r.Interrupts {
		f.addStream(fmt.Sprintf("interrupt_%d", in.ID), in.Sent, in.Delivered, in.Latency)
		f["refused"] += float64(in.Refused)
		f["acknowledged"] += float64(in.Acknowledged)
	}
	for i, flow := range r.Traffic {
		f.addStream(fmt.Sprintf("flow_%d", i), flow.Sent, flow.Received, flow.Latency)
	}
	return f, r.Result, nil
}

// agree fails unless every count is the same and every mean latency is close.
// It returns the widest gap between two latencies, as a share of ours.
func agree(ours, theirs figures) (gap float64, err error) {
	both := maps.Clone(ours)
	maps.Copy(both, theirs)
	for _, name := range slices.Sorted(maps.Keys(both)) {
		a, b := ours[name], theirs[name]
		if a == b {
			continue
		}
		if off := math.Abs(a-b) / a; strings.HasSuffix(name, "_latency") && off <= latencyTolerance {
			gap = max(gap, off)
			continue
		}
		err = errors.Join(err, fmt.Errorf("%s is %.0f in spwemu and %.0f in the baseline", name, a, b))
	}
	return gap, err
}

// sum adds up the figures whose names end so.
func (f figures) sum(suffix string) (total float64) {
	for name, n := range f {
		if strings.HasSuffix(name, suffix) {
			total += n
		}
	}
	return total
}
