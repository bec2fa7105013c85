package nettest

import (
	"fmt"
	"regexp"
	"strings"
)

var deviceEntry = regexp.MustCompile(`\{name: [rn]\d+`)

// Revised is the text of a scenario like Scenario's, Unsound's or Recovering's, by
// turns, in which each device follows either standard with any legal link timers.
// A test must bound its run.
func Revised(seed uint64) string {
	d := newDraft(seed, 7)
	text := []func(uint64) string{Scenario, Unsound, Recovering}[seed%3](seed)
	return deviceEntry.ReplaceAllStringFunc(text, func(entry string) string { return entry + ", " + d.revision(true) })
}

// revision is a device's standard and link timers.
func (d *draft) revision(mixed bool) string {
	standard := "rev1"
	if mixed && d.IntN(3) == 0 {
		standard = "2008"
	}
	return fmt.Sprintf("standard: %s, link_timers: %s", standard, d.pick("nominal", "shortest", "longest", "drawn", "drawn",
		"{reset: 5.82us, wait: 14.33us, disconnect: 727ns}", "{reset: 7.22us, wait: 11.64us, disconnect: 1us}"))
}

// SoundRevised is the text of a short scenario with nothing wrong in it and no
// fault: Rev.1 devices or, for an odd seed, a mix, with any legal link timers and
// auto times.
func SoundRevised(seed uint64) string {
	d := newDraft(seed, 8)
	d.micros = 300
	d.topology()
	d.line("name: sound-%d\nduration: %dus\nnetwork:", seed, d.micros)
	for _, kind := range []struct {
		key   string
		names []string
	}{{"routers", d.routers}, {"nodes", d.nodes}} {
		var entries []string
		for _, name := range kind.names {
			entries = append(entries, mapping("name: "+name, d.revision(seed%2 == 1)))
		}
		d.line("  %s: [%s]", kind.key, strings.Join(entries, ", "))
	}
	d.line("  links:")
	for _, l := range d.links {
		d.item(fmt.Sprintf("between: [%s, %s]", l[0], l[1]), "rate: "+d.pick("10", "50", "100", "200")+"Mbit/s", d.oneIn(3, "delay: %dns", d.IntN(200)))
	}
	d.line("time_codes: {master: %s, start: 40us, every: 60us}\ninterrupts:", d.device())
	for id := range d.between(1, 3) {
		nodes, mode, handlers := d.shuffled(), "ack", 1
		if d.IntN(3) == 0 {
			mode, handlers = "unack", d.between(1, len(nodes)-1)
		}
		d.item(fmt.Sprintf("id: %d, mode: %s, source: %s, handler: [%s]", id, mode, nodes[0], strings.Join(nodes[1:1+handlers], ", ")),
			"start: 40us, "+d.pick("every: asap", "every: 50us", "mean_gap: 40us"))
	}
	nodes := d.shuffled()
	// An end that follows the 2008 issue is not sound with a full buffer, so a mix has too little to fill one.
	size := d.pick("8", "100")
	if seed%2 == 1 {
		size = "8"
	}
	d.line("traffic: [{from: %s, to: %s, size: %s, start: 40us, every: 60us}, {from: %[2]s, to: %[1]s, size: 8, start: 50us, every: 60us}]", nodes[0], nodes[1], size)
	return d.text.String()
}
