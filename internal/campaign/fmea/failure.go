package fmea

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Modes is the ways in which a part can fail for good. The first two are the default.
var Modes = []model.FaultKind{model.Disconnect, model.Fail, model.Hang, model.Babble}

// Part is a class of things that can fail.
type Part string

// The parts.
const (
	Links   Part = "links"
	Routers Part = "routers"
	Nodes   Part = "nodes"
)

// Parts lists them all.
var Parts = []Part{Links, Routers, Nodes}

// Choose picks from a list by name, in the list's order.
func Choose[T any](all []T, names []string) ([]T, error) {
	var known []string
	for _, each := range all {
		known = append(known, fmt.Sprint(each))
	}
	named := map[string]bool{}
	for _, name := range names {
		if name = strings.ToLower(strings.TrimSpace(name)); name != "all" && !slices.Contains(known, name) {
			return nil, fmt.Errorf("%q is none of %s: name some of those, or all", name, strings.Join(known, ", "))
		}
		named[name] = true
	}
	if len(named) == 0 {
		return nil, fmt.Errorf("none is named: choose from %s", strings.Join(known, ", "))
	}
	return slices.DeleteFunc(slices.Clone(all), func(each T) bool { return !named["all"] && !named[fmt.Sprint(each)] }), nil
}

// babbleEvery is the period at which a babbling node sends every interrupt.
const babbleEvery = 100 * spw.Microsecond

// failure is one link or device, and the way it fails.
type failure struct {
	mode   model.FaultKind
	link   model.LinkID // if the mode is of a wire
	device spw.DeviceID // otherwise
}

// listFailures goes by mode, and then in the scenario's order.
func listFailures(n *model.Network, modes []model.FaultKind, parts []Part) (all []failure) {
	for _, mode := range modes {
		if mode.OnWire() {
			for link := range n.Links {
				if slices.Contains(parts, Links) {
					all = append(all, failure{mode: mode, link: model.LinkID(link)})
				}
			}
			continue
		}
		routers := slices.Contains(parts, Routers) && mode.Traits().Strikes != model.ANode
		for d, device := range n.Devices {
			if device.Router && routers || !device.Router && slices.Contains(parts, Nodes) {
				all = append(all, failure{mode: mode, device: spw.DeviceID(d)})
			}
		}
	}
	return all
}

// listCases is each failure alone and then, for order 2, each two of different things.
// A case holds places in the list of failures, so that of failure N alone is case N.
func listCases(failures []failure, order int) (cases [][]int) {
	for i := range failures {
		cases = append(cases, []int{i})
	}
	for i := 0; i < len(failures) && order > 1; i++ {
		for k := i + 1; k < len(failures); k++ {
			if other := failures[k]; other.mode.OnWire() || !failures[i].isOf(other.device) {
				cases = append(cases, []int{i, k})
			}
		}
	}
	return cases
}

func (f failure) isOf(device spw.DeviceID) bool { return !f.mode.OnWire() && f.device == device }

func (f failure) name(n *model.Network) string {
	if f.mode.OnWire() {
		return n.LinkName(f.link)
	}
	return n.Name(f.device)
}

func (f failure) words(n *model.Network) string {
	return f.name(n) + map[model.FaultKind]string{model.Disconnect: " is cut", model.Fail: " fails", model.Hang: " hangs", model.Babble: " babbles"}[f.mode]
}

func (f failure) fault(n *model.Network, at spw.Time) model.Fault {
	fault := model.Fault{Kind: f.mode, At: at, Device: f.device}
	if f.mode.OnWire() {
		fault.Wires = n.Links[f.link].Ends[:]
	}
	if f.mode == model.Babble {
		fault.Code, fault.IDs, fault.Every = model.InterruptClass, spw.AllIDs, babbleEvery
	}
	return fault
}
