package shrink

import (
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/scenarios"
)

// prune drops devices that lie on no path between others. It never drops a link
// between those that stay: a network without its redundancy is not the user's.
func (s *shrinker) prune() {
	for again := true; again; {
		again = false
		spare := s.deadEnds()
		for stretch := len(spare); stretch > 0 && !again; stretch /= 2 {
			for names := range slices.Chunk(spare, stretch) {
				again = s.try(func(d *scenarios.Document) { remove(d, names) }) || again
			}
		}
	}
}

// deadEnds names the listed devices that forward nothing and have no part to play.
func (s *shrinker) deadEnds() (names []string) {
	listed := map[string]bool{}
	for _, device := range slices.Concat(s.doc.Network.Routers, s.doc.Network.Nodes) {
		listed[device.Name] = true
	}
	busy := actors(s.doc)
	for _, device := range s.sc.Devices {
		if listed[device.Name] && !busy[device.Name] && !s.forwards(device) && !s.generated(device) {
			names = append(names, device.Name)
		}
	}
	return names
}

func (s *shrinker) forwards(device model.Device) bool {
	return device.Router && len(device.Ports) > 1 && (!device.Options.Off || len(s.sc.Changes) > 0)
}

// generated reports whether a device is listed only to give it options.
func (s *shrinker) generated(device model.Device) bool {
	return s.doc.Network.Generate != nil && len(device.Ports) > 0 &&
		!slices.ContainsFunc(s.doc.Network.Links, func(l scenarios.Link) bool { return touches(l, device.Name) })
}

// actors is the devices that send, handle or are struck.
func actors(d *scenarios.Document) map[string]bool {
	var names []string
	for _, in := range d.Interrupts {
		names = append(append(names, in.Sources...), in.Handlers...)
	}
	for _, flow := range d.Traffic {
		names = append(append(names, flow.From...), flow.To...)
	}
	for _, f := range d.Faults {
		if names = append(names, f.Device); f.Link != nil {
			names = append(names, f.Link.Ends[:]...)
		}
	}
	busy := map[string]bool{}
	for _, name := range names {
		busy[name] = true
	}
	return busy
}

func remove(d *scenarios.Document, names []string) {
	n := &d.Network
	named := func(device scenarios.Device) bool { return slices.Contains(names, device.Name) }
	n.Routers, n.Nodes = without(n.Routers, named), without(n.Nodes, named)
	n.Links = without(n.Links, func(l scenarios.Link) bool {
		return slices.ContainsFunc(names, func(name string) bool { return touches(l, name) })
	})
}

func touches(l scenarios.Link, device string) bool {
	return slices.ContainsFunc(l.Between[:], func(end string) bool {
		port, dotted := strings.CutPrefix(end, device+".")
		return end == device || dotted && strings.Trim(port, "0123456789") == ""
	})
}

// without leaves no empty list behind, which would be written out.
func without[T any](list []T, drop func(T) bool) []T {
	if list = slices.DeleteFunc(list, drop); len(list) == 0 {
		return nil
	}
	return list
}
