package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// The expected words in flight_*_test.go are from chapter 13 of the GR740's manual.

func (d *driver) readsResetValues(port config.MemoryAddress) *driver {
	return d.reads(0x800+4*port, 0x2700022C).reads(0x980+4*port, 0xC000DE00).reads(0xE00+4*port, 0).reads(0x800, 0x200).
		reads(0xA00, 0x4100C203).reads(0xA04, 0x100).reads(0xA08, 0x01020000).reads(0xA0C, 0x27).reads(0xA10, 1).
		reads(0xA14, 0xFFFF).reads(0xA44, 0x03302C00).reads(0x400+4*40, 0).reads(0x400+4*port, 0b0101)
}

func TestAFlightRouterShowsItsResetValuesWhereTheScenarioSetsNothing(t *testing.T) {
	new(driver).readsResetValues(5).reads(0x880+4*5, 0x8000).reads(0xE80+4*5, 0).reads(0xA40, 0b11110).
		drive(t, flightStar, "model: gr740").mustPass()
	new(driver).reads(0xA08, 0x01030000).readsBits(0xA00, 0xFFC00000, 18<<27).readsBits(0x880+4*19, 3<<30, 3<<30).
		drive(t, flightStar, "model: gr718b").mustPass()
}

func TestAResetLeavesAFlightRoutersResetValues(t *testing.T) {
	const busy = flightStar + "interrupts: {id: 3, source: a, handler: b, every: 100us}\ntraffic: {from: a, to: b, size: 8, every: 100us}\n"
	for name, o := range map[string]*outcome{
		"a fault": new(driver).from(300).readsResetValues(2).reads(0x400+4*34, 0).
			drive(t, busy+"faults: {kind: reset, device: r, at: 250us}", "model: gr740, watchdog: 1ms"),
		"RTRCFG": new(driver).from(250).writes(0xA00, 1<<7).unanswered().from(350).readsResetValues(2).reads(0x400+4*34, 0).
			drive(t, busy, "model: gr740, watchdog: 1ms"),
	} {
		if o.mustPass(); o.Traffic[0].Received != 2 || o.Interrupts[0].Delivered != 2 {
			t.Errorf("after %s, %d packets and %d interrupts came, not the two of each from before it", name, o.Traffic[0].Received, o.Interrupts[0].Delivered)
		}
	}
}

// A tick of 400 clocks is 1.6 us, the first that divides both 1 ms and 80 us.
func TestAScenariosOptionsShowInTheRegisters(t *testing.T) {
	new(driver).
		reads(0x804, 0x0300822E).reads(0x808, 0x0300820D).reads(0x988, 0xC000DA00).
		reads(0xA14, 399).reads(0x904, 625).reads(0xA30, 50).reads(0xA00, 0x4100DB03).
		reads(4*33, 1<<2).reads(0x400+4*33, 0b0100).reads(4*40, 0b11001).reads(0x400+4*40, 0b0111).reads(0x1000+4*40, 0x70000019).
		drive(t, flightStar+"interrupts: {id: 3, source: b, handler: c}", `model: gr740, watchdog: 1ms, timing: {router_timeout: 80us}, code_order: lowest_id,
      ports: {2: {start: disabled, send_time_codes: false, send_interrupts: false}},
      routes: {33: 2, 40: {ports: [3, 4], mode: multicast, priority: high, delete_header: true}}`)
}

func TestPortZeroOfAFlightRouterHasItsOwnRules(t *testing.T) {
	unverified, read := wordWrite(0xA08, 7), config.Transfer{Address: 0xA08}
	unverified.Verify = false
	modify := config.Transfer{Operation: config.ReadModifyWrite, Address: 0xA08, Data: []byte{0, 0, 0, 0x0F, 0, 0, 0, 0x06}}
	new(driver).
		command(unverified, 4, rmap.NotAuthorised, 0).command(read, 8, rmap.NotAuthorised, 0).command(read, 0, rmap.Success, 0).
		command(config.Transfer{Address: 0xA09}, 4, rmap.NotAuthorised, 0).command(config.Transfer{Address: 1<<32 | 0xA08}, 4, rmap.NotAuthorised, 0).
		command(config.Transfer{Address: 0xA08, Key: 1}, 4, rmap.InvalidKey, 0).
		command(modify, 4, rmap.Success, 0xFF, 0).reads(0xA08, 0x01020006).
		writes(0xA14, 3).reads(0xA14, 250).
		writes(0xA10, 0).command(wordWrite(0xA08, 1), 4, rmap.NotAuthorised, 0).reads(0xA08, 0x01020006).
		writes(0xA10, 1).writes(0xA08, 0xFFFFFF01).reads(0xA08, 0x01020001).
		drive(t, flightStar, "model: gr740").mustPass()
	new(driver).command(read, 132, rmap.NotAuthorised, 0).reads(0xA08, 0x01030000, 0x27, 1).drive(t, flightStar, "model: gr718b").mustPass()
}

// Six reads moved a real GR718B's counters by 102 characters in and 534 out, from
// one round of them to the next.
func TestTheCountersOfARealGR718B(t *testing.T) {
	const wordsBefore, wordsInARound = (4 + 76) / 4, (4 + 76 + 128 + 128 + 48 + 72) / 4
	d := new(driver)
	for range 2 {
		for _, read := range [][2]config.MemoryAddress{{0xA40, 4}, {0x884, 76}, {0xC10, 128}, {0xC90, 128}, {0xD10, 48}, {0xE84, 72}} {
			d.readsBits(read[0], 0, make([]uint32, read[1]/4)...)
		}
	}
	d.writes(0xC14, 0).reads(0xC14, 17).drive(t, flightStar, "model: gr718b").mustPass()
	for i, want := range []uint32{534, 102, 6, 6} {
		if moved := d.read[wordsInARound+wordsBefore+i] - d.read[wordsBefore+i]; moved != want {
			t.Errorf("counter %d of port 1 moved by %d, not %d", i, moved, want)
		}
	}
}

func TestAWriteThatIsNotModelledIsWarnedOfOnce(t *testing.T) {
	o := new(driver).writes(0x808, 0x0308022E).writes(0x808, 0x0308022E).reads(0x808, 0x0308022E).writes(0xF00, 5).writes(0xF00, 5).writes(0xA44, 0).
		drive(t, flightStar, "model: gr740").mustPass()
	warnings := slices.DeleteFunc(o.Warnings, func(w string) bool { return !strings.Contains(w, "not modelled") })
	if len(warnings) != 2 || !strings.Contains(warnings[0], "0x808") || !strings.Contains(warnings[1], "0xf00") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestTheGenericMapStartsPortsAndLatchesLinkErrors(t *testing.T) {
	const errors = 0x880 + 4*3
	d := new(driver).reads(0x800+4*2, 0).writes(0x800+4*2, 2).reads(0x008, 0b11011).writes(0x800+4*2, 0).reads(errors, 0).
		from(500).reads(0x008, 0b11111).reads(errors, 0b0001).writes(errors, 0b0010).reads(errors, 0b0001).writes(errors, 0b0001).reads(errors, 0)
	o := d.drive(t, flightStar+"faults: {kind: parity_error, link: b -> r, at: 400us}", "routes: {0xEE: 1}").mustPass()
	if errs := o.at("a", spw.LinkErrorDetected); len(errs) != 1 || errs[0].LinkError() != spw.DisconnectError {
		t.Errorf("a, whose link was disabled, saw %v", errs)
	}
}
