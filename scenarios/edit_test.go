package scenarios

import (
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestEditingACloneLeavesTheOriginal(t *testing.T) {
	d, want, _ := load(everything)
	clone := d.Clone()
	*clone.Seed = 7
	clone.Faults[2].Bits[0] = 1
	clone.Faults[2].When.Nth = 9
	clone.Interrupts[0].At[0] = 0
	clone.Network.Routers[0].Routes[41].Ports[0] = 1
	*clone.Network.Routers[0].Ports[1].SendTimeCodes = true
	got, _ := d.Resolve()
	equal(t, "original", got, want)
}

func TestAnEditedDocumentIsCheckedAndKeepsItsLines(t *testing.T) {
	for want, edit := range map[string]func(*Document){
		"test.yaml:6:11: duration: 31d is past the limit": func(d *Document) { d.Duration = new(31 * spw.Day) },
		"test.yaml:63:28: link \"n0 -> r1\": no link":     func(d *Document) { d.Faults = d.Faults[2:]; d.Faults[0].Link.Ends = Ends{"n0", "r1"} },
		"test.yaml: kind: \"99\" is not known":            func(d *Document) { d.Faults = []Fault{{Kind: 99}} },
	} {
		d, _, _ := load(everything)
		edit(d)
		if _, err := d.Resolve(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFaultEntriesResolveToTheirFaults(t *testing.T) {
	hidden := "{network: {nodes: [a, b, a.2], links: [a -- b, a -- b]}, faults: [{kind: disconnect, link: b.2 -> a}]}"
	for _, text := range []string{everything, hidden} {
		d, want, err := load(text)
		if err != nil {
			t.Fatal(err)
		}
		for i, f := range want.Faults {
			d.Faults[i] = FaultEntry(&want.Network, f)
		}
		checkRoundTrip(t, d, want)
	}
}

func TestMarshalIsCompact(t *testing.T) {
	d := &Document{
		Network: Network{
			Generate: &Generate{Shape: Mesh, Size: Extent{2, 2}},
			Nodes:    []Device{{Name: "no"}, {Name: "007"}},
			Links:    []Link{{Between: Ends{"no", "r0"}}, {Between: Ends{"007", "r1.9"}, Rate: []spw.Rate{10 * spw.Mbps}}},
		},
		Interrupts: []Interrupt{{IDs: spw.IDSet{0b1111011}, Sources: []string{"no"}, Schedule: Schedule{Every: ASAP}}},
		Faults:     []Fault{{Kind: model.Disconnect, Link: &Wire{Ends{"r0", "r1"}, true}, For: 1500 * spw.Nanosecond}},
	}
	equal(t, "text", string(d.Marshal()), `format: 1
name: scenario
network:
  generate: {shape: mesh, size: 2x2}
  nodes: ["no", "007"]
  links:
    - no -- r0
    - {between: "007 -- r1.9", rate: 10Mbit/s}
interrupts:
  - {id: [0, 1, 3-6], source: "no", every: asap}
faults:
  - {kind: disconnect, link: r0 -> r1, for: 1.5us}
`)
}

func TestAnyNameAndAnySetSurviveMarshal(t *testing.T) {
	awkward := rapid.RuneFrom([]rune("a1 .-><:#,[]{}&*!|'\"%@`?\\~\n\t\u00a0\u2028\ufeff"))
	rapid.Check(t, func(rt *rapid.T) {
		name := rapid.OneOf(rapid.String(), rapid.StringOf(awkward), rapid.SampledFrom([]string{"null", "~", "<<", "---"})).Draw(rt, "name")
		ids := spw.IDSet{rapid.Uint64Min(1).Draw(rt, "ids"), 0, 0, rapid.Uint64().Draw(rt, "high ids")}
		d := &Document{
			Name:       name,
			Signalling: signalling.BackToBack,
			Network:    Network{Nodes: []Device{{Name: name}, {Name: "other"}}, Links: []Link{{Between: Ends{name, "other"}}}},
			Interrupts: []Interrupt{{IDs: ids, Sources: []string{name}}},
			Faults:     []Fault{{Link: &Wire{Ends{"other", name}, true}}},
		}
		want, err := d.Resolve()
		if err != nil {
			if !strings.Contains(err.Error(), "rename") {
				rt.Fatal(err)
			}
			return
		}
		equal(t, strconv.Quote(name), len(want.Interrupts), ids.Len())
		checkRoundTrip(t, d, want)
	})
}
