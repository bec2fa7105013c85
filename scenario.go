package spwemu

import (
	"cmp"
	"os"

	"github.com/spwemu/spwemu/scenarios"
)

// Scenario is a network, what happens on it, what breaks, and what is expected.
// The zero value is empty. Its methods that add to it keep the first mistake for
// Run to return.
type Scenario struct {
	doc scenarios.Document
	err error
}

// Load reads a scenario as the command does: from a file, from the built-in of
// that name, or for "-" from standard input.
func Load(name string) (*Scenario, error) {
	doc, err := scenarios.Open(name, os.Stdin)
	if err == nil {
		_, err = doc.Resolve()
	}
	if err != nil {
		return nil, err
	}
	return &Scenario{doc: *doc}, nil
}

// New starts an empty scenario.
func New() *Scenario { return &Scenario{} }

// Routers adds routers.
func (s *Scenario) Routers(names ...string) *Scenario {
	for _, name := range names {
		s.doc.Network.Routers = append(s.doc.Network.Routers, scenarios.Device{Name: name})
	}
	return s
}

// Nodes adds nodes. Unless given others, nodes have the logical addresses 32, 33
// and so on, in the order added.
func (s *Scenario) Nodes(names ...string) *Scenario {
	for _, name := range names {
		s.doc.Network.Nodes = append(s.doc.Network.Nodes, scenarios.Device{Name: name})
	}
	return s
}

// Link joins each device to the next, on their lowest free ports, or on the
// ports given as in "r1.3".
func (s *Scenario) Link(first, second string, more ...string) *Scenario {
	for _, next := range append([]string{second}, more...) {
		s.doc.Network.Links = append(s.doc.Network.Links, scenarios.Link{Between: scenarios.Ends{first, next}})
		first = next
	}
	return s
}

// Add works in any part of a scenario file, or a whole one, in YAML or JSON:
//
//	s.Add("faults: {kind: disconnect, link: r1 -- r2, at: 500us}")
//
// Lists grow, network is joined key by key, and any other key is replaced.
func (s *Scenario) Add(text string) *Scenario {
	if s.doc.File == "" {
		s.doc.File = "scenario"
	}
	s.err = cmp.Or(s.err, s.doc.Add([]byte(text)))
	return s
}
