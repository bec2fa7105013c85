package nettest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/spwemu/spwemu/internal/protocol/signalling"
)

// Scenario is the text of a small, busy scenario drawn from a seed: any topology,
// mixed rates and cable delays, interrupts of both modes, time-codes, packets
// that contend, changes, and at least one fault. It is valid, but need not pass.
func Scenario(seed uint64) string {
	d := newDraft(seed, 0)
	d.micros = d.between(120, 300)
	return d.write(seed)
}

func newDraft(seed, stream uint64) *draft { return &draft{Rand: rand.New(rand.NewPCG(seed, stream))} }

func (d *draft) write(seed uint64) string {
	d.line("name: random-%d", seed)
	d.line("seed: %d", seed)
	d.line("duration: %dus", d.micros)
	d.line("signalling: %s", d.scheme)
	d.network()
	d.interrupts()
	d.timeCodes()
	d.traffic()
	d.changes()
	d.faults()
	return d.text.String()
}

// draft is a scenario being written.
type draft struct {
	*rand.Rand
	text           strings.Builder
	unsound        bool
	equipped       bool
	scheme         signalling.Scheme
	micros         int // the duration
	routers, nodes []string
	links          [][2]end
	ports          map[string]int // in use on each device
	ids            []int
}

type end struct {
	device string
	port   int
}

func (e end) String() string { return fmt.Sprintf("%s.%d", e.device, e.port) }

func (d *draft) line(format string, args ...any) { fmt.Fprintf(&d.text, format+"\n", args...) }

// item writes a list's entry from the fields that are not empty.
func (d *draft) item(fields ...string) { d.line("    - %s", mapping(fields...)) }

// mapping joins the fields that are not empty. Each may hold several, one to a line.
func mapping(fields ...string) string {
	return "{" + strings.Join(strings.FieldsFunc(strings.Join(fields, "\n"), func(r rune) bool { return r == '\n' }), ", ") + "}"
}

func (d *draft) between(least, most int) int { return least + d.IntN(most-least+1) }

func (d *draft) pick(among ...string) string { return among[d.IntN(len(among))] }

// oneIn is a field once in n draws, and else nothing.
func (d *draft) oneIn(n int, format string, args ...any) string {
	if d.IntN(n) > 0 {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

// moment is a time in the run. Half are whole microseconds, so that things tie.
func (d *draft) moment() string {
	if d.IntN(2) == 0 {
		return fmt.Sprintf("%dus", d.between(2, d.micros/10-1)*10)
	}
	return fmt.Sprintf("%dps", d.between(15e6, d.micros*1e6-1))
}

func (d *draft) device() string {
	if len(d.routers) > 0 && d.IntN(2) == 0 {
		return d.pick(d.routers...)
	}
	return d.pick(d.nodes...)
}

// shuffled is the nodes in a random order.
func (d *draft) shuffled() []string {
	var names []string
	for _, i := range d.Perm(len(d.nodes)) {
		names = append(names, d.nodes[i])
	}
	return names
}

func (d *draft) network() {
	d.topology()
	d.line("network:")
	d.line("  router_delay: %s", d.pick("0", "50ns", "200ns", "200ns", "1us"))
	if len(d.routers) > 0 {
		d.line("  routers:")
	}
	for _, name := range d.routers {
		d.item("name: "+name, d.options(name), d.oneIn(4, "watchdog: %dus", d.between(2, 40)),
			d.oneIn(8, "guard_edges: true, disable_after: %d", d.IntN(4)), d.oneIn(4, "delay: %dns", d.IntN(700)))
	}
	d.line("  nodes:")
	for _, name := range d.nodes {
		d.item("name: "+name, d.options(name), d.oneIn(5, "isr: per_link"), d.oneIn(8, "ack_on_timeout: true"), d.equipment())
	}
	d.line("  links:")
	rate := func() string {
		return d.pick("2", "10", "10", "25", "50", "50", "73", "100", "100", "100", "200", "400") + "Mbit/s"
	}
	usual, mixed := rate(), d.IntN(3) > 0
	for _, l := range d.links {
		rates := usual
		if mixed {
			rates = d.pick(usual, rate(), fmt.Sprintf("[%s, %s]", rate(), rate()))
		}
		d.item(fmt.Sprintf("between: [%s, %s]", l[0], l[1]), "rate: "+rates,
			d.oneIn(2, "delay: %s", d.pick("1ps", "5ns", "10ns", "47ns", "100ns", "1.3us")))
	}
}

// topology is a tree of routers with extra links, or two nodes and no router.
func (d *draft) topology() {
	d.ports = map[string]int{}
	join := func(a, b string) {
		if a != b {
			d.ports[a]++
			d.ports[b]++
			d.links = append(d.links, [2]end{{a, d.ports[a]}, {b, d.ports[b]}})
		}
	}
	if d.IntN(12) == 0 {
		d.nodes = []string{"n0", "n1"}
		for range d.between(1, 2) {
			join("n0", "n1")
		}
		return
	}
	routers := d.between(1, 4)
	if d.unsound {
		routers++ // a loop takes two
	}
	for i := range routers {
		d.routers = append(d.routers, fmt.Sprintf("r%d", i))
		join(d.routers[i], d.routers[d.IntN(max(i, 1))])
	}
	for i := range d.between(2, 4) {
		d.nodes = append(d.nodes, fmt.Sprintf("n%d", i))
		for range 1 + d.IntN(5)/4 {
			join(d.nodes[i], d.pick(d.routers...))
		}
		if d.equipped {
			join(d.nodes[i], d.pick(d.routers...))
		}
	}
	for range d.IntN(4) {
		join(d.pick(d.routers...), d.pick(d.routers...))
	}
}

// options are those of any device, one to a line.
func (d *draft) options(device string) string {
	if d.unsound {
		return d.poorOptions(device)
	}
	return strings.Join([]string{
		d.oneIn(8, "fifo_depth: %d", d.between(1, 3)),
		d.oneIn(6, "code_order: %s", d.pick("round_robin", "lowest_id")),
		d.oneIn(8, "code_priority: interrupts"),
		d.oneIn(10, "quirks: [%s]", d.pick("non_atomic_isr", "reset_on_disconnect", "queue_while_down")),
		d.oneIn(25, "support: %s", d.pick("unack_only", "ignore", "legacy")),
		d.oneIn(8, "ports: {1: {%s}}", d.pick("start: auto", "start: auto", "send_time_codes: false", "receive_interrupts: 0-15")),
	}, "\n")
}
