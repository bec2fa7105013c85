package conformance

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func playTraced(t *testing.T, format string, args ...any) *outcome {
	t.Helper()
	return playWith(t, nettest.Load(t, format, args...), run.Options{Trace: true})
}

// readData is the data of each read reply that r0 sent on its port 1,
// taken from the wire.
func (o *outcome) readData() (all [][]byte) {
	const header, writeBit = 12, 0x20
	var packet []byte
	for _, e := range o.at("r0", spw.SymbolSent) {
		switch s := e.Symbol(); {
		case e.Port != 1 || !e.Origin.IsReply():
		case s.Kind == spw.Data:
			packet = append(packet, s.Byte)
		case s.Kind == spw.EOP:
			if packet[2]&writeBit == 0 {
				all = append(all, packet[header:len(packet)-1])
			}
			packet = nil
		}
	}
	return all
}

func TestRMAPReadsBackWhatItWrote(t *testing.T) {
	o := playTraced(t, `
network: {generate: {shape: line, size: 3}, nodes: [{name: n2, rmap: {key: 7, address: 0x4000, size: 1KiB}}]}
traffic:
- {from: n0, to: n2, key: 7, memory_address: 0x4001, at: 100us, rmap: write, data: "11 22 33", verify: true}
- {from: n0, to: n2, key: 7, memory_address: 0x4004, at: 120us, rmap: write, data: "44", reply: false}
- {from: n0, to: n2, key: 7, memory_address: 0x4002, at: 140us, rmap: rmw, data: "ff 0f"}
- {from: n0, to: n2, key: 7, memory_address: 0x4000, at: 160us, rmap: read, size: 6, path: [2, 3, 1]}`).mustPass()
	if got, want := o.readData(), [][]byte{{0x22}, {0, 0x11, 0x2F, 0x33, 0x44, 0}}; !slices.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("the replies carry % x", got)
	}
	for i, replies := range []int64{1, 0, 1, 1} {
		if m := o.Traffic[i].RMAP; m.Replies != replies || m.Statuses["success"] != 1 {
			t.Errorf("flow %d: %+v", i, m)
		}
	}
}

func TestRMAPStatusesReachTheResult(t *testing.T) {
	const flip = "{kind: bit_flip, link: r0 -> r1, when: {code: data, nth: 20}, bits: [4, 5]}"
	for status, c := range map[string][2]string{
		"invalid_key":            {"rmap: read, size: 4, key: 1"},
		"not_authorised":         {"rmap: read, size: 4, memory_address: 0xFFFFFD"},
		"verify_buffer_overrun":  {"rmap: write, size: 4097, verify: true"},
		"invalid_target_address": {"rmap: read, size: 4, path: [2, 1], address: 99"},
		"invalid_data_crc":       {"rmap: write, size: 8", flip},
		"eep":                    {"rmap: write, size: 8", "{kind: parity_error, link: n0 -> r0, when: {code: data, nth: 20}}"},
	} {
		o := play(t, `
network: {generate: {shape: line, size: 2}}
traffic: [{from: n0, to: n1, at: 100us, %s}]
faults: [%s]`, c[0], c[1])
		if f := o.Traffic[0]; !maps.Equal(f.RMAP.Statuses, map[string]int64{status: 1}) || f.RMAP.Replies != 1 || f.Bytes != 0 {
			t.Errorf("want %s: %+v", status, f.RMAP)
		}
	}
}

func TestInitiatorWaitsForEachReplyButNotForEver(t *testing.T) {
	o := play(t, `
duration: 2ms
network: {generate: {shape: line, size: 2}}
traffic: [{from: n0, to: n1, rmap: read, size: 100, count: 3}]
faults: [{kind: parity_error, link: r1 -> r0, when: {code: data, nth: 50}}]`).mustPass()
	// It gives up after 1 ms and four times the 10 µs of the data.
	sent, answered := o.at("n0", spw.PacketSent), o.at("n0", spw.ReplyReceived)
	if len(sent) != 3 || sent[1].At != 1140*spw.Microsecond || sent[2].At != answered[0].At || o.Traffic[0].RMAP.RepliesLost != 1 {
		t.Errorf("sent %+v, answered %+v", sent, answered)
	}
}

func TestInterruptStartsATransfer(t *testing.T) {
	o := play(t, `
network: {generate: {shape: line, size: 3}}
interrupts:
- {id: 3, source: n2, handler: n0, at: [100us, 400us, 700us]}
- {id: 4, source: n1, handler: n0, at: 250us}
traffic: [{from: n0, to: n2, rmap: read, size: 64, on_interrupt: 3}]`).mustPass()
	var called, sent []spw.Time
	for _, e := range o.at("n0", spw.InterruptDelivered) {
		if e.Code.ID() == 3 {
			called = append(called, e.At)
		}
	}
	for _, e := range o.at("n0", spw.PacketSent) {
		sent = append(sent, e.At)
	}
	if !slices.Equal(called, sent) || o.Traffic[0].Bytes != 3*64 {
		t.Errorf("called at %v, sent at %v: %+v", called, sent, o.Traffic[0])
	}
}

// configured has n0, n1 and n2 on ports 1 to 3 of r0, and r1 on port 4.
const configured = `
duration: 600us
network: {generate: {shape: star, size: 3}, nodes: [far], links: [r1 -- r0, far -- r1], routers: [r1, {name: r0, %s}]}
timing: {handler_delay: 20us, source_gap: 20us, router_timeout: 100us, node_timeout: 120us}
`

func poke(address, word uint32) string {
	return fmt.Sprintf("- {from: n0, to: r0, at: 100us, rmap: write, memory_address: %d, data: '%08x'}\n", address, word)
}

func peek(at string, address uint32) string {
	return fmt.Sprintf("- {from: n0, to: r0, at: %s, rmap: read, memory_address: %d, size: 4}\n", at, address)
}

func TestEachRegisterReadsAsDocumented(t *testing.T) {
	registers := [][2]uint32{
		{0x10, 4}, // two of n1's packets, this command and its reply
		{0x00, 1 << 5}, {0x04, 0b11111}, {0x08, 0b10111}, {0x0C, 15_000}, {0x14, 1}, {0x18, 1}, {0x1C, 1}, {0x20, 0},
		{0x100 + 4*5, 100_000}, {0x180 + 4*5, 3000},
		{0x440, ^uint32(1 << 6)}, {0x444, 0b10}, {0x448, 0b100}, {0x44C, 0}, {0x450, 5}, {0x454, 1}, {0x458, 2}, {0x45C, 2},
		{0x49C, 1}, {0x4A0, 0}, {0x1000 + 8*33, 1 << 2}, {0x1000 + 8*200, 0b1100}, {0x1004 + 8*200, 9<<8 | 0b11},
	}
	reads := ""
	for i, r := range registers {
		reads += peek(fmt.Sprint(300+5*i, "us"), r[0])
	}
	o := playTraced(t, configured+`
interrupts: [{id: 5-6, source: n1, handler: n2, at: 290us}]
traffic:
- {from: far, to: n0, size: 0, at: 100us, path: 1}
- {from: n1, to: n0, size: 1, at: 100us}
- {from: n1, to: n0, size: 1, at: 101us, address: 99}
- {from: n1, to: n2, size: 1, at: 102us, path: 3}
- {from: n1, to: n0, size: 0, at: 110us, path: 1}
%s`, `watchdog: 15us, timing: {isr_change: 3us}, routes: {200: {ports: [2, 3], mode: multicast, delete_header: true, priority: 9}},
  ports: {3: {start: disabled}, 2: {receive_interrupts: [0-5, 7-31], receive_acks: 1, send_interrupts: 2, send_acks: false}}`, reads)
	got := o.readData()
	for i, r := range registers {
		if word := binary.BigEndian.Uint32(got[i]); word != r[1] {
			t.Errorf("register %#x is %#x; want %#x", r[0], word, r[1])
		}
	}
}

func TestWhatIsNoWholeWritableRegisterIsRefused(t *testing.T) {
	flows := "- {from: n0, to: r0, at: 100us, rmap: read, size: 3}\n" + peek("100us", 2) + peek("100us", 0x1800)
	for _, address := range []uint32{0x00, 0x04, 0x08, 0x10, 0x1C, 0x20, 0x200, 0x400, 0x430, 0x43C, 0x4A0, 0x1000 + 8*31, 0x1000 + 8*255} {
		flows += poke(address, 1)
	}
	o := play(t, configured+"traffic:\n%s", "", flows).mustPass()
	for i, f := range o.Traffic {
		if f.RMAP.Statuses["not_authorised"] != 1 {
			t.Errorf("flow %d: %+v", i, f.RMAP)
		}
	}
}

func TestWriteToARegisterTakesEffect(t *testing.T) {
	const (
		raise  = "interrupts: [{id: 5, source: n1, handler: n2, at: 200us}]"
		packet = "- {from: n1, to: n2, size: 200, at: 200us}"
		group  = "routes: {34: [1, 3]}"
	)
	count := func(device string, kind spw.EventKind) func(*outcome) int {
		return func(o *outcome) int {
			return len(slices.DeleteFunc(o.at(device, kind), func(e spw.Event) bool { return e.At < 200*spw.Microsecond }))
		}
	}
	for _, c := range []struct {
		name           string
		address, word  uint32
		options, then  string
		measure        func(*outcome) int
		before, result int
	}{
		{"watchdog", 0x0C, 5000, "", packet + "\nfaults: [{kind: stall, device: n2, for: 300us}]", count("r0", spw.PacketDiscarded), 0, 1},
		{"timeout", 0x114, 10_000, "", raise, count("r0", spw.ISRTimeout), 0, 1},
		{"guard", 0x194, 50_000, "", raise, count("r0", spw.CodeSwallowed), 0, 1},
		{"receive interrupts", 0x440, ^uint32(1 << 5), "", raise, count("r0", spw.ISRSet), 1, 0},
		{"receive acknowledges", 0x464, 0, "", raise, count("r0", spw.CodeRefused), 0, 1},
		{"send interrupts", 0x468, 1 << 4, "", raise, count("n2", spw.InterruptDelivered), 1, 0},
		{"send acknowledges", 0x44C, 0, "", raise, count("n1", spw.AckDelivered), 1, 0},
		{"route", 0x1110, 1 << 1, "", packet, count("n0", spw.PacketReceived), 0, 1},
		{"no route", 0x1110, 0, "", packet, count("r0", spw.PacketDiscarded), 0, 1},
		{"multicast", 0x1114, 1, group, packet, count("", spw.PacketReceived), 1, 2},
		{"delete header", 0x1114, 2, "", packet, func(o *outcome) int {
			return len(slices.DeleteFunc(o.at("r0", spw.SymbolSent), func(e spw.Event) bool { return e.Port != 3 || e.Symbol().Kind != spw.Data }))
		}, 201, 200},
		{"priority", 0x1114, 1 << 8, "", "- {from: n0, to: n2, size: 200, count: 2, start: 200us}\n- {from: n1, to: n2, size: 9, at: 205us, path: 3}",
			func(o *outcome) int { return int(o.at("n2", spw.PacketReceived)[1].Bytes()) }, 9, 200},
	} {
		without := playTraced(t, configured+"traffic:\n%s%s", c.options, peek("150us", c.address), c.then).mustPass()
		with := playTraced(t, configured+"traffic:\n%s%s%s", c.options, poke(c.address, c.word), peek("150us", c.address), c.then)
		if a, b := c.measure(without), c.measure(with); a != c.before || b != c.result {
			t.Errorf("%s: %d without the write, and %d with it; want %d and %d", c.name, a, b, c.before, c.result)
		}
		if word := binary.BigEndian.Uint32(with.readData()[0]); word != c.word {
			t.Errorf("%s reads back as %#x", c.name, word)
		}
		for _, v := range with.Violations {
			t.Errorf("%s: the router is blamed for doing as it was told: %s", c.name, v.Explanation)
		}
	}
}

func TestRewrittenRouteFreesAWaitingPacket(t *testing.T) {
	o := play(t, twinLinks+`
faults: [{kind: disconnect, link: r1.3 -- r2, at: 50us}]
traffic:
- {from: b, to: c, size: 9, at: 100us}
- {from: a, to: r1, at: 200us, rmap: write, memory_address: 0x1110, data: "00000010"}`, "34: 3", "0").mustPass()
	if f := o.Traffic[0]; f.Received != 1 || f.Latency.Max < 100_000 {
		t.Errorf("%+v", f)
	}
}

func TestInitiatorsThatLookAlikeEachGetTheirReply(t *testing.T) {
	o := play(t, `
network:
  routers: [r1, r2]
  nodes: [{name: a, address: 50}, {name: b, address: 50}, target]
  links: [a -- r1, b -- r2, target -- r1, target -- r2]
traffic: [{from: [a, b], to: target, rmap: read, size: 4, at: 100us}]`).mustPass()
	if a, b := o.Traffic[0].RMAP, o.Traffic[1].RMAP; a.Replies != 1 || b.Replies != 1 {
		t.Errorf("%+v and %+v", a, b)
	}
}

func TestResetOrChangeUndoesAWrite(t *testing.T) {
	for _, undo := range []string{
		"faults: [{kind: reset, device: r0, at: 150us}]",
		"faults: [{kind: reset, device: r0, at: 150us, for: 10us}]",
		"changes: [{device: r0, at: 150us, set: {fifo_depth: 8}}]",
	} {
		// The write lets interrupt 5 out to n2 for a while; n1 always hears it.
		o := playTraced(t, configured+"interrupts: [{id: 5, mode: unack, source: n0, handler: [n1, n2], at: [120us, 400us]}]\n%s\ntraffic:\n%s",
			"ports: {3: {send_interrupts: false}}", undo,
			poke(0x468, 1<<5)+poke(0x0C, 90_000)+poke(0x1110, 0)+peek("300us", 0x0C)+peek("310us", 0x1110)).mustPass()
		if got := o.readData(); len(o.at("n2", spw.InterruptDelivered)) != 1 || got[0][3] != 0 || got[1][3] != 1<<3 {
			t.Errorf("%s: n2 hears %+v, and the registers are % x", undo, o.at("n2", spw.InterruptDelivered), got)
		}
	}
}
