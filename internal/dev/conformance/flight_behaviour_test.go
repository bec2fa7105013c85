package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/spw"
)

// The words of ports 2 and 3, and PCTRL as flightStar leaves it.
const (
	pctrlOfA, pstsOfA = 0x808, 0x888
	pctrlOfB          = 0x80C
	pctrlAt100Mbps    = 0x0300022E
)

// discards is why and when, in whole microseconds, the router dropped packets.
func (o *outcome) discards() (all [][2]int) {
	for _, e := range o.at("r", spw.PacketDiscarded) {
		all = append(all, [2]int{int(e.Discard()), int(e.At / spw.Microsecond)})
	}
	return all
}

func (o *outcome) mustDiscard(why spw.Discard, micros ...int) {
	o.t.Helper()
	var want [][2]int
	for _, at := range micros {
		want = append(want, [2]int{int(why), at})
	}
	if got := o.mustPass().discards(); !slices.Equal(got, want) {
		o.t.Errorf("the discards are %v, not %v", got, want)
	}
}

func TestADriverRoutes(t *testing.T) {
	o := new(driver).from(300).writes(4*34, 1<<4).from(600).writes(0x400+4*34, 0).from(900).writes(0x1000+4*34, 0x40000019).
		drive(t, flightStar+"traffic: {from: a, to: b, size: 8, at: [200us, 500us, 800us, 1100us]}", "model: gr740")
	o.mustDiscard(spw.NoRoute, 800)
	if b, c := len(o.at("b", spw.PacketReceived)), len(o.at("c", spw.PacketReceived)); b != 2 || c != 2 {
		t.Errorf("b got %d packets and c %d; each should get one alone, and the multicast", b, c)
	}
}

func TestADriverDisablesAndStartsALinkAndSetsItsRate(t *testing.T) {
	const state, running = 7 << 12, 5 << 12
	o := new(driver).writes(pctrlOfA, pctrlAt100Mbps|1).reads(0xA40, 0b11010).
		writes(pctrlOfA, pctrlAt100Mbps&^0b110).from(400).reads(0xA40, 0b11010).
		writes(pctrlOfA, 0x2700022E).from(600).readsBits(pstsOfA, state, running).
		writes(pctrlOfA, 0x27000228).readsBits(pstsOfA, state, running).
		drive(t, flightStar+"traffic: {from: b, to: a, size: 100, at: 1ms}", "model: gr740").mustPass()
	// 101 characters of 10 bits at 400 / 40 Mbit/s.
	if took := o.Traffic[0].Latency.Max; took < 101_000 || took > 104_000 {
		t.Errorf("the packet took %v ns", took)
	}
}

// A tick of 250 + 1 clocks is 1.004 us, and the last character moves some 10 us after the first.
func TestADriverSetsTheWatchdogOfOneInput(t *testing.T) {
	const stalled = flightStar + "traffic: {from: [a, c], to: b, size: 1000, at: 500us}\nfaults: {kind: stall, device: b, at: 400us, for: 1ms}"
	setUp := func() *driver { return new(driver).writes(0xA14, 250).writes(0x908, 100) }
	o := setUp().from(700).readsBits(pstsOfA, 1<<18, 1<<18).readsBits(0x890, 1<<18, 0).writes(pstsOfA, 1<<18).readsBits(pstsOfA, 1<<18, 0).
		drive(t, stalled, "model: gr740").mustPass()
	if got := o.at("r", spw.PacketDiscarded); len(got) != 1 || got[0].Port != 2 || got[0].At < 605*spw.Microsecond || got[0].At > 610*spw.Microsecond {
		t.Errorf("the spills are %v", got)
	}
	setUp().writes(0x988, 0xC0005E00).drive(t, stalled, "model: gr740").mustDiscard(spw.Watchdog) // only a starved input is spilled
}

func TestAFlightRouterDropsWhatADriverTellsItTo(t *testing.T) {
	const packets = flightStar + "traffic: [{from: a, to: b, size: 20, at: 500us}, {from: a, to: b, size: 21, at: 600us}]\n"
	o := new(driver).writes(0xE08, 21).writes(pctrlOfA, pctrlAt100Mbps|1<<17).from(700).readsBits(pstsOfA, 1<<29, 1<<29).drive(t, packets, "model: gr740")
	if o.mustDiscard(spw.TooLong, 602); o.Traffic[0].Received != 1 || o.Traffic[1].Errored != 1 {
		t.Errorf("the packets at and past the limit: %+v", o.Traffic)
	}
	new(driver).writes(0x400+4*34, 0b1100).from(700).readsBits(pstsOfA, 1<<26, 1<<26).
		drive(t, packets+"faults: {kind: disconnect, link: b -- r, at: 550us}", "model: gr740").mustDiscard(spw.NotReady, 600)
	new(driver).writes(pctrlOfB, pctrlAt100Mbps|1<<10).from(700).readsBits(pstsOfA, 1<<4, 1<<4).
		drive(t, packets, "model: gr740").mustDiscard(spw.PortClosed, 500, 600)
}

func TestALinkStartsOnRequest(t *testing.T) {
	o := new(driver).writes(0x808, 0x0304022C).reads(0xA40, 0b00010).from(700).reads(0xA40, 0b00110).drive(t, `
network:
  routers: [{name: r, model: gr740, ports: {2: {start: auto}}}]
  nodes: [{name: obc, attach: 0}, {name: a, ports: {1: {start: auto}}}]
  links: [obc -- r, a -- r]
traffic: {from: obc, to: a, size: 8, path: [2], at: 500us}`).mustPass()
	if o.Traffic[0].Received != 1 {
		t.Errorf("%+v", o.Traffic[0])
	}
}

// The table of r2 would send each reply straight back to obc.
func TestAReplyLeavesAFlightRouterAsItsCommandCame(t *testing.T) {
	o := play(t, `
network:
  routers: [r1, {name: r2, model: gr740}]
  nodes: [obc]
  links: [obc -- r1, r1 -- r2, obc -- r2]
traffic: {from: obc, to: r2, port: 1, path: [2, 0], rmap: read, size: 4, at: 100us}`).mustPass()
	if got := o.at("obc", spw.ReplyReceived); len(got) != 1 || got[0].Port != 1 {
		t.Errorf("the replies are %v", got)
	}
}

func TestNoOutputEngineOrShortcutChangesARunWithFlightRouters(t *testing.T) {
	scenarios := uint64(12)
	if nettest.Thorough() {
		scenarios = 1000
	}
	for seed := range scenarios {
		text := nettest.Flight(seed)
		if mustRepeatEveryWay(t, nettest.Load(t, "%s", text)); t.Failed() {
			t.Fatal(text)
		}
	}
}
