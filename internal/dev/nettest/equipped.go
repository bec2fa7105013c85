package nettest

import (
	"fmt"
	"strings"
)

// Equipped is the text of a scenario like Scenario's, whose nodes have several
// links, queues, slow hosts and slow targets, and whose flows use every key. An
// even seed's faults change no bit, so it must break no rule of packets while its
// codes leave them room. An odd seed's is drawn like Unsound's, and a test must
// bound its run.
func Equipped(seed uint64) string {
	d := newDraft(seed, 4)
	d.equipped, d.unsound, d.micros = true, seed%2 == 1, d.between(150, 260)
	d.line("name: equipped-%d\nseed: %d\nduration: %dus", seed, seed, d.micros)
	d.network()
	d.interrupts()
	d.line("time_codes: {master: %s, every: %dus}", d.device(), d.between(5, 20))
	d.line("traffic:")
	for range d.between(2, 5) {
		d.equippedFlow()
	}
	d.line("changes:")
	d.item("at: "+d.moment(), "device: "+d.pick(d.nodes...),
		"set: {"+d.pick("drain: 30Mbit/s", "drain: 300Mbit/s", "rmap: {delay: 0}", "rmap: {delay: 9us}")+"}")
	d.section("faults:", func() {
		if d.unsound {
			d.faults()
		}
	})
	for range d.between(1, 3) {
		d.outage()
	}
	if d.unsound {
		return d.text.String()
	}
	// A link with that at both ends never starts.
	return strings.ReplaceAll(d.text.String(), "start: auto", "start: start")
}

// equipment is the options of a node's host, one to a line.
func (d *draft) equipment() string {
	if !d.equipped {
		return ""
	}
	return strings.Join([]string{
		d.oneIn(2, "drain: %sMbit/s", d.pick("3", "20", "37", "80", "400")),
		d.oneIn(2, "queue: %s", d.pick("1", "40", "150", "600")),
		d.oneIn(2, "rmap: {delay: %s}", d.pick("1ps", "300ns", "8us", "40us")),
	}, "\n")
}

func (d *draft) equippedFlow() {
	nodes := d.shuffled()
	from, to := nodes[0], nodes[1]
	schedule := d.pick(d.schedule(12, true), d.schedule(40, true), "every: asap", "on_time_code: [1, 2, 5, 9]")
	if handler := d.firstHandler(); d.IntN(5) == 0 && handler != to {
		from, schedule = handler, fmt.Sprint("on_interrupt: ", d.ids[0], d.pick("", ", every: 30us"))
	}
	cargo := "size: " + d.pick("0", "1", "55", "200", "0..9", "20..120")
	if d.IntN(2) == 0 {
		cargo = d.pick("rmap: read, size: 1..60", "rmap: write, size: 1..60", "rmap: write, size: 30", "rmap: rmw, size: 1..4") +
			fmt.Sprintf(", timeout: %dus, retries: %d", d.between(2, 60), d.IntN(3))
		if len(d.routers) > 0 && d.IntN(5) == 0 {
			to, cargo = d.pick(d.routers...), "rmap: read, size: 8, timeout: 25us, retries: 1"
		}
	}
	until := d.oneIn(4, "until: %dus", d.between(101, d.micros))
	if strings.HasPrefix(schedule, "at:") {
		until = "" // which could come before them all
	}
	d.item("from: "+from, "to: "+to, cargo, schedule, until,
		d.pick("", "failover: true", "failover: true", fmt.Sprint("port: ", d.between(1, d.ports[from]))))
}

// outage takes a link or a device away, for a time or for good.
func (d *draft) outage() {
	l := d.links[d.IntN(len(d.links))]
	what := d.pick(fmt.Sprintf("kind: disconnect, link: %s -- %s", l[0], l[1]), "kind: stall, device: "+d.pick(d.nodes...),
		fmt.Sprintf("kind: %s, device: %s", d.pick("reset", "fail", "hang"), d.device()))
	d.item(what, "at: "+d.moment(), "for: "+d.pick("2us", "20us", "70us", "1s"))
}
