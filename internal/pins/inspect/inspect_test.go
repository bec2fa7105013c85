package inspect

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/pcapgo"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/pcap"
	"github.com/spwemu/spwemu/internal/output/trace"
	"github.com/spwemu/spwemu/internal/pins/capture"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

const busyLink = `
duration: 600us
network:
  nodes: [a, {name: b, rmap: {}}]
  links: [{between: a -- b, %s}]
traffic:
  - {from: a, to: b, size: 90, every: 150us, start: 60us}
  - {from: b, to: a, size: 70, every: 110us, start: 60us}
  - {from: a, to: b, rmap: write, size: 8, every: 200us, start: 70us}
time_codes: {master: a, every: 100us}
%s`

var bothWires = []Signals{{"a.port1_to_b.data", "a.port1_to_b.strobe"}, {"b.port1_to_a.data", "b.port1_to_a.strobe"}}

// emulate gives a run's waveform from a time on, and its own list of packets.
func emulate(t *testing.T, link, more string, from spw.Time) (vcd []byte, packets [2][]string) {
	t.Helper()
	sc := nettest.Load(t, busyLink, link, more)
	window, err := trace.NewWindow(sc, nil, from, spw.Never)
	if err != nil {
		t.Fatal(err)
	}
	var wave, file bytes.Buffer
	dump, recorder := trace.NewVCD(sc, window, &wave), pcap.NewRecorder(sc, &file)
	r, err := run.Run(t.Context(), sc, run.Options{Trace: true, Observers: []spw.Observer{dump, recorder}})
	if err != nil {
		t.Fatal(err)
	}
	dump.Finish(spw.FromNanoseconds(r.Emulated) + 10*spw.Microsecond)
	if err := recorder.Finish(); err != nil {
		t.Fatal(err)
	}
	return wave.Bytes(), packetsOf(t, &file)
}

func packetsOf(t *testing.T, file io.Reader) (packets [2][]string) {
	t.Helper()
	r, err := pcapgo.NewNgReader(file, pcapgo.DefaultNgReaderOptions)
	for err == nil {
		data, info, marks, readErr := r.ReadPacketDataWithOptions()
		if err = readErr; err == nil {
			packets[info.InterfaceIndex] = append(packets[info.InterfaceIndex], fmt.Sprintf("%d %x %v", info.Timestamp.UnixNano(), data, marks.Comments))
		}
	}
	if err != io.EOF { //nolint:errorlint // a wrapped one is a file cut short
		t.Fatal(err)
	}
	return packets
}

func inspectBytes(t *testing.T, text []byte, wires []Signals) (*Result, [2][]string) {
	t.Helper()
	var file bytes.Buffer
	r, err := Inspect(t.Context(), bytes.NewReader(text), Options{Wires: wires, Pcap: &file})
	if err != nil {
		t.Fatal(err)
	}
	return r, packetsOf(t, &file)
}

func TestOwnWaveformsPassAndGiveTheirPacketsBack(t *testing.T) {
	for link, rate := range map[string]spw.Rate{
		"rate: 2Mbit/s": 2 * spw.Mbps, "rate: 10Mbit/s, delay: 2us": 10 * spw.Mbps, "rate: 33Mbit/s": 33 * spw.Mbps, "rate: 100Mbit/s, delay: 300ns": 100 * spw.Mbps,
	} {
		vcd, sent := emulate(t, link, "", 0)
		r, got := inspectBytes(t, vcd, bothWires)
		if r.Verdict != result.Pass || len(r.Warnings) > 0 || r.Wires[0].Rate != rate || r.Wires[0].Codes == 0 {
			t.Errorf("%s: %+v", link, r)
		}
		if commands := r.Wires[0].RMAP.Commands; commands == 0 || r.Wires[1].RMAP != (RMAP{Replies: commands}) {
			t.Errorf("%s: %+v", link, r.Wires)
		}
		for w := range got {
			if len(sent[w]) < 2 || !slices.Equal(got[w], sent[w]) {
				t.Errorf("%s, wire %d:\n got %v\nsent %v", link, w, got[w], sent[w])
			}
		}
	}
}

func TestAWaveformMayBeginAnywhere(t *testing.T) {
	for from := 19 * spw.Microsecond; from < 160*spw.Microsecond; from += from / 9 {
		vcd, sent := emulate(t, "rate: 12Mbit/s", "", from)
		r, got := inspectBytes(t, vcd, bothWires)
		if r.Verdict != result.Pass {
			t.Errorf("from %s: %+v", from, r)
		}
		for w := range got { // the first may have lost its head
			if n := len(got[w]) - 1; n < 2 || !slices.Equal(got[w][1:], sent[w][len(sent[w])-n:]) {
				t.Errorf("from %s, wire %d:\n got %v\nsent %v", from, w, got[w], sent[w])
			}
		}
	}
}

func TestACutLinkIsOneDisconnect(t *testing.T) {
	vcd, sent := emulate(t, "rate: 20Mbit/s", "faults: [{kind: disconnect, link: a -- b, at: 230us, for: 70us}]", 0)
	r, got := inspectBytes(t, vcd, bothWires)
	if len(r.Violations) != 1 || r.Violations[0].Rule != monitor.Disconnect || r.Violations[0].At < 230_000 || r.Violations[0].At > 231_000 {
		t.Errorf("%+v", r.Violations)
	}
	if r.Wires[0].Cut != 1 || len(got[0]) != len(sent[0]) || got[0][len(got[0])-1] != sent[0][len(sent[0])-1] {
		t.Errorf("%+v\n got %v\nsent %v", r.Wires[0], got[0], sent[0])
	}
}

// sampled is a waveform as an analyser would save it, a row for each change.
func sampled(t *testing.T, vcd []byte, period spw.Time) []byte {
	t.Helper()
	rows := []string{"Time [s],d1,s1,d2,s2"}
	last := spw.Never
	o := capture.Options{Signals: []string{bothWires[0].Data, bothWires[0].Strobe, bothWires[1].Data, bothWires[1].Strobe}}
	_, err := capture.Read(bytes.NewReader(vcd), o, func(s capture.Sample) {
		at := (s.At + period - 1) / period * period
		if at == last {
			rows = rows[:len(rows)-1]
		}
		last, rows = at, append(rows, fmt.Sprintf("%.9f,%d,%d,%d,%d", (at-50*spw.Microsecond).Seconds(), s.Levels[0], s.Levels[1], s.Levels[2], s.Levels[3]))
	})
	if err != nil {
		t.Fatal(err)
	}
	return []byte(strings.Join(rows, "\n"))
}

func TestAnAnalysersSamplingIsAllowedFor(t *testing.T) {
	vcd, sent := emulate(t, "rate: 20Mbit/s", "", 0)
	wires := []Signals{{"d1", "s1"}, {"d2", "s2"}}
	if r, got := inspectBytes(t, sampled(t, vcd, 41667), wires); r.Verdict != result.Pass || r.Wires[0].Rate != 20*spw.Mbps || len(got[0]) != len(sent[0]) {
		t.Errorf("at 24 MHz: %+v", r)
	}
	r, _ := inspectBytes(t, sampled(t, vcd, 62500), wires)
	if r.Verdict != result.Fail || r.Counts[monitor.SimultaneousEdges] < 5*mostKept || len(r.Violations) > len(r.Counts)*mostKept {
		t.Errorf("at 16 MHz: %s, %v, of which %d are kept", r.Verdict, r.Counts, len(r.Violations))
	}
}

func TestSwappedSignalsDoNotPass(t *testing.T) {
	for _, from := range []spw.Time{0, 30 * spw.Microsecond, 590 * spw.Microsecond} {
		vcd, _ := emulate(t, "rate: 50Mbit/s", "", from)
		r, _ := inspectBytes(t, vcd, []Signals{{bothWires[0].Strobe, bothWires[0].Data}})
		var summary strings.Builder
		if r.Print(&summary); r.Verdict == result.Pass || !strings.Contains(summary.String(), "swapped") {
			t.Errorf("from %s:\n%s", from, &summary)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestAStopLeavesTheVerdictOpen(t *testing.T) {
	vcd, _ := emulate(t, "rate: 20Mbit/s", "", 0)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	halfway := readerFunc(func([]byte) (int, error) { stop(); return 0, nil })
	r, err := Inspect(ctx, io.MultiReader(bytes.NewReader(vcd[:len(vcd)/2]), halfway), Options{Wires: bothWires})
	if err != nil || r.Verdict != result.Inconclusive || r.Wires[0].Packets == 0 {
		t.Errorf("%+v, %v", r, err)
	}
}
