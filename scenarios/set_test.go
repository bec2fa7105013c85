package scenarios

import (
	"fmt"
	"strings"
	"testing"
)

const settable = `
network:
  generate: {shape: line, size: 2}
  nodes: [a.1]
  links: [a.1 -- r0]
interrupts: [{id: 2-3, source: n0, handler: n1, every: 1ms}, {id: 3, handler: a.1}]
traffic: [{from: n0, to: n1, size: 4, at: 0}, {name: science, from: n1, to: n0, size: 8, at: 0}]
`

// The oracle is the same edit made in the text.
func TestSetIsAnEditOfTheFile(t *testing.T) {
	for setting, edit := range map[string][2]string{
		"network.rate=10Mbit/s":                   {"network:", "network:\n  rate: 10Mbit/s"},
		"network.routers.r1.watchdog=1ms":         {"  nodes:", "  routers: {name: r1, watchdog: 1ms}\n  nodes:"},
		"network.routers.r0.routes.40=[1, 2]":     {"  nodes:", "  routers: {name: r0, routes: {40: [1, 2]}}\n  nodes:"},
		"network.nodes.a.1.ports.1.start=auto":    {"[a.1]", "{name: a.1, ports: {1: {start: auto}}}"},
		"network.links.r0 -- a.1.delay=5ns":       {"[a.1 -- r0]", "{between: a.1 -- r0, delay: 5ns}"},
		"network.generate.size=3":                 {"size: 2", "size: 3"},
		"traffic.science.every=2ms":               {"size: 8, at: 0", "size: 8, every: 2ms"},
		"traffic[0].size=4..8":                    {"size: 4,", "size: 4..8,"},
		"Traffic.[1].name=":                       {"name: science, ", ""},
		"interrupts.3.every=2ms":                  {"{id: 2-3,", "{id: 3, source: n0, handler: n1, every: 2ms}, {id: 2,"},
		"timing.handler_delay=9us":                {"traffic:", "timing: {handler_delay: 9us}\ntraffic:"},
		"faults={kind: reset, device: r0, at: 0}": {"traffic:", "faults: {kind: reset, device: r0, at: 0}\ntraffic:"},
	} {
		d := must(Parse("test.yaml", []byte(settable)))
		path, value, _ := strings.Cut(setting, "=")
		if err := d.Set(path, value); err != nil {
			t.Errorf("%s: %v", setting, err)
			continue
		}
		want := resolve(t, strings.Replace(settable, edit[0], edit[1], 1))
		equal(t, setting, must(d.Resolve()), want)
		checkRoundTrip(t, d, want)
	}
}

func TestAPathThatPicksNothingIsRefused(t *testing.T) {
	for setting, want := range map[string]string{
		"netwerk.rate=1":                  `scenario has no key "netwerk" (did you mean "network"?)`,
		"traffic.sciencc.every=1ms":       `traffic has no item "sciencc" (did you mean "science"?)`,
		"traffic.every=1ms":               `traffic has no item "every": write science or one of [0] to [1]`,
		"traffic[2].every=1ms":            "traffic has no item [2]: they count from [0] to [1]",
		"interrupts.4.every=1ms":          "interrupts has no entry for 4: it has [2, 3]",
		"interrupts.3.evry=1ms":           `interrupts has no key "evry" (did you mean "every"?)`,
		"network.routers.r2.watchdog=1ms": "the scenario has no routers: set the whole list, or add it to the file",
		"duration.ms=1":                   `duration has no part "ms": end the path at duration`,
		"network.rate=10":                 `rate: "10" needs a unit: write it like 100Mbit/s`,
		"network=":                        "scenario cannot do without network: give a value",
		"name=a: b":                       `"a: b" is not a value: write it as in a scenario file, in quotes if it has a colon`,
	} {
		d := must(Parse("test.yaml", []byte(settable)))
		before := d.Marshal()
		path, value, _ := strings.Cut(setting, "=")
		equal(t, setting, fmt.Sprint(d.Set(path, value)), want)
		equal(t, "the document", string(d.Marshal()), string(before))
	}
}

func TestALinkIsPickedWithOrWithoutItsPorts(t *testing.T) {
	const text = "network: {routers: [r], nodes: [a, b], links: [a.2 -- r.3, b -- r]}"
	want := resolve(t, strings.Replace(text, "a.2 -- r.3", "{between: a.2 -- r.3, delay: 5ns}", 1))
	for _, name := range []string{"a -- r", "r -- a", "a.2 -- r", "a -- r.3", "r.3 -- a.2"} {
		d := must(Parse("test.yaml", []byte(text)))
		if err := d.Set("network.links."+name+".delay", "5ns"); err != nil {
			t.Fatal(err)
		}
		equal(t, name, must(d.Resolve()), want)
	}
}
