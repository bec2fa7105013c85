package nettest

import "fmt"

func (d *draft) faults() {
	if d.unsound && d.IntN(3) == 0 {
		return // it has trouble enough
	}
	d.line("faults:")
	for range d.between(1, 4) {
		d.item(d.fault(), d.trigger())
	}
}

// fault is a fault of any kind, but for when it strikes.
func (d *draft) fault() string {
	l, side := d.links[d.IntN(len(d.links))], d.IntN(2)
	link := fmt.Sprintf("link: %s %s %s", l[side], d.pick("--", "->"), l[1-side])
	span := "for: " + d.pick("30ns", "400ns", "849ns", "850ns", "2us", "10us", "25us", "60us")
	if d.IntN(10) == 0 {
		span = ""
	}
	id := d.ids[d.IntN(len(d.ids))]
	switch d.IntN(10) {
	case 0, 1:
		return "kind: parity_error, " + link
	case 2:
		return fmt.Sprintf("kind: bit_flip, %s, bits: %s", link, d.pick("[6, 7]", "[2, 3]", "[8, 11]", "[4, 5]", fmt.Sprint(d.IntN(20))))
	case 3:
		return fmt.Sprintf("kind: noise, %s, ber: %s, for: %dus", link, d.pick("1e-4", "1e-3", "0.01", "0.2"), d.between(5, 80))
	case 4:
		return fmt.Sprintf("kind: isr_flip, device: %s, id: %d", d.device(), id)
	case 5:
		return fmt.Sprintf("kind: babble, device: %s, %s\n%s", d.pick(d.nodes...), d.babble(id), span)
	case 6:
		return fmt.Sprintf("kind: reset, device: %s\n%s", d.device(), span)
	case 7:
		return fmt.Sprintf("kind: stall, device: %s\n%s", d.pick(d.nodes...), span)
	default:
		return fmt.Sprintf("kind: disconnect, %s\n%s", link, span)
	}
}

func (d *draft) babble(id int) string {
	every := d.pick(", every: 3us", ", every: 20us", "")
	return d.pick("reply: true", "code: time_code"+every, "code: data"+every,
		fmt.Sprintf("code: interrupt, id: %d%s", id, every), fmt.Sprintf("code: ack, id: %d%s", id, every))
}

func (d *draft) trigger() string {
	switch d.IntN(12) {
	case 0:
		return "at: 0"
	case 1, 2, 3:
		return fmt.Sprintf("when: {code: %s, nth: %d}", d.pick("interrupt", "interrupt", "ack", "time_code", "eop"), d.between(1, 2))
	case 4:
		return fmt.Sprintf("when: {code: data, nth: %d}", d.between(1, 70))
	default:
		return "at: " + d.moment()
	}
}
