package bench

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// star is one router with a node on each port, and what the nodes send.
type star struct {
	ports int
	rate  spw.Rate
	depth int      // of the router's FIFOs for codes
	size  spw.Size // of a packet's cargo; 0 sends codes
	load  float64  // offered, as a share of the limit; 0 is all that the nodes can send
	bits  float64  // how long they send, in bit times
	// own, if not nil, is a user's router. rate is then the slowest of its wires.
	own *ownRouter
}

const charsPerFCT = 8

// limit is the most codes or packets a second that the links could carry.
func (s star) limit() float64 {
	ports, rate := float64(s.ports), float64(s.rate)
	if s.size == 0 {
		return ports * rate / spw.CodeBits / (ports - 1) // a code leaves by every port but its own
	}
	// An address, the cargo and EOP, and the FCTs for as much coming the other way.
	chars := float64(s.size) + 2
	if s.own != nil && s.own.mixed() {
		// A fast wire needs few FCTs for what a slow one sends back.
		return s.carried() / ((chars-1)*spw.DataBits + spw.ControlBits)
	}
	return ports * rate / ((chars-1)*spw.DataBits + spw.ControlBits + chars/charsPerFCT*spw.ControlBits)
}

// targets is how many nodes each one sends packets to.
func (s star) targets() int {
	if s.load > 0 {
		return s.ports - 1
	}
	return 1
}

// between is the rate of the slower wire from one node to another.
func (s star) between(from, to int) float64 {
	if s.own == nil {
		return float64(s.rate)
	}
	return float64(min(s.own.links[from].in, s.own.links[to].out))
}

// carried is the bits a second of all flows, if each had its share of its slower wire.
func (s star) carried() (sum float64) {
	for from := range s.ports {
		for step := 1; step <= s.targets(); step++ {
			sum += s.between(from, (from+step)%s.ports)
		}
	}
	return sum / float64(s.targets())
}

func (s star) scenario() string {
	var b strings.Builder
	fmt.Fprintf(&b, "duration: %s\n", start+spw.Time(s.bits)*s.rate.BitTime())
	if s.own != nil {
		s.own.writeNetwork(&b)
	} else {
		fmt.Fprintf(&b, "network: {rate: %s, generate: {shape: star, size: %d}, router_defaults: {fifo_depth: %d}}\n", s.rate, s.ports, s.depth)
	}
	if s.size == 0 {
		s.writeInterrupts(&b)
	} else {
		s.writeTraffic(&b)
	}
	return b.String()
}

// writeInterrupts has the nodes wait only as long as a wire takes to send one
// code of each id. Codes have no flow control, so any less can overflow a FIFO.
func (s star) writeInterrupts(b *strings.Builder) {
	fmt.Fprintf(b, "timing: {handler_delay: %s, source_gap: %[1]s}\n", spw.StandardIDs*spw.CodeBits*s.rate.BitTime())
	b.WriteString("interrupts:\n")
	schedule := poisson(s.load * s.limit() / 2 / spw.StandardIDs) // each raise makes two codes
	for id := range spw.StandardIDs {
		fmt.Fprintf(b, "- {id: %d, source: n%d, handler: n%d, %s}\n", id, id%s.ports, (id+s.ports/2)%s.ports, schedule)
	}
}

// writeTraffic has each node send to the next or, under a given load, to all the
// others at random, so that packets compete for outputs.
func (s star) writeTraffic(b *strings.Builder) {
	b.WriteString("traffic:\n")
	targets := s.targets()
	each, mean := s.load*s.limit()/float64(s.ports*targets), s.carried()/float64(s.ports)
	for from := range s.ports {
		for step := 1; step <= targets; step++ {
			to := (from + step) % s.ports
			fmt.Fprintf(b, "- {from: n%d, to: n%d, size: %d, %s}\n", from, to, s.size, poisson(each*(s.between(from, to)/mean)))
		}
	}
}
