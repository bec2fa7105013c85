package nettest

import (
	"fmt"
	"strings"
)

// schedule has a mean gap of about so many microseconds.
func (d *draft) schedule(gap int, asap bool) string {
	start := fmt.Sprintf("start: %dus, ", d.between(0, 6)*10)
	switch d.IntN(4) {
	case 0:
		return fmt.Sprintf("at: [%s, %s, %s]", d.moment(), d.moment(), d.moment())
	case 1:
		return start + fmt.Sprintf("mean_gap: %dus", gap)
	case 2:
		if asap {
			return fmt.Sprintf("start: %dus, every: asap, count: %d", d.between(3, 6)*10, d.between(2, 8))
		}
	}
	return start + fmt.Sprintf("every: %dus", d.between(gap/2, 2*gap))
}

func (d *draft) interrupts() {
	// Times given by hand are often too short. An ISR bit that changes at most every
	// few microseconds keeps the loops that follow from growing without bound.
	switch draw := d.IntN(4); {
	case draw == 2 && d.unsound:
		d.shortTimes()
	case draw == 0:
		d.line("timing: {isr_change: auto}")
	case draw == 1:
		d.line("timing: {handler_delay: %dus, source_gap: %dus, router_timeout: %dus, node_timeout: %dus, isr_change: %s}",
			d.between(1, 15), d.between(1, 15), d.between(20, 50), d.between(30, 70), d.pick("off", "off", "2us"))
	}
	d.line("interrupts:")
	d.ids = d.Perm(d.scheme.Traits().IDs)[:d.between(1, 5)]
	for _, id := range d.ids {
		nodes := d.shuffled()
		sources, mode := 1, d.pick("ack", "ack", "unack")
		if d.scheme.Traits().NoAcks {
			mode = "unack"
		}
		if mode == "unack" {
			sources = d.between(1, len(nodes)-1)
		}
		handlers := nodes[sources:d.between(sources+1, len(nodes))]
		slow := ""
		if mode == "ack" {
			slow = d.oneIn(6, "software_ack: {median: 2us, p99: 10us}")
		}
		d.item(fmt.Sprintf("id: %d, mode: %s, source: [%s], handler: [%s]", id, mode,
			strings.Join(nodes[:sources], ", "), strings.Join(handlers, ", ")), d.schedule(30, true), slow)
	}
}

func (d *draft) timeCodes() {
	if d.IntN(2) == 0 {
		d.line("time_codes: {master: %s, %s}", d.device(), d.schedule(20, false))
	}
}

// traffic aims most flows at one node, so that they contend.
func (d *draft) traffic() {
	if d.IntN(4) == 0 {
		return
	}
	d.line("traffic:")
	nodes := d.shuffled()
	for range d.between(1, 4) {
		if d.IntN(3) == 0 {
			nodes = d.shuffled()
		}
		size := fmt.Sprintf("size: %s", d.pick("0", "1", "7", "8", "30", "56", "57", "100", "300"))
		switch d.IntN(8) {
		case 0:
			size = fmt.Sprintf("size: %d, rmap: read", d.between(1, 80))
		case 1:
			size = fmt.Sprintf("size: %d, rmap: write, verify: %s, reply: %s", d.between(1, 80), d.pick("on", "off"), d.pick("on", "off"))
		case 2:
			size = fmt.Sprintf("size: %d, rmap: rmw", d.between(1, 4))
		}
		d.item("from: "+d.pick(nodes[1:]...), "to: "+nodes[0], size, d.schedule(50, true))
	}
	for d.unsound && len(d.routers) > 0 && d.IntN(2) == 0 {
		d.registerAccess()
	}
}

func (d *draft) changes() {
	if d.IntN(3) > 0 && (!d.unsound || d.IntN(2) > 0) {
		return
	}
	d.line("changes:")
	for d.unsound && d.IntN(2) == 0 {
		d.poorChange()
	}
	for range d.between(1, 2) {
		device := d.device()
		port := d.between(1, d.ports[device])
		pairs := [][2]string{
			{"power: off", "power: on"},
			{fmt.Sprintf("ports: {%d: {start: disabled}}", port), fmt.Sprintf("ports: {%d: {start: %s}}", port, d.pick("start", "auto"))},
			{fmt.Sprintf("ports: {%d: {send_interrupts: false}}", port), fmt.Sprintf("ports: {%d: {send_interrupts: true}}", port)},
			{"code_order: lowest_id", "fifo_depth: 2"},
		}
		pair, at := pairs[d.IntN(len(pairs))], d.between(10, d.micros-40)
		d.item(fmt.Sprintf("at: %dus, device: %s, set: {%s}", at, device, pair[0]))
		if d.IntN(5) > 0 {
			d.item(fmt.Sprintf("at: %dus, device: %s, set: {%s}", at+d.between(1, 39), device, pair[1]))
		}
	}
}
