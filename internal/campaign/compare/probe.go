package compare

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Damaged counts the ways to flip two bits of an interrupt that parity cannot
// see, each under the worst that came of it.
type Damaged struct {
	Trials          int `json:"trials"`
	WrongCode       int `json:"wrong_code"` // another interrupt reached a host
	PacketCorrupted int `json:"packet_corrupted"`
	LinkRestarted   int `json:"link_restarted"`
	Dropped         int `json:"dropped"`
	Harmless        int `json:"harmless"`
}

// Legacy is what a device that knows only time-codes makes of every identifier once.
type Legacy struct {
	Raised     int   `json:"raised"`
	FalseTicks int64 `json:"false_ticks"`
	// MissedTicks counts the true time-codes, one after each raise, that it did not tick for.
	MissedTicks int64 `json:"missed_ticks"`
	// StrayPackets counts what it took for packets, and Restarts its link's.
	StrayPackets int64 `json:"stray_packets"`
	Restarts     int64 `json:"restarts"`
}

// These two are facts of a scheme, so they are measured on one small network.
const probeNetwork = `
signalling: %s
network:
  routers: [router]
  nodes: [source, handler, {name: old, support: legacy}]
  links: [source -- router, router -- handler, router -- old]
interrupts: [{id: 0-%d, source: source, handler: handler}]
`

const (
	probeRouter spw.DeviceID = iota
	probeSource
	probeHandler
	probeOld

	probeID spw.ID = 21 // both of its halves have bits of both values
)

func (b *bench) probe() *model.Scenario {
	doc, err := scenarios.Parse("probe", fmt.Appendf(nil, probeNetwork, b.scheme, b.scheme.Traits().IDs-1))
	if err != nil {
		panic(err)
	}
	sc, err := doc.Resolve()
	if err != nil {
		panic(err)
	}
	return sc
}

// damage strikes an interrupt on its first wire, in the middle of a packet.
func (b *bench) damage() (d Damaged) {
	sc := b.probe()
	sc.Devices[probeOld].Options.Off, sc.Duration = true, raisedAt+spw.Microsecond
	sc.Interrupts[probeID].Sources[0].Schedule.At = []spw.Time{raisedAt}
	sc.Traffic = []model.Flow{{From: probeSource, To: probeHandler, Size: 64, Schedule: config.Schedule{At: []spw.Time{raisedAt - 2*spw.Microsecond}}}}
	start := 0
	for _, symbol := range b.scheme.Frame(spw.InterruptCode(probeID)) {
		// A parity group is a payload and the parity bit that follows it.
		payload, end := 8, start+symbol.Bits()
		if symbol.EndsPacket() {
			payload = 2
		}
		for i := end - payload; i < end; i++ {
			for j := i + 1; j <= end; j++ {
				sc.Faults = []model.Fault{{
					Kind: model.BitFlip, Bits: []int{i, j}, Wires: []spw.Endpoint{{Device: probeRouter, Port: 1}},
					When: &model.Trigger{Code: model.InterruptClass, IDs: spw.AllIDs, Nth: 1},
				}}
				d.count(b.run(sc))
			}
		}
		start = end
	}
	return d
}

func (d *Damaged) count(r *result.Result) {
	d.Trials++
	switch {
	case broke(r, model.FalseInterrupt):
		d.WrongCode++
	case broke(r, model.PacketCorrupted):
		d.PacketCorrupted++
	case restarts(r) > 0:
		d.LinkRestarted++
	case len(r.Interrupts) > 0 && r.Interrupts[probeID].Delivered == 0:
		d.Dropped++
	default:
		d.Harmless++
	}
}

// legacy raises the identifiers in turn, and slowly enough for each to be answered.
func (b *bench) legacy() Legacy {
	const gap = 2 * spw.Millisecond
	const stride = 37 // so that identifiers do not keep step with the time-codes
	sc := b.probe()
	for i := range sc.Interrupts {
		sc.Duration = raisedAt + spw.Time(i+1)*gap
		sc.Interrupts[i*stride%len(sc.Interrupts)].Sources[0].Schedule.At = []spw.Time{sc.Duration - gap}
	}
	sc.TimeCodes = &model.TimeCodes{Master: probeRouter, Schedule: config.Schedule{Start: raisedAt + gap - spw.Microsecond, Every: gap}}
	l := Legacy{Raised: len(sc.Interrupts), MissedTicks: int64(len(sc.Interrupts))}
	l.Restarts = restarts(b.run(sc, &l))
	return l
}

// Observe counts what the legacy device does.
func (l *Legacy) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; {
		case e.Device != probeOld:
		case e.Kind == spw.Tick && e.Origin.By() == probeRouter:
			l.MissedTicks--
		case e.Kind == spw.Tick:
			l.FalseTicks++
		case e.Kind == spw.PacketReceived:
			l.StrayPackets++
		}
	}
}
