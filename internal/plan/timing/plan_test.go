package timing_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// star has a wave of 1.92 us + its router's delay of 80 ns, and a wait of 800 ns.
// Its verbs are the timing of r, a and b, the rest of interrupt 3, and further keys.
const star = `
network:
  router_delay: 80ns
  routers: [{name: r, timing: {%s}}]
  nodes: [{name: a, timing: {%s}}, {name: b, timing: {%s}}, c]
  links: [a -- r, b -- r, c -- r]
interrupts: [{id: 3, source: a, %s}]
%s`

type setup struct{ r, a, b, interrupt, rest string }

func (s setup) load(t *testing.T) *model.Scenario {
	if s.interrupt == "" {
		s.interrupt = "handler: b"
	}
	return nettest.Load(t, star, s.r, s.a, s.b, s.interrupt, s.rest)
}

func TestAutoTimes(t *testing.T) {
	// The wanted times, in ns: b's t_H, a's t_G, and the timeouts of r, a and b.
	for name, c := range map[string]struct {
		setup
		want [5]spw.Time
	}{
		"plain":             {setup{}, [...]spw.Time{3000, 3000, 14000, 16000, 16000}},
		"several handlers":  {setup{interrupt: "handler: [b, c]"}, [...]spw.Time{3000, 5000, 14000, 16000, 16000}},
		"one slow handler":  {setup{b: "handler_delay: 10us", interrupt: "handler: [b, c]"}, [...]spw.Time{10000, 12000, 28000, 30000, 30000}},
		"software":          {setup{interrupt: "handler: b, software_ack: {median: 1us, p99: 5us}"}, [...]spw.Time{3000, 3000, 24000, 26000, 26000}},
		"guard":             {setup{r: "isr_change: auto"}, [...]spw.Time{4400, 4400, 16800, 18800, 18800}},
		"router given":      {setup{r: "router_timeout: 50us"}, [...]spw.Time{3000, 3000, 50000, 52000, 52000}},
		"node pulls router": {setup{a: "node_timeout: 12us"}, [...]spw.Time{3000, 3000, 10000, 12000, 12000}},
		"only while safe":   {setup{a: "node_timeout: 6us"}, [...]spw.Time{3000, 3000, 14000, 6000, 16000}},
		"unack":             {setup{interrupt: "handler: b, mode: unack"}, [...]spw.Time{3000, 3000, 4000, 6000, 6000}},
		"unack, slow handler": {
			setup{b: "node_timeout: 20us", interrupt: "handler: b, mode: unack"}, [...]spw.Time{3000, 17000, 4000, 6000, 20000},
		},
		"no timer (Spec 2.4.2c)": {
			setup{interrupt: "handler: b, mode: unack, timing: {node_timeout: off}"}, [...]spw.Time{3000, 3000, 4000, 0, 6000},
		},
		"device over interrupt over scenario": {
			setup{b: "handler_delay: auto", interrupt: "handler: b, timing: {handler_delay: 9us, source_gap: 8us}", rest: "timing: {source_gap: 7us}"},
			[...]spw.Time{3000, 8000, 14000, 16000, 16000},
		},
		"a later change": {
			setup{rest: "changes: [{at: 1us, device: b, set: {timing: {handler_delay: 10us}}}]"}, [...]spw.Time{3000, 3000, 28000, 30000, 30000},
		},
	} {
		s := c.load(t)
		p := timing.NewPlan(s)
		of := func(name string) config.Times {
			d := nettest.Find(t, &s.Network, name)
			return p.Table(d, s.Devices[d].Options.Timing)[3]
		}
		got := [...]spw.Time{of("b").HandlerDelay, of("a").SourceGap, of("r").Timeout, of("a").Timeout, of("b").Timeout}
		for i := range got {
			if got[i] != c.want[i]*ns {
				t.Errorf("%s: %v, want %d ns", name, got, c.want)
				break
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, s := range map[string]setup{
		"handler_delay is 1us; this network needs more than 2us":                  {rest: "timing: {handler_delay: 1us}"},
		"source_gap of a is 2us; this network needs more than 2us":                {a: "source_gap: 2us"},
		"isr_change of r is 1us; this network needs more than 2us":                {r: "isr_change: 1us"},
		"handler_delay of b is 4us; this network needs more than 5us":             {r: "isr_change: 3us", b: "handler_delay: 4us"},
		"router_timeout of interrupt 3 is 6us; this network needs more than 7us":  {interrupt: "handler: b, timing: {router_timeout: 6us}"},
		"node_timeout of a is 9us; this network needs at least 10us" + byRouter:   {r: "router_timeout: 10us", a: "node_timeout: 9us"},
		"node_timeout of a is 10us; this network needs more than 10us" + byRouter: {r: "router_timeout: 10us", a: "node_timeout: 10us", interrupt: "handler: b, mode: unack"},
		"time-codes can fill a -> r, so no interrupt timing is safe; they need to be more than 140ns apart": {
			rest: "time_codes: {master: a, every: 100ns}",
		},
		"a has no timer and raises interrupt 3 as little as 100ns apart, which can crowd its link; the bounds need at least 800ns": {
			a: "node_timeout: off", interrupt: "handler: b, mode: unack, every: 100ns",
		},
	} {
		if got := timing.NewPlan(s.load(t)).Warnings(); !slices.Equal(got, []string{want}) {
			t.Errorf("got %q\nwant %q", got, want)
		}
	}
	equal := setup{r: "router_timeout: 10us", a: "node_timeout: 10us"} // Spec 2.3.4 allows it
	if got := timing.NewPlan(equal.load(t)).Warnings(); got != nil {
		t.Errorf("equal timeouts: %q", got)
	}
}

const byRouter = ", the longest router_timeout"

func TestTablesAreSharedAndWhole(t *testing.T) {
	s := setup{}.load(t)
	p := timing.NewPlan(s)
	table := p.Table(nettest.Find(t, &s.Network, "a"), config.Timing{})
	if table != p.Table(nettest.Find(t, &s.Network, "c"), config.Timing{}) {
		t.Error("two plain nodes have a table each")
	}
	want := config.Times{HandlerDelay: 3 * us, SourceGap: 3 * us, Timeout: 16 * us}
	for id, times := range table {
		if times != want {
			t.Errorf("id %d: %+v", id, times)
		}
	}
	if want := (timing.Defaults{HandlerDelay: 3 * us, SourceGap: 3 * us, RouterTimeout: 14 * us, NodeTimeout: 16 * us}); p.Defaults != want {
		t.Errorf("defaults: %+v", p.Defaults)
	}
}

func TestLongTimesSaturate(t *testing.T) {
	p := timing.NewPlan(setup{rest: "timing: {isr_change: 720h, source_gap: 720h}"}.load(t))
	if p.Longest != spw.Never || p.Defaults.NodeTimeout < 60*spw.Day {
		t.Errorf("longest %s, %+v", p.Longest, p.Defaults)
	}
}

// Whatever is given, and wherever, the times left to auto stay safe, and Longest covers all.
func TestAutoAllowsForGivenTimes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	setting := func() config.Setting {
		if r.IntN(12) > 0 {
			return config.Setting{}
		}
		return config.Setting{Choice: config.Auto + config.Choice(r.IntN(3)), Value: 1 << r.IntN(34)}
	}
	draw := func() config.Timing {
		return config.Timing{HandlerDelay: setting(), SourceGap: setting(), RouterTimeout: setting(), NodeTimeout: setting(), ISRChange: setting()}
	}
	for round := range 2000 {
		s := &model.Scenario{Network: *nettest.Random(r, 4, r.IntN(4), 3), Timing: draw()}
		for d := range s.Devices {
			s.Devices[d].Options.Timing = draw()
		}
		for id := range spw.ID(3) {
			s.Interrupts = append(s.Interrupts, model.Interrupt{
				ID: id, Unack: r.IntN(2) == 0, Timing: draw(), Sources: []model.Source{{Node: 4}}, Handlers: []spw.DeviceID{5, 6}[r.IntN(2):],
			})
		}
		p := timing.NewPlan(s)
		for _, m := range p.Margins() {
			if !m.Given && !m.Safe() || m.Value >= p.Longest {
				t.Fatalf("round %d: %+v, longest %s", round, m, p.Longest)
			}
		}
	}
}
