package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// eventful has something for each table of a run's page.
const eventful = `
name: eventful
duration: 3ms
network:
  routers: [r1, r2]
  nodes:
    - {name: camera, queue: 2KiB}
    - obc
    - {name: memory, rmap: {}}
    - heater
    - {name: spare, power: off}
  links: [camera -- r1, obc -- r1, r1 -- r2, memory -- r2, heater -- r2, spare -- r2]
interrupts: [{id: 3, source: camera, handler: obc, every: 300us}, {id: 1, source: heater, handler: obc, every: 700us}]
traffic:
  - {name: science, from: camera, to: obc, size: 1KiB, every: 80us}
  - {name: status, from: obc, to: memory, rmap: read, size: 16, every: 400us, timeout: 150us, retries: 1}
faults:
  - {kind: hang, device: memory, at: 1ms, for: 600us}
  - {kind: fail, device: heater, at: 2ms}
changes: [{device: spare, set: {power: on}, when: {link: heater -- r2, down_for: 100us}}]
expect:
  traffic: [{flow: science, max_latency: 1ms, max_lost: 0}, {flow: status, max_failed: 5}]
`

// A column is the path of a figure in a row of JSON, and how a page writes it.
type column struct {
	path  string
	write func(float64) string
}

func counted(path string) column {
	return column{path, func(n float64) string { return grouped(int64(n)) }}
}
func timed(path string) column { return column{path, rough} }
func named(path string) column { return column{path: path} }
func inMbps(path string) column {
	return column{path, func(n float64) string { return fmt.Sprintf("%.2f", n/1e6) }}
}
func share(path string) column {
	return column{path, func(n float64) string { return fmt.Sprintf("%.1f%%", 100*n) }}
}

func (c column) of(row any) string {
	for key := range strings.SplitSeq(c.path, ".") {
		if i, err := strconv.Atoi(key); err == nil {
			row = row.([]any)[i]
		} else {
			row = row.(map[string]any)[key]
		}
	}
	if c.write == nil {
		return row.(string)
	}
	return c.write(row.(float64))
}

// rowsOf is one list of a value's JSON.
func rowsOf(t *testing.T, value any, key string) []any {
	t.Helper()
	var decoded map[string]any
	if encoded, err := json.Marshal(value); err != nil || json.Unmarshal(encoded, &decoded) != nil {
		t.Fatal(err)
	}
	return decoded[key].([]any)
}

// equalsJSON holds a table to a list: row for row, and column by heading. A name may be followed by more words.
func (b *tab) equalsJSON(t *testing.T, table string, rows []any, columns map[string]column) {
	t.Helper()
	shown := browser.Ask[[]map[string]string](t, b.Tab, `const [head, ...rows] = document.querySelector(%q + " table").rows;
		rows.map(row => Object.fromEntries([...row.cells].map((cell, i) => [head.cells[i].textContent.trim(), cell.textContent.trim()])))`, table)
	if len(shown) != len(rows) || len(rows) == 0 {
		t.Fatalf("%s has %d rows, and the JSON %d", table, len(shown), len(rows))
	}
	for i, row := range rows {
		for heading, c := range columns {
			if got, want := shown[i][heading], c.of(row); got != want && (c.write != nil || !strings.HasPrefix(got, want+" ") && !strings.HasPrefix(got, want+":")) {
				t.Errorf("%s, row %d: %s is %q, and %s is %q", table, i, heading, got, c.path, want)
			}
		}
	}
}

var linkColumns = map[string]column{"Link": named("link"), "Load →": share("load.0"), "Load ←": share("load.1")}

func TestARunsTablesEqualItsJSON(t *testing.T) {
	b, sc := theTab(t), nettest.Load(t, eventful)
	res := b.openRun(t, sc)
	if res.Traffic[0].Dropped == 0 || res.Traffic[1].RMAP.Retried == 0 || res.Reactions[0].Made == nil {
		t.Fatalf("too little happened: %+v", res)
	}
	b.equalsJSON(t, "#interrupts", rowsOf(t, res, "interrupts"), map[string]column{
		"Id": counted("id"), "Raised": counted("raised"), "Refused": counted("refused"), "Delivered": counted("delivered"), "Acked": counted("acknowledged"),
		"Timed out": counted("timed_out"), "Lost": counted("lost"),
		"Min": timed("latency_ns.min"), "Mean": timed("latency_ns.mean"), "99%": timed("latency_ns.p99"), "Max": timed("latency_ns.max"),
	})
	b.equalsJSON(t, "#traffic", rowsOf(t, res, "traffic"), map[string]column{
		"Flow": named("name"), "Due": counted("due"), "Dropped": counted("dropped"), "Unsent": counted("unsent"), "Sent": counted("sent"),
		"Received": counted("received"), "Errored": counted("errored"), "Lost": counted("lost"), "Mbit/s": inMbps("delivered_bps"),
		"Min": timed("end_to_end_ns.min"), "Mean": timed("end_to_end_ns.mean"), "99%": timed("end_to_end_ns.p99"), "Max": timed("end_to_end_ns.max"),
	})
	b.equalsJSON(t, "#rmap", rowsOf(t, res, "traffic")[1:], map[string]column{
		"Flow": named("name"), "Replies": counted("rmap.replies"), "Replies lost": counted("rmap.replies_lost"), "Timed out": counted("rmap.timed_out"),
		"Late replies": counted("rmap.late_replies"), "Retried": counted("rmap.retried"), "Failed": counted("rmap.failed"),
		"Mean round trip": timed("rmap.round_trip_ns.mean"), "Max": timed("rmap.round_trip_ns.max"),
	})
	b.equalsJSON(t, "#routers", rowsOf(t, res, "routers"), map[string]column{
		"Router": named("router"), "Packets": counted("packets"), "Bytes": counted("bytes"), "Mbit/s": inMbps("throughput_bps"),
	})
	b.equalsJSON(t, "#faults", rowsOf(t, res, "faults"), map[string]column{"Kind": named("kind"), "On": named("where"), "Fired": counted("fired")})
	b.equalsJSON(t, "#reactions", rowsOf(t, res, "reactions"), map[string]column{"Of": named("device"), "To": named("when"), "Made at": timed("made_ns")})
	b.equalsJSON(t, "#links", rowsOf(t, res, "links"), linkColumns)
	b.equalsJSON(t, "#requirements", rowsOf(t, res, "requirements"), map[string]column{"On": named("on"), "Bound": named("bound"), "Verdict": named("verdict")})
	b.Expect(t, "#requirements [data-heading=Margin]", rough(*res.Requirements[0].Margin), fmt.Sprint(-res.Traffic[0].Dropped), fmt.Sprint(5-res.Traffic[1].RMAP.Failed))
	b.Mentions(t, "#interrupts table", "camera -> obc", "heater -> obc")
	b.Expect(t, `#faults [data-heading="First struck"]`, "1000.00 us", "2000.00 us")
	b.stepsSelectTheirRows(t, sc, res)

	b.goTo(t, "memory")
	b.Expect(t, ".device.fault", "memory")
	b.Expect(t, ".device.off", "spare")
	b.Set(t, "#slider", "e.max")
	b.Expect(t, ".device.fault", "heater")
	b.Expect(t, ".netview .off")
}

func TestAColdSideLooksOffAndIsNoTrouble(t *testing.T) {
	b, sc := theTab(t), builtin(t, "plato")
	sc.Duration = 300 * spw.Microsecond
	res := b.openRun(t, sc)
	b.equalsJSON(t, "#links", rowsOf(t, res, "links"), linkColumns)
	cold := len(slices.DeleteFunc(slices.Clone(res.Links), func(l result.Link) bool { return l.State == "Run" }))
	b.Set(t, "#slider", "e.max")
	b.Expect(t, "#links td.doubt:not(:empty), .link.down")
	b.Mentions(t, "#links", fmt.Sprintf("; %d stayed down as configured.", cold))
	if off := len(b.Texts(t, ".link.off")); off != cold || cold == 0 {
		t.Errorf("%d links look off, and %d are", off, cold)
	}
}

func TestAnAnalysisEqualsItsJSON(t *testing.T) {
	b, sc := theTab(t), nettest.Load(t, "%s", strings.Replace(eventful, "every: 80us", "every: 800us", 1))
	found := analysis.Analyze(sc)
	b.openPage(t, func(w io.Writer) error { return Analysis(w, sc, found, Source{}) })
	b.equalsJSON(t, "#flows", rowsOf(t, found, "flows"), map[string]column{"Flow": named("name")})
	for i, bound := range b.Texts(t, "#flows [data-heading=Bound]") {
		f := found.Flows[i]
		if shown, err := units.ParseTime(strings.TrimSpace(bound)); (err != nil) != (f.LatencyBound == nil) || err == nil && (shown.Nanoseconds() < *f.LatencyBound || shown.Nanoseconds() > 1.02**f.LatencyBound) {
			t.Errorf("%s is shown for %+v", bound, f)
		}
		b.Mentions(t, "#flows", f.Why)
	}
	loaded := slices.DeleteFunc(rowsOf(t, found, "wires"), func(w any) bool { return w.(map[string]any)["offered_load"] == 0.0 })
	b.equalsJSON(t, "#wires", loaded, map[string]column{"Wire": named("wire"), "Offered": share("offered_load")})
	b.equalsJSON(t, "#margins", rowsOf(t, found, "margins"), map[string]column{"Time": named("time"), "Value": timed("value_ns")})
	var findings []string
	for _, f := range found.Findings {
		findings = append(findings, fmt.Sprint(f.Severity, " ", f.Check, " ", f.Explanation))
	}
	b.Expect(t, "#findings button", findings...)
}

func TestATableThatIsCutKeepsTheWorstInOrder(t *testing.T) {
	got := worstOf([]int{5, 1, 9, 2, 7}, 3, func(n *int) float64 { return float64(*n) })
	if !slices.Equal(got.Rows, []int{5, 9, 7}) || got.More != 2 {
		t.Errorf("got %v", got)
	}
}
