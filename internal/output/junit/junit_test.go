package junit

import (
	"bytes"
	"encoding/xml"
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
