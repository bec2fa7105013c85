package live

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// pair is two clients, at addresses 32 and 33, and a memory at 34.
const pair = `
network:
  rate: %s
  routers: [r1, r2]
  nodes: [{name: a, attach: 0}, {name: b, attach: 0}, memory]
  links: [a -- r1, r1 -- r2, r2 -- b, r2 -- memory]
interrupts:
  - {id: 3, source: a, handler: memory}
  - {id: 4, source: a, handler: b, timing: {router_timeout: 5min, node_timeout: 6min}}
`

var inline = Options{Engine: actors.Inline}

// withCRC appends RMAP's CRC, worked out a bit at a time.
func withCRC(data ...byte) []byte {
	var crc byte
	for _, b := range data {
		crc ^= b
		for range 8 {
			crc = crc>>1 ^ 0xE0*(crc&1)
		}
	}
	return append(data, crc)
}

func packetTo(address byte, size int) []byte {
	data := make([]byte, 1+size)
	_, _ = rand.NewChaCha8([32]byte{address}).Read(data) // it never fails
	data[0] = address
	return data
}

func TestAClientUsesRMAPAndAnInterruptThroughTwoRouters(t *testing.T) {
	s := serve(t, Options{}, pair, "100Mbit/s")
	a := s.join(0)
	a.send(ssdtp.EOP, slices.Concat(withCRC(34, 1, 0x6C, 0, 32, 0, 1, 0, 0, 0, 0x10, 0, 0, 0, 4), withCRC(0xCA, 0xFE, 0xF0, 0x0D))...)
	a.expect(ssdtp.EOP, withCRC(32, 1, 0x2C, 0, 34, 0, 1)...)
	// The read goes by path: port 2 of r1, then port 3 of r2.
	a.send(ssdtp.EOP, append([]byte{2, 3}, withCRC(34, 1, 0x4C, 0, 32, 0, 2, 0, 0, 0, 0x10, 0, 0, 0, 4)...)...)
	a.expect(ssdtp.EOP, slices.Concat(withCRC(32, 1, 0x0C, 0, 34, 0, 2, 0, 0, 0, 4), withCRC(0xCA, 0xFE, 0xF0, 0x0D))...)
	a.send(ssdtp.SendNow, 0x83, 0)
	a.expect(ssdtp.Arrived, 0xA3, 0)
	s.mustPassAndReplay()
	if again := replay(t, s.recorded, actors.Actors); again.Digest != s.stop().Digest || again.Interrupts[0].Acknowledged != 1 {
		t.Errorf("the replay on actors differs: %+v", again)
	}
}

func TestCodesAndEEPPassBetweenClients(t *testing.T) {
	s := serve(t, Options{}, pair, "2Mbit/s")
	a, b := s.join(0), s.join(1)
	a.send(ssdtp.SetRate, 9, 0)
	a.send(ssdtp.SendNow, 0x87, 0)
	s.awaitLog("ignored a request to change the rate")
	s.awaitLog("ignored interrupt 7: flags 10 make 0x87 that, and no time-code. For a time-code, send 0x07")
	a.send(ssdtp.SendNow, 0x45, 0)
	s.awaitLog("ignored code 0x45: its flags, 01, are reserved. A time-code has flags 00: send 0x05")

	a.send(ssdtp.SendNow, 0x84, 0)
	b.expect(ssdtp.Arrived, 0x84, 0)
	if in := s.step(20 * spw.Millisecond).Interrupts[1]; in.Delivered != 1 || in.Acknowledged != 0 {
		t.Fatalf("before the client acknowledges: %+v", in)
	}
	must(s.Resume(t.Context()))
	b.send(ssdtp.SendNow, 0xA4, 0)
	a.expect(ssdtp.Arrived, 0xA4, 0)

	var burst []byte // more than a port's queue holds
	for i := range 100 {
		burst = ssdtp.Append(burst, ssdtp.SendNow, []byte{byte(i+1) % 64, 0})
	}
	must(b.Write(burst))
	for i := range 100 {
		a.expect(ssdtp.Arrived, byte(i+1)%64, 0)
	}
	b.send(ssdtp.EEP, 32, 7)
	a.expect(ssdtp.EEP, 32, 7)
	s.mustPassAndReplay()
}

func TestACutUnderAPacketEndsItWithEEP(t *testing.T) {
	for _, link := range []string{"a -- r1", "r1 -- r2", "r2 -- b"} {
		s := serve(t, Options{}, pair, "100Mbit/s")
		a, b := s.join(0), s.join(1)
		a.send(ssdtp.Part, 33, 1, 2)
		s.await("the packet's start", func() bool { return s.look().Nodes[1].BytesReceived == 3 })
		cut := fault("{kind: disconnect, link: %s}", link)
		must(s.Inject(t.Context(), cut, ByAPI))
		b.expect(ssdtp.EEP, 33, 1, 2)
		must(s.Mend(t.Context(), cut))
		s.await("the link to restart", func() bool {
			return !slices.ContainsFunc(s.look().Links, func(l LinkState) bool { return l.State != "Run" })
		})
		a.send(ssdtp.EOP, 33, 3) // the broken packet's tail, which must not pass for a packet
		a.send(ssdtp.EOP, 33, 4)
		b.expect(ssdtp.EOP, 33, 4)
		s.mustPassAndReplay()
	}
}

func TestFramesMayBeSplitAtAnyByteOrJoined(t *testing.T) {
	s := serve(t, inline, pair, "100Mbit/s")
	a, b := s.join(0), s.join(1)
	stream := func(tick byte) []byte {
		frames := ssdtp.Append(nil, ssdtp.Part, []byte{33, 1})
		frames = ssdtp.Append(frames, ssdtp.SendNow, []byte{tick % 64, 0})
		frames = ssdtp.Append(frames, ssdtp.Part, nil)
		frames = ssdtp.Append(frames, ssdtp.EOP, []byte{2})
		return ssdtp.Append(frames, ssdtp.EEP, []byte{33, tick})
	}
	for at := range len(stream(0)) {
		tick := byte(at + 1)
		must(a.Write(stream(tick)[:at]))
		time.Sleep(time.Millisecond)
		must(a.Write(stream(tick)[at:]))
		b.expect(ssdtp.EOP, 33, 1, 2)
		b.expect(ssdtp.EEP, 33, tick)
	}
	s.mustPassAndReplay()
}

func TestABadClientIsLoggedAndTheNextOneWorks(t *testing.T) {
	header := func(h ...byte) []byte { return append(h, make([]byte, 12-len(h))...) }
	begun := ssdtp.Append(nil, ssdtp.Part, []byte{33, 9})
	for _, c := range []struct {
		log    string
		bytes  []byte
		leaves bool
		broken []byte // what the far client gets, before an EEP
	}{
		{log: "bad flag 0x47", bytes: []byte("GET / HTTP/1.1\r\n\r\n")},
		{log: "bad flag 0x31", bytes: slices.Concat(begun, header(0x31)), broken: []byte{33, 9}},
		{log: "the byte after the flag is 0x07", bytes: header(0, 7)},
		{log: "absurd length 4722366482869645213696", bytes: header(0, 0, 1)},
		{log: "absurd length 1073741825", bytes: header(0, 0, 0, 0, 0, 0, 0, 0, 0x40, 0, 0, 1)},
		{log: "the parts of a packet pass the limit", bytes: slices.Concat(begun, header(2, 0, 0, 0, 0, 0, 0, 0, 0x40)), broken: []byte{33, 9}},
		{log: "bad length 0", bytes: header(0x30)},
		{log: "vanished inside a frame", bytes: []byte{0, 0, 0}, leaves: true},
		{log: "vanished inside a packet", bytes: begun, leaves: true, broken: []byte{33, 9}},
		{log: "vanished inside a packet", bytes: append(header(0, 0, 0, 0, 0, 0, 0, 0, 0x40), 33, 8), leaves: true, broken: []byte{33, 8}},
	} {
		t.Run(c.log, func(t *testing.T) {
			s := serve(t, inline, pair, "100Mbit/s")
			bad, b := s.join(0), s.join(1)
			must(bad.Write(c.bytes))
			if !c.leaves {
				bad.expectHangUp()
			}
			_ = bad.Close()
			s.dial(0).send(ssdtp.EOP, 33, 5) // at once: the first may not have been seen to go
			if c.broken != nil {
				b.expect(ssdtp.EEP, c.broken...)
			}
			b.expect(ssdtp.EOP, 33, 5)
			s.awaitLog(c.log)
			s.mustPassAndReplay()
		})
	}
}

func TestASecondClientIsRefused(t *testing.T) {
	s := serve(t, inline, pair, "100Mbit/s")
	a, b := s.join(0), s.join(1)
	s.dial(0).expectHangUp()
	s.awaitLog("refused a second client")
	a.send(ssdtp.EOP, 33, 1)
	b.expect(ssdtp.EOP, 33, 1)
}

func TestAClientThatClosesItsSendingSideGetsItsWholeReply(t *testing.T) {
	s := serve(t, Options{Engine: actors.Inline, Paused: true}, pair, "2Mbit/s")
	a := s.dial(0)
	a.send(ssdtp.EOP, readCommand(34, 32, 600_000)...) // 3 s on the link
	_ = a.CloseWrite()
	if n := s.step(2500 * spw.Millisecond).Nodes[0]; n.Connected || n.BytesReceived == 0 || n.PacketsReceived != 0 {
		t.Fatalf("the reply is not under way: %+v", n)
	}
	s.join(0) // not even its successor cuts it off
	s.step(spw.Second)
	if reply, end := a.packet(); len(reply) != 12+600_000+1 || end != ssdtp.EOP {
		t.Fatalf("%d bytes, and flag %#x", len(reply), end)
	}
	a.expectHangUp()
}

// readCommand reads from address 0, with key 0.
func readCommand(target, initiator byte, size int) []byte {
	return withCRC(target, 1, 0x4C, 0, initiator, 0, 1, 0, 0, 0, 0, 0, byte(size>>16), byte(size>>8), byte(size))
}

func TestAPacketOrReplyWithNoRouteIsLoggedOnce(t *testing.T) {
	s := serve(t, Options{Paused: true}, pair, "100Mbit/s")
	a := s.dial(0)
	for range 2 {
		a.send(ssdtp.EOP, readCommand(34, 0xFE, 4)...)
		a.send(ssdtp.EOP, readCommand(0xFE, 32, 4)...)
	}
	s.step(spw.Millisecond)
	s.stop()
	for _, line := range []string{
		"r2 dropped a reply from memory, having no route for address 254 (0xFE): give node a `address: 254` in the scenario, or set the client's initiator logical address to 32",
		"r1 dropped a packet from a, having no route for address 254 (0xFE): begin the packet with its target's",
	} {
		if strings.Count(s.log.String(), line) != 1 {
			t.Errorf("want %q once in\n%s", line, &s.log)
		}
	}
}

func TestALateClientGetsNoTail(t *testing.T) {
	s := serve(t, inline, pair, "100Mbit/s")
	a := s.join(0)
	a.send(ssdtp.Part, 33, 1)
	s.await("the packet to begin", func() bool { return s.look().Nodes[1].BytesReceived == 2 })
	b := s.join(1)
	a.send(ssdtp.EOP, 2)
	a.send(ssdtp.EOP, 33, 3)
	b.expect(ssdtp.EOP, 33, 3)
	if n := s.look().Nodes[1]; n.PacketsReceived != 2 || n.PacketsDropped != 1 {
		t.Errorf("%+v", n)
	}
}
