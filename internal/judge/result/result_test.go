package result_test

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
)

func judged(ctx context.Context, t *testing.T, scenario string) *result.Result {
	t.Helper()
	r, err := run.Run(ctx, nettest.Load(t, "%s", scenario), run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// TestSummary prints the summary of a scenario, less its blank lines.
func TestSummary(t *testing.T) {
	datadriven.RunTest(t, "testdata/summary.txt", func(t *testing.T, d *datadriven.TestData) string {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if d.HasArg("stopped") {
			cancel()
		}
		r := judged(ctx, t, d.Input)
		r.Wall, r.Digest, r.Emulated = 0, "-", min(r.Emulated, 1e6) // however long it took to settle
		var out, kept strings.Builder
		r.Print(&out)
		for line := range strings.Lines(out.String()) {
			// The automatic times and the stories have tests of their own.
			if line != "\n" && !strings.HasPrefix(line, "timing:") && !strings.Contains(line, " us  ") {
				kept.WriteString(line)
			}
		}
		return kept.String()
	})
}

// Fields may be added, but none of these may go.
func TestJSONKeepsItsFields(t *testing.T) {
	text, err := json.Marshal(judged(t.Context(), t, `
network: {nodes: [a, b], links: [a -- b]}
interrupts: [{id: 1, source: a, handler: b, at: 100us}]
traffic: [{from: a, to: b, size: 8, at: 100us}]
faults: [{kind: babble, device: a, id: 1, at: 500us}]`))
	if err != nil {
		t.Fatal(err)
	}
	var root any
	if err := json.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	for path, fields := range map[string]string{
		"":                      "format scenario seed engine verdict digest emulated_ns wall_ns lag_ns events warnings",
		"timing":                "handler_delay_ns source_gap_ns router_timeout_ns node_timeout_ns isr_change_ns",
		"interrupts":            "id raised refused sent delivered acknowledged timed_out lost merged redundant",
		"interrupts latency_ns": "min mean p99 max",
		"traffic":               "from to sent received errored lost bytes throughput_bps",
		"traffic latency_ns":    "min mean p99 max",
		"links":                 "link state restarts refused_codes load blocked_ns",
		"links errors":          "disconnect parity escape credit sequence",
		"faults":                "kind where fired",
		"violations":            "rule at_ns device id explanation count",
	} {
		object := root.(map[string]any)
		for key := range strings.FieldsSeq(path) {
			inner := object[key]
			if list, ok := inner.([]any); ok && len(list) > 0 {
				inner = list[0]
			}
			object, _ = inner.(map[string]any)
		}
		for field := range strings.FieldsSeq(fields) {
			if object[field] == nil {
				t.Errorf("%q has no %s", path, field)
			}
		}
	}
}

func TestEmptyListsAreNotNull(t *testing.T) {
	text, err := json.Marshal(judged(t.Context(), t, "network: {nodes: [a, b], links: [a -- b]}"))
	if err != nil || strings.Contains(string(text), "null") {
		t.Errorf("got %s, %v", text, err)
	}
}
