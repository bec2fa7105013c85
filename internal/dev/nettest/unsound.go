package nettest

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/protocol/signalling"
)

// Unsound is the text of a scenario like Scenario's, drawn to go wrong: any
// signalling scheme, routes that loop, register writes, timers that are too short,
// and poor options, which also change as it runs. Its codes may multiply and its
// packets circle for ever, so a test must bound its run.
//
// To draw a new key, add a line to the options of its device below, or a
// section to write.
func Unsound(seed uint64) string {
	d := newDraft(seed, 2)
	schemes := signalling.Schemes()
	d.unsound, d.micros = true, d.between(80, 160)
	if d.IntN(4) > 0 {
		d.scheme = schemes[d.IntN(len(schemes))]
	}
	return d.write(seed)
}

// poorOptions are those that any device may be given or changed to, one to a line.
func (d *draft) poorOptions(device string) string {
	return strings.Join([]string{
		d.oneIn(3, "fifo_depth: %s", d.pick("1", "1", "2")),
		d.oneIn(6, "code_order: %s", d.pick("fifo", "round_robin", "lowest_id")),
		d.oneIn(6, "code_priority: %s", d.pick("interrupts", "acks")),
		d.oneIn(6, "quirks: [%s]", d.pick("", "non_atomic_isr", "reset_on_disconnect", "queue_while_down", "queue_while_down, non_atomic_isr")),
		d.oneIn(20, "support: %s", d.pick("full", "unack_only", "ignore", "legacy")),
		d.oneIn(12, "timing: {isr_change: %s}", d.pick("off", "100ns", "3us")),
		d.oneIn(5, "ports: {%d: {%s}}", d.between(1, d.ports[device]), d.pick(
			"start: auto", "send_time_codes: false", "send_interrupts: false", "send_acks: false", "receive_acks: false", "receive_interrupts: 0-15")),
		d.routes(device),
	}, "\n")
}

// routes sends some nodes' addresses out of any of a router's ports, which
// often closes a loop.
func (d *draft) routes(device string) string {
	if !d.isRouter(device) || d.IntN(2) == 0 {
		return ""
	}
	port := func() int { return d.between(1, d.ports[device]) }
	var entries []string
	for _, node := range d.Perm(len(d.nodes))[:d.between(1, len(d.nodes))] {
		one, other := port(), port()
		route := fmt.Sprint(one)
		if one != other && d.IntN(3) == 0 {
			route = fmt.Sprintf("{ports: [%d, %d], mode: %s, priority: %d, delete_header: %t}", one, other, d.pick("any", "all"), d.IntN(2), d.IntN(5) == 0)
		}
		entries = append(entries, fmt.Sprintf("%d: %s", address(node), route))
	}
	return "routes: {" + strings.Join(entries, ", ") + "}"
}

// address is the logical address that a node gets by its place in the list.
func address(node int) int { return 32 + node }

func (d *draft) isRouter(device string) bool { return strings.HasPrefix(device, "r") }

// shortTimes are too short for most networks, so that codes go round loops.
func (d *draft) shortTimes() {
	d.line("timing: {handler_delay: %s, source_gap: %s, router_timeout: %s, node_timeout: %s, isr_change: %s}",
		d.pick("0", "300ns", "2us"), d.pick("0", "1us", "5us"), d.pick("400ns", "2us", "20us"), d.pick("1us", "6us", "30us"), d.pick("off", "off", "500ns"))
}

// registerAccess is a flow that reads or writes a router's generic register map.
func (d *draft) registerAccess() {
	router := d.pick(d.routers...)
	from := fmt.Sprintf("from: %s, to: %s", d.pick(d.nodes...), router)
	port, entry := d.between(1, d.ports[router]), 0x1000+8*address(d.IntN(len(d.nodes)))
	writes := [][2]int{
		{0x000C, 1000 * d.IntN(10)},
		{0x0100 + 4*(d.ids[0]%32), 500 * d.IntN(10)},
		{0x0180 + 4*(d.ids[0]%32), 500 * d.IntN(10)},
		{0x0400 + 0x20*port + 4*d.IntN(4), int(d.Uint32() >> 1)},
		{entry, 1 << port},
		{entry, d.IntN(32)},
		{entry + 4, d.IntN(4) | d.IntN(2)<<8},
	}
	if w := writes[d.IntN(len(writes))]; d.IntN(4) > 0 {
		d.item(from, fmt.Sprintf(`rmap: write, memory_address: %d, data: "%08x", reply: %t`, w[0], w[1], d.IntN(3) > 0), "at: "+d.moment())
	} else {
		d.item(from, fmt.Sprintf("rmap: read, memory_address: %s, size: %d", d.pick("0", "0x420"), 4*d.between(1, 30)), d.schedule(50, true))
	}
}

// poorChange gives a device other options in mid-run.
func (d *draft) poorChange() {
	device := d.device()
	set := []string{d.poorOptions(device), "power: " + d.pick("on", "on", "on", "off")}
	if d.isRouter(device) {
		set = append(set, d.oneIn(3, "watchdog: %s", d.pick("off", "500ns", "4us")))
	}
	d.item("at: "+d.moment(), "device: "+device, "set: "+mapping(set...))
}
