package nettest

import (
	"fmt"
	"slices"
)

// DeadLinks is the text of a scenario in which links stay dead for several tries at
// a start, and then may come back: cold spares, failures, disabled ports, and cuts
// of one wire or both, under either standard and any legal link timers. Codes come
// thick and fast, and most scenarios have no packets. A test must bound its run.
func DeadLinks(seed uint64) string {
	d := newDraft(seed, 18)
	d.micros, d.unsound = d.between(200, 400), seed%3 == 0
	d.line("name: dead-%d\nseed: %d\nduration: %dus", seed, seed, d.micros)
	d.network()
	d.interrupts()
	d.crowdOfCodes()
	d.timeCodes()
	if d.IntN(3) == 0 {
		d.traffic()
	}
	spare := d.device()
	d.outages(spare)
	d.longFaults()
	return deviceEntry.ReplaceAllStringFunc(d.text.String(), func(entry string) string {
		if entry == "{name: "+spare {
			entry += d.pick("", ", power: off")
		}
		if seed%2 == 0 { // else ends keep in step, so that their moves tie
			entry += ", " + d.revision(true)
		}
		return entry
	})
}

// crowdOfCodes adds interrupts that are raised together, so that codes queue.
func (d *draft) crowdOfCodes() {
	start := d.between(20, 60)
	for id := range d.IntN(12) {
		if nodes := d.shuffled(); !slices.Contains(d.ids, id) {
			d.item(fmt.Sprintf("id: %d, source: %s, handler: %s, start: %dus", id, nodes[0], nodes[1], start), d.pick("every: asap, count: 6", "every: 60us"))
		}
	}
}

// edge is a moment that often ties with a move of an end that has retried since time 0.
func (d *draft) edge() string {
	if d.IntN(2) == 0 {
		return d.moment()
	}
	const cycle = 32_000
	return fmt.Sprintf("%dns", cycle*d.between(1, 5)+[]int{0, 6400, 19200}[d.IntN(3)]+[]int{0, 0, 1, 50, 100, 800}[d.IntN(6)])
}

func (d *draft) outages(spare string) {
	d.line("changes:")
	l := d.links[d.IntN(len(d.links))]
	d.item(d.pick("at: "+d.edge(), fmt.Sprintf("when: {link: %s -- %s}, after: %dus", l[0], l[1], d.IntN(100))), "device: "+spare, "set: {power: on}")
	for range d.IntN(5) {
		device := d.device()
		start := fmt.Sprintf("ports: {%d: {start: %s}}", d.between(1, d.ports[device]), d.pick("disabled", "disabled", "auto", "start"))
		d.item("at: "+d.edge(), "device: "+device, "set: {"+d.pick(start, start, "power: off", "power: on", "fifo_depth: 2")+"}")
	}
}

func (d *draft) longFaults() {
	d.line("faults:")
	for range d.between(1, 3) {
		l, side := d.links[d.IntN(len(d.links))], d.IntN(2)
		span := d.pick("", "for: "+d.edge(), "for: "+d.edge(), fmt.Sprintf("for: %dus", d.between(40, 120)))
		if d.IntN(4) == 0 {
			d.item("kind: reset, device: "+d.device(), span, d.pick("at: 0", "at: "+d.moment()))
		} else {
			d.item(fmt.Sprintf("kind: disconnect, link: %s %s %s", l[side], d.pick("--", "--", "->"), l[1-side]), span, d.pick("at: 0", d.trigger()))
		}
	}
	for range d.IntN(3) {
		d.item(d.fault(), d.trigger())
	}
}
