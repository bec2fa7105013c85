package scenarios

import (
	_ "embed"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

//go:embed testdata/everything.yaml
var everything string

// The devices of everything.yaml.
const (
	r0 spw.DeviceID = iota
	r1
	spare
	n0
	n1
	obc
)

const (
	us = spw.Microsecond
	ms = spw.Millisecond
)

func end(d spw.DeviceID, n spw.PortNumber) spw.Endpoint { return spw.Endpoint{Device: d, Port: n} }

func given(t spw.Time) config.Setting { return config.Setting{Choice: config.Given, Value: t} }

func wiring(s *model.Scenario) string {
	var links []string
	for _, l := range s.Links {
		links = append(links, portName(&s.Network, l.Ends[0])+"-"+portName(&s.Network, l.Ends[1]))
	}
	return strings.Join(links, " ")
}

func allFields(f *form) (fields []field) {
	if f.elem != nil {
		return allFields(f.elem)
	}
	for _, fd := range f.fields {
		fields = append(append(fields, fd), allFields(fd.form)...)
	}
	return fields
}

func TestTheSampleHasEveryKey(t *testing.T) {
	for _, fd := range allFields(documentForm()) {
		if !strings.Contains(everything+spacecraft, fd.key+":") || fd.doc == "" {
			t.Errorf("%s is not in the sample, or has no description", fd.key)
		}
	}
}

func TestDefaults(t *testing.T) {
	options := config.Options{Service: config.Service{Depth: 32}, Target: config.Target{Size: 16 << 20}}
	equal(t, "scenario", resolve(t, "network: {nodes: [a], routers: [r], links: [a -- r]}"), &model.Scenario{
		Name: "test", Seed: 1, Duration: ms,
		Network: model.Network{
			Devices: []model.Device{
				{Name: "r", Router: true, Delay: 200_000, Options: options, Ports: []model.Attachment{{Port: 1, Side: 1, Peer: end(1, 1)}}},
				{Name: "a", Address: 32, Options: options, Ports: []model.Attachment{{Port: 1, Peer: end(0, 1)}}},
			},
			Links: []model.Link{{Ends: [2]spw.Endpoint{end(1, 1), end(0, 1)}, Rates: [2]spw.Rate{1e8, 1e8}}},
		},
	})
}

func TestDevicesAndLinks(t *testing.T) {
	s := resolve(t, everything)
	var devices []string
	for _, d := range s.Devices {
		devices = append(devices, fmt.Sprint(d.Name, " ", d.Delay, " ", d.Address))
	}
	equal(t, "seed", s.Seed, math.MaxUint64)
	equal(t, "devices", devices, []string{"r0 300ns 0", "r1 1us 0", "spare 300ns 0", "n0 0s 32", "n1 0s 34", "obc 0s 33"})
	equal(t, "links", wiring(s), "n0.1-r0.1 n1.1-r1.1 r0.2-r1.2 obc.1-r1.3 spare.1-obc.2 r0.7-r1.4")
	equal(t, "default link", s.Links[0], model.Link{Ends: s.Links[0].Ends, Rates: [2]spw.Rate{50e6, 50e6}, Delay: 2000})
	equal(t, "own link", s.Links[4], model.Link{Ends: s.Links[4].Ends, Rates: [2]spw.Rate{2e6, 1e9}})
}

func TestNamedPortsAreReservedFirst(t *testing.T) {
	s := resolve(t, "network: {nodes: [a, b, a.2], links: [a -- b, a.1 -- b.3, a.2 -- b, a.02 -- a.2.5]}")
	equal(t, "links", wiring(s), "a.3-b.1 a.1-b.3 a.2.1-b.2 a.2-a.2.5")
	equal(t, "lowest port", s.Devices[0].Ports[0], model.Attachment{Port: 1, Link: 1, Peer: end(1, 3)})
}

func TestOptions(t *testing.T) {
	s := resolve(t, everything)
	equal(t, "spare", s.Devices[spare].Options, config.Options{
		Off: true, Support: config.Legacy, Quirks: config.Quirks{NonAtomicISR: true, QueueWhileDown: true},
		Service: config.Service{Depth: 8}, Watchdog: ms, Target: config.Target{Size: 16 << 20},
	})
	equal(t, "obc", s.Devices[obc].Options, config.Options{
		Service: config.Service{Depth: 32, Order: config.LowestID, InterruptsFirst: true},
		Timing:  config.Timing{HandlerDelay: given(20 * us)}, Target: config.Target{Base: 0x1000, Size: 4096},
		PerLinkISR: true, AckOnTimeout: true, Masked: spw.IDSet{0b1110010}.Not(),
		Ports: map[spw.PortNumber]config.Port{2: {RefuseAcks: spw.AllIDs, WithholdAcks: spw.IDSet{1 << 5}.Not(), Start: config.AutoStart}},
	})
	want := config.Options{
		Service: config.Service{Depth: 8}, DisableAfter: 3, Target: config.Target{Key: 0x20, Size: 16 << 20},
		Routes: map[spw.Address]config.Route{
			40: {Ports: 0b10}, 41: {Ports: 0b1100, Multicast: true, Priority: 255, DeleteHeader: true}, 254: {Ports: 1},
		},
		Ports: map[spw.PortNumber]config.Port{
			// n1 raises 1, 30 and 31, of which the port's own mask lets in 1. It handles 2.
			1: {RefuseInterrupts: spw.IDSet{1 << 1}.Not(), RefuseAcks: spw.IDSet{1 << 2}.Not(), WithholdTimeCodes: true},
			// obc handles 1, and acknowledges its own 2 on a timeout.
			3: {RefuseInterrupts: spw.IDSet{1 << 2}.Not(), RefuseAcks: spw.IDSet{1<<1 | 1<<2}.Not()},
		},
	}
	equal(t, "r1", s.Devices[r1].Options, want)

	first := want.Ports[1]
	first.Start = config.Disabled
	want.Ports[1] = first
	equal(t, "first change", s.Changes[0], model.Change{At: ms, Device: r1, Options: want})

	want.Routes[40] = config.Route{}
	want.Ports = map[spw.PortNumber]config.Port{1: {RefuseInterrupts: spw.IDSet{0b1111}.Not(), WithholdTimeCodes: true, Start: config.Disabled}}
	equal(t, "second change", s.Changes[1], model.Change{At: 2 * ms, Device: r1, Options: want})
}

func TestWorkload(t *testing.T) {
	s := resolve(t, everything)
	poisson := []model.Source{{Node: n0, Schedule: config.Schedule{MeanGap: ms}}, {Node: n1, Schedule: config.Schedule{MeanGap: ms}}}
	noTimer := config.Timing{NodeTimeout: config.Setting{Choice: config.Off}}
	equal(t, "interrupts", s.Interrupts, []model.Interrupt{
		{
			ID: 1, Sources: []model.Source{{Node: n1, Schedule: config.Schedule{At: []spw.Time{100 * us, 300 * us}}}},
			Handlers: []spw.DeviceID{obc, n0}, Timing: config.Timing{HandlerDelay: given(9 * us)},
			Software: config.SoftwareAck{Median: 5 * us, P99: 50 * us},
		},
		{ID: 2, Sources: []model.Source{{Node: obc, Schedule: config.Schedule{ASAP: true, Start: 100 * us, Count: 4}}}, Handlers: []spw.DeviceID{n1}},
		{ID: 30, Unack: true, Sources: poisson, Timing: noTimer},
		{ID: 31, Unack: true, Sources: poisson, Timing: noTimer},
	})
	equal(t, "timing", s.Timing, config.Timing{
		SourceGap: given(30 * us), RouterTimeout: config.Setting{Choice: config.Auto}, ISRChange: config.Setting{Choice: config.Off},
	})
	each, twice := config.Schedule{Every: ms, Start: 100 * us}, config.Schedule{ASAP: true, Start: 100 * us, Count: 2}
	equal(t, "time-codes", s.TimeCodes, &model.TimeCodes{Master: r0, Schedule: each})
	equal(t, "traffic", s.Traffic, []model.Flow{
		{From: n0, To: obc, Size: 1024, Schedule: twice},
		{From: n1, To: n0, Size: 1024, Schedule: twice},
		{From: n1, To: obc, Size: 1024, Schedule: twice},
		{From: n0, To: n1, Path: []spw.PortNumber{2}, Addresses: []spw.Address{40, 41}, Schedule: config.Schedule{At: []spw.Time{ms}}},
		{From: obc, To: r1, Size: 2, OnInterrupt: spw.IDSet{1 << 1}, RMAP: &config.Transfer{
			Operation: config.ReadModifyWrite, Address: 0x10, Key: 0x20, Data: []byte{1, 2, 0xff, 0},
		}},
		{From: n0, To: obc, Size: 8, Schedule: each, RMAP: &config.Transfer{Operation: config.Write, Verify: true, NoReply: true}},
	})
	equal(t, "expect", s.Expect, model.Expect{
		Violations: []model.Rule{model.FalseAck},
		Deadlines:  []model.Deadline{{ID: 1, MaxLatency: 10 * us, MaxLost: -1, MaxRefused: -1}, {ID: 2, MaxLatency: spw.Never, MaxRefused: 5}},
	})
	equal(t, "warnings", s.Warnings, nil)
}

func TestFaults(t *testing.T) {
	s := resolve(t, everything)
	equal(t, "faults", s.Faults, []model.Fault{
		{Kind: model.Disconnect, For: 50 * us, Wires: []spw.Endpoint{end(r1, 4), end(r0, 7)}},
		{Kind: model.ParityError, At: 9 * ms, Wires: []spw.Endpoint{end(r0, 1)}},
		{Kind: model.BitFlip, Bits: []int{6, 7}, Wires: []spw.Endpoint{end(obc, 1)}, When: &model.Trigger{IDs: spw.IDSet{1 << 1}, Nth: 2}},
		{Kind: model.Noise, At: ms, BER: 1e-6, Wires: []spw.Endpoint{end(n1, 1), end(r1, 1)}},
		{Kind: model.ISRFlip, Device: r0, IDs: spw.IDSet{1 << 3}},
		{Kind: model.Babble, Device: n1, IDs: spw.AllIDs, Code: model.AckClass, Reply: true},
		{Kind: model.Babble, Device: n0, IDs: spw.AllIDs, Code: model.TimeCodeClass, Every: 10 * us},
		{Kind: model.Reset, At: ms, Device: obc, Wires: []spw.Endpoint{end(obc, 1)}, When: &model.Trigger{Code: model.EOPClass, IDs: spw.AllIDs, Nth: 1}},
		{Kind: model.Stall, Device: obc},
	})
	equal(t, "soak", s.Soak.Kinds, []model.FaultKind{model.Disconnect, model.Noise})
	equal(t, "soak wires", []string{s.WireName(s.Soak.Wires[0]), s.WireName(s.Soak.Wires[1]), s.WireName(s.Soak.Wires[2])},
		[]string{"r1 -> obc", "obc -> r1", "n0 -> r0"})
	equal(t, "soak of all", resolve(t, "{network: {nodes: a}, soak: {faults: All}}").Soak.Kinds, []model.FaultKind{
		model.Disconnect, model.ParityError, model.BitFlip, model.Noise, model.ISRFlip, model.Babble, model.Reset, model.Stall,
	})
}

func TestAScheduleThatNeverFiresIsWarnedOf(t *testing.T) {
	s := resolve(t, "{duration: 100us, network: {nodes: a}, interrupts: [{id: 1, source: a, every: 1us}, {id: 2, source: a, at: 99us}, {id: 3, source: a}]}")
	equal(t, "warnings", s.Warnings, []string{"interrupt 1 is never sent: its schedule starts at 100us, and the duration is 100us"})
}

func TestTimesPastTheDurationAreWarnedOf(t *testing.T) {
	s := resolve(t, "{network: {nodes: a}, interrupts: [{id: 1, source: a, at: [0,5ms]}, {id: 2, source: a, at: [1us, 1ms, 2ms]}]}")
	equal(t, "warnings", s.Warnings, []string{
		"interrupt 1 is not sent at 5ms: the duration is 1ms; a comma in a list parts two times, so write a fraction as 0.5ms",
		"interrupt 2 is not sent at 1ms or later: the duration is 1ms",
	})
}

func TestShapes(t *testing.T) {
	for generate, want := range map[string]string{
		"line, size: 3":    "01 12",
		"ring, size: 1":    "",
		"ring, size: 2":    "01",
		"ring, size: 0x4":  "01 12 23 30",
		"tree, size: 6":    "01 02 13 14 25",
		"mesh, size: 2x3":  "01 03 12 14 25 34 45",
		"torus, size: 2×3": "01 03 12 14 20 25 34 45 53",
		"torus, size: 3X1": "01 12 20",
	} {
		s := resolve(t, "network: {generate: {shape: "+generate+"}}")
		var got []string
		routers := len(s.Devices) / 2
		for k, l := range s.Links {
			if k < routers {
				equal(t, generate, l.Ends, [2]spw.Endpoint{end(spw.DeviceID(routers+k), 1), end(spw.DeviceID(k), 1)})
			} else {
				got = append(got, fmt.Sprintf("%d%d", l.Ends[0].Device, l.Ends[1].Device))
			}
		}
		equal(t, generate, strings.Join(got, " "), want)
	}
	equal(t, "star", wiring(resolve(t, "network: {generate: {shape: star, size: 2}}")), "n0.1-r0.1 n1.1-r0.2")
}

func TestTheLargestNetworkRunsOutOfAddresses(t *testing.T) {
	s := resolve(t, "network: {generate: {shape: torus, size: 50x100}}")
	equal(t, "devices and links", []int{len(s.Devices), len(s.Links)}, []int{10_000, 15_000})
	equal(t, "addresses", []spw.Address{s.Devices[5222].Address, s.Devices[5223].Address}, []spw.Address{254, 0})
}

// BenchmarkRead shows the cost of a device, which should not grow with their number.
func BenchmarkRead(b *testing.B) {
	for _, devices := range []int{100, 1000, 10_000} {
		var routers, nodes, links strings.Builder
		for k := range devices / 2 {
			fmt.Fprintf(&routers, "    - {name: r%d, guard_edges: true}\n", k)
			fmt.Fprintf(&nodes, "    - n%d\n", k)
			fmt.Fprintf(&links, "    - n%d -- r%[1]d\n    - r%[1]d -- r%d\n", k, (k+1)%(devices/2))
		}
		text := fmt.Sprintf("network:\n  routers:\n%s  nodes:\n%s  links:\n%s", &routers, &nodes, &links)
		b.Run(fmt.Sprint(devices), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := load(text); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*devices), "ns/device")
		})
	}
}
