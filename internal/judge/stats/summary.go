package stats

import (
	"fmt"
	"math/bits"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Summary is the digest of a run and the counts of its links and faults.
type Summary struct {
	network *model.Network
	digest  uint64

	Events       int64
	Last         spw.Time // of the last event
	Links        []Link
	Fired        []int64     // by fault
	MissedOrders []int       // by their places in the scenario
	NotModelled  []spw.Event // a router reports each once
	Ticks        int64
}

// Link is the counts of one link. The arrays go by the link's ends.
type Link struct {
	States        [2]spw.LinkState
	LeftRun       [2]int64
	Errors        [spw.SequenceError + 1]int64
	RefusedCodes  int64
	Busy, Blocked [2]spw.Time
}

// NewSummary makes the summary of a run that has not begun.
func NewSummary(sc *model.Scenario) *Summary {
	return &Summary{network: &sc.Network, Links: make([]Link, len(sc.Links)), Fired: make([]int64, len(sc.Faults))}
}

// Digest covers what happened and when.
func (s *Summary) Digest() string { return fmt.Sprintf("%016x", spw.Mix(s.digest)) }

// Observe counts a batch of events.
func (s *Summary) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if !e.Kind.Aside() {
			s.digest = fold(s.digest, e)
			s.Events++
			s.Last = e.At
		}
		switch e.Kind {
		case spw.ISRSet, spw.ISRCleared: // the commonest
		case spw.LinkStateEntered:
			s.countState(e)
		default:
			s.count(e)
		}
	}
}

func (s *Summary) count(e *spw.Event) {
	switch e.Kind {
	case spw.FaultFired:
		s.Fired[e.Index()]++
	case spw.OrderMissed:
		s.MissedOrders = append(s.MissedOrders, e.Index())
	case spw.BitsNotModelled:
		s.NotModelled = append(s.NotModelled, *e)
	case spw.Tick:
		s.Ticks++
	case spw.LinkErrorDetected, spw.CodeRefused, spw.WireBusy, spw.WireBlocked:
		s.countLink(e)
	default:
	}
}

func (s *Summary) countState(e *spw.Event) {
	a, _ := s.network.Attachment(e.Endpoint())
	l := &s.Links[a.Link]
	if l.States[a.Side] == spw.Run {
		l.LeftRun[a.Side]++
	}
	l.States[a.Side] = e.State()
}

// fold adds an event to a digest. Each step is one-to-one, so a single
// difference can never cancel out. Origins are the checker's and stay out.
func fold(h uint64, e *spw.Event) uint64 {
	const odd = 0x9fb21c651e98df25
	what := uint64(e.Kind) | uint64(e.Port)<<8 | uint64(uint8(e.Code))<<16 | uint64(e.Detail)<<24 | uint64(e.Device)<<32 | uint64(e.Code>>8)<<48
	h = bits.RotateLeft64((h^uint64(e.At))*odd, 29)
	h = bits.RotateLeft64((h^what)*odd, 29)
	return bits.RotateLeft64((h^uint64(e.Value))*odd, 29)
}

func (s *Summary) countLink(e *spw.Event) {
	a, _ := s.network.Attachment(e.Endpoint())
	l := &s.Links[a.Link]
	switch e.Kind {
	case spw.LinkErrorDetected:
		l.Errors[e.LinkError()]++
	case spw.CodeRefused:
		l.RefusedCodes++
	case spw.WireBusy:
		l.Busy[a.Side] = e.Span()
	case spw.WireBlocked:
		l.Blocked[a.Side] = e.Span()
	}
}
