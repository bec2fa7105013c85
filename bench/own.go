package bench

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// ownRouter is a router of a user's scenario, taken out of its network.
type ownRouter struct {
	model.Device
	links            []ownLink // in the order of its ports
	slowest, fastest spw.Rate
}

// ownLink has the rates into the router and out of it.
type ownLink struct {
	in, out spw.Rate
	delay   spw.Time
}

// findRouter gives nil for no scenario.
func findRouter(sc *model.Scenario, name string) (*ownRouter, error) {
	if sc == nil {
		return nil, nil
	}
	var routers []string
	for _, d := range sc.Devices {
		if d.Router && d.Name == name {
			return takeOut(sc, d)
		} else if d.Router {
			routers = append(routers, text.Plain(d.Name))
		}
	}
	const mostNamed = 12
	if len(routers) == 0 {
		return nil, fmt.Errorf("--router: %s has no router: choose a scenario that has one", text.Plain(sc.Name))
	} else if len(routers) > mostNamed {
		routers = append(routers[:mostNamed], "…")
	}
	return nil, fmt.Errorf("--router: no router is named %q: choose one of %s", name, strings.Join(routers, ", "))
}

func takeOut(sc *model.Scenario, d model.Device) (*ownRouter, error) {
	if len(d.Ports) < 2 {
		return nil, fmt.Errorf("--router: %q has %s, so nothing can pass through it: give it two or more", d.Name, text.Count(len(d.Ports), "link"))
	}
	r := &ownRouter{Device: d, slowest: sc.Links[d.Ports[0].Link].Rates[0]}
	for _, a := range d.Ports {
		link := sc.Links[a.Link]
		in, out := link.Rates[1-a.Side], link.Rates[a.Side]
		r.links, r.slowest, r.fastest = append(r.links, ownLink{in, out, link.Delay}), min(r.slowest, in, out), max(r.fastest, in, out)
	}
	// These belong to the traffic of its network, and would turn the bench's away.
	r.Options.Routes, r.Options.Ports, r.Options.Unguarded, r.Options.Off = nil, nil, nil, false
	r.Options.Own = config.OwnInterrupt{} // it would be counted as the bench's own
	if r.Options.Model != config.Generic && len(sc.Interrupts) == 0 {
		r.Options.Support = config.Full // they were off only for want of any
	}
	return r, nil
}

func (r *ownRouter) mixed() bool { return r.slowest != r.fastest }

// star is a workload with this router in its middle.
func (r *ownRouter) star(workload star) star {
	workload.own, workload.ports, workload.rate, workload.depth = r, len(r.links), r.slowest, r.Options.Service.Depth
	return workload
}

// writeNetwork has a node on each port, and leaves the router's options to install.
func (r *ownRouter) writeNetwork(b *strings.Builder) {
	fmt.Fprintf(b, "network:\n  routers: [{name: r0, delay: %s}]\n  nodes:\n", r.Delay)
	for i := range r.links {
		fmt.Fprintf(b, "  - n%d\n", i)
	}
	b.WriteString("  links:\n")
	for i, link := range r.links {
		fmt.Fprintf(b, "  - {between: [n%d, r0.%d], rate: [%s, %s], delay: %s}\n", i, r.Ports[i].Port, link.in, link.out, link.delay)
	}
}

// install gives the router its options, and the nodes its issue of the standard.
func (r *ownRouter) install(sc *model.Scenario) {
	for d := range sc.Devices {
		sc.Devices[d].Options.Standard = r.Options.Standard
	}
	sc.Devices[0].Options = r.Options
}
