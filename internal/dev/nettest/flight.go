package nettest

import "fmt"

// Flight is the text of a scenario with a ring of flight routers, whose registers
// are written at random while packets, codes and faults go on. A test must bound its run.
func Flight(seed uint64) string {
	d := newDraft(seed, 16)
	const routers, micros = 3, 200
	router := func() int { return d.IntN(routers) }
	when := func() string { return fmt.Sprintf("at: %dns", d.between(25_000, 1000*micros)) }
	d.line("seed: %d\nduration: %dus\nsignalling: %s", seed, micros, d.pick("standard", "standard", "extended"))
	d.line("network:\n  generate: {shape: ring, size: %d}\n  rate: %sMbit/s", routers, d.pick("50", "100", "200"))
	d.line("  model: %s\n  standard: %s\n  router_defaults: {watchdog: %s}", d.pick("gr740", "gr718b"), d.pick("2008", "rev1"), d.pick("off", "8us", "30us"))
	d.line("interrupts:")
	d.item("id: 1, source: r0, handler: n2, cause: [link_error, spill, invalid_address]")
	d.item("id: 2, source: n1, handler: n0, mean_gap: 20us, start: 25us")
	d.line("time_codes: {master: n0, every: 17us, start: 30us}\ntraffic:")
	for from := range routers {
		d.item(fmt.Sprintf("from: n%d, to: n%d, size: %d, mean_gap: 40us, start: 25us", from, (from+d.between(1, 2))%routers, d.between(1, 600)))
	}
	for range d.between(3, 12) {
		at, word := d.flightWrite()
		d.item(fmt.Sprintf(`from: n%d, to: r%d, rmap: write, verify: true, memory_address: %#x, data: "%08x"`, router(), router(), at, word), when())
		d.item(fmt.Sprintf("from: n%d, to: r%d, rmap: read, size: 4, memory_address: %s", router(), router(), d.pick("0x884", "0x888", "0xC10", "0xC24", "0xE88")), when())
	}
	d.line("faults:")
	d.item("kind: disconnect, link: r0 -- r1, for: 5us", when())
	d.item(d.pick("kind: reset, device: r1", "kind: stall, device: n1, for: 40us", "kind: hang, device: r0, for: 20us", "kind: parity_error, link: n0 -> r0"), when())
	return d.text.String()
}

// flightWrite is an address and a word that does something there.
func (d *draft) flightWrite() (at int, word uint32) {
	port, some := 4*d.between(1, 3), d.Uint32()
	writes := []struct {
		at   int
		word uint32
	}{
		{4 * d.between(32, 34), some & 0xF}, {0x400 + 4*d.between(32, 34), some&0xF | 4}, {port, some & 0xF},
		{0x800 + port, some&0x07168427 | 0x01000200}, {0x800 + port, 0x0302822E}, {0xE00 + port, some & 0xFF},
		{0x900 + port, some & 0xF}, {0x980 + port, some & 0xDE00}, {0xA00, some&0x38D0 | 0x100}, {0xA04, some & 0x300},
		{0xA14, some & 0x1FF}, {0xA18, some & 0x37E}, {0xA24, some&0x1E0000 | 0x10001}, {0xA30, some & 0x1F}, {0xA38, some & 3},
	}
	w := writes[d.IntN(len(writes))]
	return w.at, w.word
}
