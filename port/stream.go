package port

import "github.com/spwemu/spwemu/internal/spw"

// Streams moves packets along their ways without a step for each character.
//
// Between the moments at which a host has something to decide or to record, ports
// trade only N-Chars and FCTs, whose times follow from the rules of flow control
// alone. So a link that has joined (stream_join.go) is stepped only at such moments.
//   - Its symbols are timed ahead on bare numbers (stream_plan.go), and by whole
//     periods once they repeat (stream_repeat.go).
//   - Before any step of a device, its buffers and backlogs catch up with those times
//     (stream_catch_up.go). The host then does as it always does (stream_step.go).
//   - After the step, the wires take up what it has changed (stream_ways.go), and the
//     times that rested on that are worked out again (stream_drop.go).
//   - A code, a fault or a change puts the symbols back on the cables (stream_end.go).
//
// Slow.EveryChar is its twin.
type Streams struct {
	// Until is the last instant that may be timed.
	Until spw.Time
	// StepCost is what a step costs the engine, where one of the inline engine costs 1.
	StepCost int

	now       spw.Time
	arrivedBy spw.Time // what is checked before this has arrived
	receiver  *Port    // whose step it is, or nil

	devices [][]*stream // the wires that leave each, by DeviceID
	// The wires whose sending or receiving ends have caught up, and may be changed by their hosts.
	senders, receivers []*stream
	groups             []*group
	spare              []*group
	stale              []*group // to be timed again
	worth              worth
	work               StreamWork

	chars []Char    // scratch
	piece spw.Piece // likewise
}

// group is links whose times depend on each other, since packets have joined them.
type group struct {
	streams *Streams
	wires   []*stream

	last  spw.Time // every symbol that starts by then is timed
	round int      // of its plans

	stale bool // it must be planned before the step ends
	early bool // last is the step of a core, after which the plan must go on
}

// StreamWork is what the streams have done.
type StreamWork struct {
	Steps    int // of the ports that have joined
	Symbols  int // sent without one
	Repeated int // data that was timed by periods
}

// Work is that of all the streams so far.
func (s *Streams) Work() StreamWork { return s.work }

// Has reports whether some link of a device has joined.
func (s *Streams) Has(d spw.DeviceID) bool {
	return int(d) < len(s.devices) && len(s.devices[d]) > 0
}

// Streaming reports whether the port's link has joined.
func (p *Port) Streaming() bool { return p.stream != nil }
