package live

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

const direct = "network: {rate: %s, nodes: [{name: a, attach: 0}, {name: b, attach: 0}], links: [a -- b]}"

// transfer moves packets of 100 kB from a to b, and gives the cargo's rate in
// Mbit/s by the wall clock.
func transfer(a, b client, packets int) float64 {
	const size = 100_000
	data, began, sent := packetTo(33, size), time.Now(), make(chan struct{})
	go func() {
		defer close(sent)
		for range packets {
			a.send(ssdtp.EOP, data...)
		}
	}()
	for range packets {
		b.expect(ssdtp.EOP, data...)
	}
	<-sent
	return 8e-6 * size * float64(packets) / time.Since(began).Seconds()
}

// The rate is held to the emulated clock. BenchmarkRealTime measures the wall clock's.
func TestTwoClientsMoveDataIntactAtTheLinksRate(t *testing.T) {
	s := serve(t, Options{Paused: true}, pair, "10Mbit/s")
	a, b := s.dial(0), s.dial(1)
	data := packetTo(33, 100_000)
	a.send(ssdtp.EOP, data...)
	a.send(ssdtp.EOP, data...)
	before := s.step(10 * spw.Millisecond).Nodes[1].BytesReceived
	// Ten bits carry a byte, so 150 ms carry 150,000, less the time of an EOP and a header.
	if moved := s.step(150 * spw.Millisecond).Nodes[1].BytesReceived - before; moved > 150_000 || moved < 149_990 {
		t.Errorf("%d bytes came in 150 ms", moved)
	}
	s.step(50 * spw.Millisecond)
	b.expect(ssdtp.EOP, data...)
	b.expect(ssdtp.EOP, data...)
	s.mustPassAndReplay()
}

func TestAPathTooFastForRealTimeLosesNothingAndReportsItsLag(t *testing.T) {
	s := serve(t, Options{}, direct, "1Gbit/s")
	a, b := s.join(0), s.join(1)
	data := packetTo(33, 100_000)
	a.send(ssdtp.Part, data[:50_000]...)
	// However fast the machine is, this makes it too slow.
	must(s.do(t.Context(), func() error { time.Sleep(2 * noticeableLag); return nil }))
	a.send(ssdtp.EOP, data[50_000:]...)
	b.expect(ssdtp.EOP, data...)
	s.awaitLog("behind the wall clock")
	if r := s.stop(); time.Duration(r.Lag) <= noticeableLag || !strings.Contains(strings.Join(r.Warnings, ""), "lagged the wall clock") {
		t.Errorf("lag %d, warnings %q", r.Lag, r.Warnings)
	}
}

// flood sends packets from a to b, which does not read, until b's node is held.
func flood(s *served, a client, data []byte, packets int) {
	go func() { _, _ = a.Write(bytes.Repeat(ssdtp.Append(nil, ssdtp.EOP, data), packets)) }() // b sees any failure
	s.await("the node to be held", func() bool { return s.look().Nodes[1].Held })
}

func TestAClientThatDoesNotReadHoldsBackCredit(t *testing.T) {
	s := serve(t, inline, direct, "1Gbit/s")
	a, b := s.join(0), s.join(1)
	_ = b.SetReadBuffer(64 << 10)
	const packets = 20
	data := packetTo(33, 100_000)
	flood(s, a, data, packets)
	s.await("the packets to stand still for 5 ms", func() bool {
		before := s.look()
		s.await("5 ms", func() bool { return s.look().Emulated > before.Emulated+5e6 })
		return before.Nodes[1].Held && s.look().Nodes[1] == before.Nodes[1]
	})
	if n := s.look().Nodes[1]; n.PacketsReceived == packets {
		t.Errorf("nothing was held back: %+v", n)
	}
	for range packets {
		b.expect(ssdtp.EOP, data...)
	}
	s.mustPassAndReplay()
	if blocked := s.stop().Links[0].Blocked[0]; blocked < 4e6 {
		t.Errorf("the sender waited only %v ns for credit", blocked)
	}
}

func TestStuckClientsDoNotKeepTheVerdictOrTheRecording(t *testing.T) {
	s := serve(t, inline, direct, "1Gbit/s")
	a, b := s.join(0), s.join(1)
	_ = b.SetReadBuffer(64 << 10)
	must(b.Write([]byte{0, 0, 0})) // and no more of the frame
	flood(s, a, packetTo(33, 100_000), 40)
	s.mustPassAndReplay()
}

func TestARecordingEndsAtTheLimitOfAScenario(t *testing.T) {
	var log bytes.Buffer
	r := must(newRecording(must(scenarios.Parse("", []byte("network: {nodes: {name: a, attach: 0}}"))), zerolog.New(&log)))
	piece := packetTo(33, 16<<10)
	for i := range spw.Time(1000) {
		r.addInput("a", config.Input{At: i + 1, Data: piece, Marker: spw.EOP}, i+1)
	}
	r.endAt(spw.Second)
	text := r.doc.Marshal()
	if spare := scenarios.MaxFile - len(text); spare < 0 || spare > 2*len(piece) || strings.Count(log.String(), "limit of 16 MiB") != 1 {
		t.Fatalf("%d bytes to spare, and the log is %s", spare, &log)
	}
	if kept := len(r.doc.Inputs); *r.doc.Duration != spw.Time(kept+1) {
		t.Errorf("%d inputs are kept, and the duration is %s", kept, r.doc.Duration)
	}
	if nettest.Thorough() {
		if sc := must(must(scenarios.Parse("", text)).Resolve()); len(sc.Warnings) > 0 {
			t.Error(sc.Warnings)
		}
	}
}

// BenchmarkRealTime gives the rate of cargo between two clients, by the wall
// clock, when the links are too fast to be the limit.
func BenchmarkRealTime(b *testing.B) {
	for _, engine := range []actors.Kind{actors.Actors, actors.Inline} {
		for i, network := range []string{direct, pair} {
			b.Run(string(engine)+"/"+[]string{"one link", "three links"}[i], func(b *testing.B) {
				s := serve(b, Options{Engine: engine}, network, "1Gbit/s")
				from, to := s.join(0), s.join(1)
				var rates []float64
				for b.Loop() {
					rates = append(rates, transfer(from, to, 10))
				}
				b.ReportMetric(slices.Max(rates), "Mbit/s")
			})
		}
	}
}
