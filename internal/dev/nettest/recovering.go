package nettest

import (
	"fmt"
	"strings"
)

// Recovering is the text of a scenario like Scenario's or, for an odd seed,
// Unsound's, in which devices also fail and hang, and changes react to each kind
// of condition. A test must bound its run.
func Recovering(seed uint64) string {
	d := newDraft(seed, 3)
	d.unsound, d.micros = seed%2 == 1, d.between(120, 220)
	d.line("name: recovering-%d\nseed: %d\nduration: %dus", seed, seed, d.micros)
	d.network()
	d.interrupts()
	d.timeCodes()
	d.section("traffic:", d.traffic)
	nodes := d.shuffled()
	d.item("name: status, rmap: read, size: 4", "from: "+nodes[0], "to: "+nodes[1], d.schedule(20, true),
		fmt.Sprintf("timeout: %dus, retries: %d", d.between(3, 30), d.IntN(2)), d.oneIn(4, "memory_address: 0x7fffffff"))
	d.section("changes:", d.changes)
	for range d.between(1, 4) {
		d.reaction()
	}
	d.section("faults:", d.faults)
	for range d.between(1, 2) {
		d.item("kind: "+d.pick("fail", "hang", "hang"), "device: "+d.device(), d.trigger(),
			d.pick("", "for: 30ns", "for: 2us", "for: 10us", "for: 25us", "for: 60us"))
	}
	return d.text.String()
}

// section writes one that may draw no entries, and leaves it open for more.
func (d *draft) section(heading string, write func()) {
	before := d.text.Len()
	if write(); !strings.Contains(d.text.String()[before:], heading) {
		d.line("%s", heading)
	}
}

func (d *draft) reaction() {
	l, device := d.links[d.IntN(len(d.links))], d.device()
	when := d.pick(
		fmt.Sprintf("link: %s -- %s, down_for: %s", l[0], l[1], d.pick("0", "1us", "20us", "30us")),
		fmt.Sprintf("interrupt: %d, handler: %s", d.ids[0], d.firstHandler()),
		fmt.Sprintf("flow: status, failures: %d", d.between(1, 2)))
	set := d.pick("power: off", "power: on", "code_order: lowest_id", "timing: {isr_change: 2us}",
		fmt.Sprintf("ports: {%d: {%s}}", d.between(1, d.ports[device]), d.pick("start: disabled", "start: start", "send_interrupts: false")))
	if d.unsound && d.IntN(2) == 0 {
		set = d.poorOptions(device)
	}
	d.item("when: {"+when+"}", "after: "+d.pick("0", "0", "200ns", "10us"), "device: "+device, "set: "+mapping(set))
}

// firstHandler is a handler of the first interrupt, as it has been written.
func (d *draft) firstHandler() string {
	_, rest, _ := strings.Cut(d.text.String(), "handler: [")
	return rest[:strings.IndexAny(rest, ",]")]
}
