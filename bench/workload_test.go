package bench

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/run"
)

// BenchmarkWorkload's own rates leave set-up out; its ns/op has it in.
func BenchmarkWorkload(b *testing.B) {
	for _, w := range Workloads {
		for _, engine := range Engines {
			b.Run(fmt.Sprint(w, "/", engine), func(b *testing.B) {
				sc, err := w.Scenario(1)
				if err != nil {
					b.Fatal(err)
				}
				var running time.Duration
				var emulated, events float64
				b.ReportAllocs()
				for b.Loop() {
					t, err := Time(b.Context(), sc, run.Options{Engine: engine, Pace: actors.MaxPace}, wallClock())
					if err != nil {
						b.Fatal(err)
					}
					running, emulated, events = running+t.Running, emulated+t.Emulated, events+float64(t.Events)
				}
				b.ReportMetric(emulated/float64(running.Nanoseconds()), "emulated-s/s")
				b.ReportMetric(float64(running.Nanoseconds())/events, "ns/event")
			})
		}
	}
}

func TestEveryLinkOfThePacketWorkloadIsFull(t *testing.T) {
	sc, err := Packets.Scenario(0.1)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Time(t.Context(), sc, run.Options{}, wallClock())
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Links) != 16 {
		t.Fatalf("%d links", len(r.Links))
	}
	for _, link := range r.Links {
		for _, load := range link.Load {
			if load *= r.Emulated / (r.Emulated - start.Nanoseconds()); load < 0.99 {
				t.Errorf("%s is busy for %.3f of the time", link.Link, load)
			}
		}
	}
}

func TestARunThatFailsGivesNoFigure(t *testing.T) {
	s := codeStar
	s.depth, s.bits = 1, 2000
	_, err := measure(t.Context(), s.scenario(), actors.Inline)
	var crash *actors.Crash
	if !errors.As(err, &crash) || !strings.Contains(crash.Reason, "fifo_overflow") {
		t.Errorf("got %v", err)
	}
}
