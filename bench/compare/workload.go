//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// workloadText is a resolved scenario as the baseline reads it. What the
// baseline does not model is left out, and so shows as a disagreement.
type workloadText struct {
	bytes.Buffer
	err error
}

func writeWorkload(sc *model.Scenario, until spw.Time) ([]byte, error) {
	var w workloadText
	w.record("run", sc.Duration, until)
	plan := timing.NewPlan(sc)
	for id, d := range sc.Devices {
		w.record("device", bit(d.Router), d.Delay, d.Options.Service.Depth)
		table := plan.Table(spw.DeviceID(id), d.Options.Timing)
		for _, in := range sc.Interrupts {
			t := table[in.ID]
			w.record("times", id, in.ID, t.HandlerDelay, t.SourceGap, t.Timeout)
		}
	}
	for _, l := range sc.Links {
		a, b := l.Ends[0], l.Ends[1]
		w.record("link", a.Device, a.Port, l.Rates[0].BitTime(), b.Device, b.Port, l.Rates[1].BitTime(), l.Delay)
	}
	for _, in := range sc.Interrupts {
		for _, s := range in.Sources {
			w.record("source", s.Node, in.ID, s.Schedule.Start, w.period(s.Schedule))
		}
		for _, h := range in.Handlers {
			w.record("handler", h, in.ID)
		}
	}
	if t := sc.TimeCodes; t != nil {
		w.record("time_codes", t.Master, t.Schedule.Start, w.period(t.Schedule))
	}
	if len(sc.Traffic) > 0 {
		w.traffic(sc)
	}
	return w.Bytes(), w.err
}

func (w *workloadText) traffic(sc *model.Scenario) {
	tables := routing.NewTables(&sc.Network)
	for id, d := range sc.Devices {
		if !d.Router {
			continue
		}
		for address, route := range tables.Table(spw.DeviceID(id), d.Options.Routes) {
			for port := range route.Ports.All() {
				w.record("route", id, address, port, bit(route.DeleteHeader))
			}
		}
	}
	for i, f := range sc.Traffic {
		way, err := tables.Way(f)
		w.err = errors.Join(w.err, err)
		numbers := []any{f.From, i, way.Port, f.Size, f.Schedule.Start, w.period(f.Schedule), len(way.Header)}
		for _, b := range way.Header {
			numbers = append(numbers, b)
		}
		w.record("flow", numbers...)
	}
}

// period is 0 for as soon as possible.
func (w *workloadText) period(s config.Schedule) spw.Time {
	if !s.ASAP && s.Every == 0 || s.Count > 0 {
		w.err = errors.New("the baseline knows only schedules with `every`, and without `count`")
	}
	return s.Every
}

func (w *workloadText) record(word string, numbers ...any) {
	w.WriteString(word)
	for _, n := range numbers {
		fmt.Fprintf(w, " %d", n)
	}
	w.WriteByte('\n')
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
