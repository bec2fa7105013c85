package report_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/output/trace"
	"github.com/spwemu/spwemu/internal/pins/conform"
	"github.com/spwemu/spwemu/internal/pins/inspect"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func checkedCore() *conform.Result {
	return &conform.Result{Verdict: result.Fail, Ports: 1, Rate: 10 * spw.Mbps, Simulated: 3e6, Checks: []conform.Check{
		{Name: "reset_time", Clause: "5.5.7.1c, 5.5.7.2c", Verdict: result.Pass, Measured: "6.23 to 6.97us", Explanation: "it stays in ErrorReset for 5.82 to 7.22us"},
		{Name: "cut_packet_race", Clause: "5.5.8.4a.1", Verdict: result.Fail, Measured: "[22 23 EOP] sent as a packet",
			Explanation: "the core had [11 11 11 EOP] and [21 22 23 EOP] to send when a parity error came; after the restart it sent [22 23 EOP] as a packet"},
		{Name: "credit_limit", Clause: "5.5.4n", Verdict: result.Inconclusive, Explanation: "the simulator said <script>absent()</script>"},
		{Name: "simultaneous_interrupts", Clause: "5.6.5.5", Verdict: conform.Skipped},
	}}
}

func TestACoresChecksEqualTheirJSON(t *testing.T) {
	b, r := report.TheTab(t), checkedCore()
	b.OpenPage(t, func(w io.Writer) error { return r.Report(w, report.Source{}) })
	b.Mentions(t, "header", "fail", "1 of 4 checks passed, 1 failed")
	b.EqualsJSON(t, "#checks", report.RowsOf(t, r, "checks"), map[string]report.Column{
		"Check": report.Named("name"), "Clause": report.Named("clause"), "Verdict": report.Named("verdict"),
		"Measured": report.Named("measured"), "Explanation": report.Named("explanation"),
	})
}

// inspected is the waveform of a link that noise strikes, judged as a capture.
func inspected(t *testing.T) *inspect.Result {
	t.Helper()
	sc := nettest.Load(t, `
duration: 400us
network: {nodes: [a, {name: b, rmap: {}}], links: [a -- b]}
traffic: [{from: a, to: b, size: 40, every: 90us, start: 60us}, {from: a, to: b, rmap: read, size: 8, every: 200us, start: 70us}]
faults: [{kind: bit_flip, link: a -> b, at: 152us, bits: [0]}]`)
	window, err := trace.NewWindow(sc, nil, 0, spw.Never)
	if err != nil {
		t.Fatal(err)
	}
	var wave bytes.Buffer
	dump := trace.NewVCD(sc, window, &wave)
	res, err := run.Run(t.Context(), sc, run.Options{Trace: true, Observers: []spw.Observer{dump}})
	if err != nil {
		t.Fatal(err)
	}
	dump.Finish(spw.FromNanoseconds(res.Emulated))
	r, err := inspect.Inspect(t.Context(), &wave, inspect.Options{Name: "<b>.vcd", Wires: []inspect.Signals{
		{Data: "a.port1_to_b.data", Strobe: "a.port1_to_b.strobe"}, {Data: "b.port1_to_a.data", Strobe: "b.port1_to_a.strobe"},
	}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestACaptureEqualsItsJSON(t *testing.T) {
	b, r := report.TheTab(t), inspected(t)
	b.OpenPage(t, func(w io.Writer) error { return r.Report(w, report.Source{}) })
	b.Mentions(t, "h1", "fail <b>.vcd")
	counted, named := report.Counted, report.Named
	b.EqualsJSON(t, "#wires", report.RowsOf(t, r, "wires"), map[string]report.Column{
		"Data": named("data"), "Strobe": named("strobe"), "Starts": counted("starts"), "FCTs": counted("fcts"), "Codes": counted("codes"),
		"Packets": counted("packets"), "Bytes": counted("bytes"), "EEPs": counted("eeps"), "Cut": counted("cut"),
		"RMAP commands": counted("rmap.commands"), "RMAP replies": counted("rmap.replies"),
	})
	b.EqualsJSON(t, "#violations", report.RowsOf(t, r, "violations"), map[string]report.Column{
		"Wire": counted("wire"), "Rule": named("rule"), "What happened": named("explanation"),
	})
	b.Mentions(t, "#packets", "RMAP read reply")
	if listed := len(b.Texts(t, "#packets td.words")); int64(listed) != r.Wires[0].Packets+r.Wires[1].Packets {
		t.Errorf("%d packets are listed of %+v", listed, r.Wires)
	}
}
