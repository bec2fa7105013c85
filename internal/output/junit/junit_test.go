package junit

import (
	"bytes"
	"encoding/xml"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
)

const network = `
name: "]]> <suite> \x01"
duration: 200us
network:
  routers: ["<script>", 'a"b&c']
  nodes: ["]]>", カメラ]
  links: ["]]> -- <script>", '<script> -- a"b&c', 'a"b&c -- カメラ']
interrupts: [{id: 3, source: カメラ, handler: "]]>", at: 100us}]
%s
`

func TestOnlyWhatDeniesAPassFails(t *testing.T) {
	const late = "interrupts: [{id: 3, max_latency: 1ns}]"
	for more, want := range map[string][]string{
		"":                       nil,
		"expect: {" + late + "}": {"failure late"},
		"expect: {violations: [late], " + late + "}":      nil,
		"expect: {violations: [echo], " + late + "}":      {"failure echo"},
		"faults: [{kind: stall, device: カメラ, at: 300us}]": {"error conclusive"},
	} {
		sc := nettest.Load(t, network, more)
		r, err := run.Run(t.Context(), sc, run.Options{})
		var out bytes.Buffer
		if err == nil {
			err = OfRun(sc, r, "spwemu run 'a&b'").Write(&out)
		}
		var doc document
		if err == nil {
			err = xml.Unmarshal(out.Bytes(), &doc)
		}
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, c := range doc.Suite.Cases {
			if c.Failure != nil {
				got = append(got, "failure "+c.Name)
			} else if c.Error != nil {
				got = append(got, "error "+c.Name)
			}
			if c.Name == "late" && c.Failure != nil && !strings.Contains(c.Failure.Details, `カメラ > a"b&c > <script> > ]]>`) {
				t.Errorf("the story is\n%s", c.Failure.Details)
			}
		}
		if !slices.Equal(got, want) || doc.Failures+doc.Errors != len(want) || doc.Suite.Tests != len(doc.Suite.Cases) || doc.Suite.Name != `]]> <suite> \x01` {
			t.Errorf("with %q: %q, want %q\n%s", more, got, want, &out)
		}
	}
}

// Four packets of 125 bytes in 4 ms are 1 Mbit/s.
func TestEachBoundOnEachFlowIsACase(t *testing.T) {
	const text = `duration: 5ms
network: {nodes: [a, b], links: [a -- b]}
traffic:
  - {name: f, from: [a, b], to: [a, b], size: 125, start: 1ms, every: 1ms}
  - {name: idle, from: b, to: a, size: 1, at: 9ms}
expect: {%s traffic: [{flow: f, max_lost: 0}, {flow: f, from: b, min_throughput: 2Mbit/s}, {flow: idle, max_lost: 0}]}`
	for violations, missed := range map[string]Outcome{"": Failed, "violations: [late],": Passed} {
		sc := nettest.Load(t, text, violations)
		r, err := run.Run(t.Context(), sc, run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]Outcome{}
		for _, c := range OfRun(sc, r, "").Cases {
			if strings.Contains(c.Name, " of ") {
				got[c.Name] = c.Outcome
			}
			if c.Name == "min_throughput of f (b -> a)" && c.Outcome == Failed &&
				(c.Message != "measured 1 Mbit/s, against a limit of 2 Mbit/s" || !strings.Contains(c.Details, "offers too little")) {
				t.Errorf("the miss is told as %+v", c)
			}
		}
		want := map[string]Outcome{
			"max_lost of f (a -> b)": Passed, "max_lost of f (b -> a)": Passed, "min_throughput of f (b -> a)": missed, "max_lost of idle (b -> a)": Errored,
		}
		if !maps.Equal(got, want) {
			t.Errorf("with %q: %v, want %v", violations, got, want)
		}
	}
}
