// Package nettest makes networks and scenarios for tests. It imports scenarios,
// model, signalling and the vocabulary.
//
// It is the emulator's inside and not for import.
package nettest

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Load resolves the text of a scenario, made as by fmt.Sprintf.
func Load(t testing.TB, format string, args ...any) *model.Scenario {
	t.Helper()
	document, err := scenarios.Parse("test.yaml", fmt.Appendf(nil, format, args...))
	if err != nil {
		t.Fatal(err)
	}
	s, err := document.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Find is the device with a name.
func Find(t testing.TB, n *model.Network, name string) spw.DeviceID {
	t.Helper()
	for d := range n.Devices {
		if n.Devices[d].Name == name {
			return spw.DeviceID(d)
		}
	}
	t.Fatalf("no device is named %q", name)
	return 0
}

// Random joins the routers, which come first, by a tree and by extra links that
// may be parallel. A quarter of the nodes have two links. Rates and delays vary.
func Random(r *rand.Rand, routers, extra, nodes int) *model.Network {
	n := &model.Network{Devices: make([]model.Device, routers+nodes)}
	for d := range n.Devices {
		n.Devices[d] = model.Device{Name: fmt.Sprintf("r%d", d), Router: true, Delay: spw.Time(r.IntN(500)) * spw.Nanosecond}
		if k := d - routers; k >= 0 {
			n.Devices[d] = model.Device{Name: fmt.Sprintf("n%d", k)}
			if k <= int(spw.LastLogical-spw.FirstLogical) {
				n.Devices[d].Address = spw.FirstLogical + spw.Address(k)
			}
		}
	}
	order := r.Perm(routers)
	for i := 1; i < routers; i++ {
		connect(r, n, order[i], order[r.IntN(i)])
	}
	for d := routers; d < len(n.Devices); d++ {
		connect(r, n, d, r.IntN(routers))
		if r.IntN(4) == 0 {
			connect(r, n, d, r.IntN(routers))
		}
	}
	for range extra {
		connect(r, n, r.IntN(routers), r.IntN(routers))
	}
	return n
}

// connect adds a link unless it would join a device to itself or pass MaxPort.
func connect(r *rand.Rand, n *model.Network, a, b int) {
	if a == b || max(len(n.Devices[a].Ports), len(n.Devices[b].Ports)) == int(spw.MaxPort) {
		return
	}
	rates := []spw.Rate{2 * spw.Mbps, 10 * spw.Mbps, 100 * spw.Mbps, 200 * spw.Mbps, 400 * spw.Mbps}
	link := model.Link{Delay: spw.Time(r.IntN(100)) * spw.Nanosecond}
	for side, d := range []int{a, b} {
		link.Ends[side] = spw.Endpoint{Device: spw.DeviceID(d), Port: spw.PortNumber(len(n.Devices[d].Ports) + 1)}
		link.Rates[side] = rates[r.IntN(len(rates))]
	}
	for side, end := range link.Ends {
		device := &n.Devices[end.Device]
		device.Ports = append(device.Ports, model.Attachment{
			Port: end.Port, Link: model.LinkID(len(n.Links)), Side: side, Peer: link.Ends[1-side],
		})
	}
	n.Links = append(n.Links, link)
}

// Crashing is a scenario that makes a port panic. No file could describe it.
func Crashing(t testing.TB) *model.Scenario {
	t.Helper()
	sc := Load(t, `
network: {nodes: [a, b], links: [a -- b]}
interrupts: [{id: 1, source: a, handler: b, at: 100us}]
faults: [{kind: parity_error, link: a -> b, when: {code: ack}}]`)
	sc.Faults[0].When.Code = 255
	return sc
}
