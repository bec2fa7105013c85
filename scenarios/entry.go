package scenarios

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// FaultEntry is the entry that resolves to a fault of this network. It leaves
// out what is the default, and what the fault's kind does not use.
func FaultEntry(n *model.Network, f model.Fault) Fault {
	e := Fault{Kind: f.Kind}
	if f.At != 0 || f.When == nil {
		e.At = new(f.At)
	}
	if f.Kind != model.ISRFlip {
		e.For = f.For
	}
	if !f.Kind.OnWire() {
		e.Device = n.Name(f.Device)
	}
	if len(f.Wires) > 0 && (f.Kind.OnWire() || f.When != nil) {
		last := f.Wires[len(f.Wires)-1]
		a, _ := n.Attachment(last)
		e.Link = &Wire{Ends{endName(n, a.Peer, last), endName(n, last, a.Peer)}, len(f.Wires) == 1}
	}
	if t := f.When; t != nil {
		e.When = &Trigger{Code: t.Code}
		if hasID(t.Code) {
			e.When.IDs = unlessAll(t.IDs)
		}
		if t.Nth > 1 {
			e.When.Nth = t.Nth
		}
	}
	switch f.Kind {
	case model.BitFlip:
		e.Bits = slices.Clone(f.Bits)
	case model.Noise:
		e.BER = Probability(f.BER)
	case model.ISRFlip:
		e.IDs = new(f.IDs)
	case model.Babble:
		e.Code, e.Every, e.Reply = new(f.Code), f.Every, f.Reply
		if !f.IDs.Empty() || hasID(f.Code) {
			e.IDs = unlessAll(f.IDs)
		}
	default: // the other kinds have no key of their own
	}
	return e
}

func unlessAll(ids spw.IDSet) *spw.IDSet {
	if ids == spw.AllIDs {
		return nil
	}
	return &ids
}

// endName names an end of a link, with its port if parallel links need it.
func endName(n *model.Network, end, peer spw.Endpoint) string {
	parallel := func(a model.Attachment) bool { return a.Peer.Device == peer.Device && a.Port != end.Port }
	if !slices.ContainsFunc(n.Devices[end.Device].Ports, parallel) {
		return n.Name(end.Device)
	}
	// A device named "a.2" hides port 2 of a, which is then "a.02".
	for width := 1; ; width++ {
		name := fmt.Sprintf("%s.%0*d", n.Name(end.Device), width, end.Port)
		if !slices.ContainsFunc(n.Devices, func(d model.Device) bool { return d.Name == name }) {
			return name
		}
	}
}
