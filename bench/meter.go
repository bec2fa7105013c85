package bench

import (
	"context"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// start is when a measured scenario's schedules begin, well after its links do.
const start = 100 * spw.Microsecond

// meter counts what a network carries.
type meter struct {
	Timed
	network *model.Network

	raises    int64
	relayed   int64 // codes that changed a router's ISR
	packets   int64
	overflows int64
	latency   stats.Spans // of interrupts and packets alike
}

// measure runs a scenario as fast as it goes. Even with an error, the meter holds
// what it counted.
func measure(ctx context.Context, scenario string, engine actors.Kind) (*meter, error) {
	sc, err := resolve(scenario)
	if err != nil {
		return &meter{}, err
	}
	return measureModel(ctx, sc, engine)
}

func measureModel(ctx context.Context, sc *model.Scenario, engine actors.Kind) (m *meter, err error) {
	m = &meter{network: &sc.Network}
	m.Timed, err = Time(ctx, sc, run.Options{Engine: engine, Pace: actors.MaxPace, Observers: []spw.Observer{m}}, wallClock())
	return m, err
}

func wallClock() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
}

func (m *meter) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.InterruptSent:
			m.raises++
		case spw.ISRSet, spw.ISRCleared:
			if e.Change() == spw.ByCode && m.network.Devices[e.Device].Router {
				m.relayed++
			}
		case spw.FIFOOverflow:
			m.overflows++
		case spw.InterruptDelivered:
			m.latency.Add(e.At - e.Origin.At)
		case spw.PacketReceived:
			m.packets++
			m.latency.Add(e.At - e.Origin.At)
		}
	}
}

// span is the time from the start until all that began has ended.
func (m *meter) span() spw.Nanoseconds { return m.Emulated - start.Nanoseconds() }

func (m *meter) perSecond(count int64) float64 {
	return float64(count) * spw.Second.Nanoseconds() / m.span()
}

func (m *meter) latencies() Latency {
	s := &m.latency
	return Latency{
		Min: s.Min.Nanoseconds(), Mean: s.Mean().Nanoseconds(), Max: s.Max.Nanoseconds(),
		P50: s.Percentile(50).Nanoseconds(), P90: s.Percentile(90).Nanoseconds(), P99: s.Percentile(99).Nanoseconds(),
	}
}

// poisson is the schedule of so many turns in a second, or as many as can be for 0.
func poisson(perSecond float64) string {
	if perSecond == 0 {
		return "every: asap, start: " + start.String()
	}
	return "mean_gap: " + spw.Time(float64(spw.Second)/perSecond).String() + ", start: " + start.String()
}
