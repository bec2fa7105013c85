// Package scenarios owns the scenario file: its format, its checks, the
// generated shapes and the built-in scenarios. It imports the model and what
// the model is made of, and no engine.
//
// Parse gives a Document, the file as written, which may be edited and written
// out again. Resolve checks a Document and gives the model that a run needs.
//
// The format is the structs' tags. Reading, writing, limits and the schema all
// follow from them, so a new key is one field and the code that resolves it:
//
//	key       the key, then flags:
//	            required  it must be given
//	            short     its value alone may stand for the whole mapping
//	            range     it takes the values with ".." of the field before it
//	            one       a list of one is written without brackets
//	            row       a list of bare names is written on one line
//	            block     a mapping is written one key to a line
//	            node      only a node has this option; likewise router
//	            fixed     a change may not set it
//	unless    another key, with which a required one may be left out
//	alias     another key that means the same
//	mistaken  keys that people write for it, which draw a suggestion
//	min, max  limits, narrower than those of the type
//	doc       the description in the schema
//
// A field that holds its zero value was not given.
//
// It is the emulator's inside and not for import.
package scenarios

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// Format is the version of the file format that this release reads and writes.
const Format = 1

// Document is a scenario as its file gives it.
type Document struct {
	place
	// File names the document in errors, and gives the default name.
	File string
	// overrides is what With has laid over the file.
	overrides []Override

	Format      int               `key:"format" min:"1" max:"1" doc:"The version of the file format."`
	Name        string            `key:"name" doc:"The name in results. By default, the file's name."`
	Description string            `key:"description" doc:"What the scenario shows."`
	Seed        *spw.Seed         `key:"seed" doc:"Fixes every random draw. Default 1."`
	Duration    *spw.Time         `key:"duration" min:"1ps" doc:"Nothing new starts after this time. Default 1ms."`
	Signalling  signalling.Scheme `key:"signalling" doc:"How interrupts are signalled. Default standard."`
	Network     Network           `key:"network,required,block" doc:"The devices, and the links between them."`
	Timing      *Timing           `key:"timing" doc:"The times of every interrupt and device that has none of its own."`
	Interrupts  []Interrupt       `key:"interrupts" doc:"Who raises and who handles each interrupt, and when."`
	TimeCodes   *TimeCodes        `key:"time_codes" doc:"The time master and its schedule."`
	Traffic     []Traffic         `key:"traffic" doc:"Packets and RMAP commands."`
	Changes     []Change          `key:"changes" doc:"Options that are set while the network runs."`
	Faults      []Fault           `key:"faults" doc:"What breaks, and when."`
	Orders      []Order           `key:"orders" doc:"The order in which a device takes codes that reach it within a bit time."`
	Expect      *Expect           `key:"expect" doc:"What the run must show in order to pass."`
	Soak        *Soak             `key:"soak" doc:"Bounds on what a soak campaign draws."`
	Inputs      []Input           `key:"inputs" doc:"What the software of attached nodes does; spwemu serve --record writes them."`
}

// Timing is the times of the protocol.
type Timing struct {
	place
	HandlerDelay  config.Setting `key:"handler_delay,node" doc:"t_H, a handler's wait before it acknowledges: auto or a time."`
	SourceGap     config.Setting `key:"source_gap,node" doc:"t_G, a source's wait after an acknowledge or a timeout: auto or a time."`
	RouterTimeout config.Setting `key:"router_timeout,router" doc:"When a router clears an ISR bit by itself: auto or a time."`
	NodeTimeout   config.Setting `key:"node_timeout,node" doc:"When a node clears an ISR bit by itself: auto, a time, or off for a source in unack mode."`
	ISRChange     config.Setting `key:"isr_change" doc:"T_ISRchange, the least time between changes of an ISR bit: off, auto or a time."`
}

// Expect is what a scenario asks of its own run.
type Expect struct {
	place
	Violations []model.Rule  `key:"violations" doc:"The run passes only if each of these rules is broken."`
	Only       bool          `key:"only" doc:"Any violation that is not listed fails the run."`
	Interrupts []Deadline    `key:"interrupts" doc:"Deadlines."`
	Traffic    []Requirement `key:"traffic" doc:"Requirements on packets and RMAP commands."`
}

// Deadline bounds the latency and the losses of interrupts.
type Deadline struct {
	place
	IDs        spw.IDSet `key:"id,required" doc:"An identifier, a list, or a range such as 0-7."`
	MaxLatency *spw.Time `key:"max_latency" doc:"The longest time from the source's request to a handler's host."`
	MaxLost    *int64    `key:"max_lost" doc:"How many that were sent may be lost."`
	MaxRefused *int64    `key:"max_refused" doc:"How many raises the source may refuse, as it does while its link is down."`
}

// Requirement bounds each of the flows that it picks.
type Requirement struct {
	place
	Flow []string `key:"flow,one" mistaken:"name" doc:"Picks flows by name. With no flow, from or to, all are picked."`
	From []string `key:"from,one" doc:"Picks flows by their source."`
	To   []string `key:"to,one" doc:"Picks flows by their destination."`

	MaxLatency    *spw.Time `key:"max_latency" doc:"The longest time from when a packet was due to its EOP."`
	MaxLost       *int64    `key:"max_lost" doc:"How many packets may be lost, errored or dropped."`
	MaxUnsent     *int64    `key:"max_unsent" doc:"How many packets may be left waiting at the source."`
	MinThroughput spw.Rate  `key:"min_throughput" min:"1bit/s" doc:"The least rate of cargo that arrives whole."`
	MaxRoundTrip  *spw.Time `key:"max_round_trip" doc:"The longest time from when an RMAP command was due to the end of its reply."`
	MaxFailed     *int64    `key:"max_failed" doc:"How many RMAP commands may be refused, or have no reply in time."`
}

// Soak bounds what a campaign draws.
type Soak struct {
	place
	Faults      Kinds    `key:"faults" doc:"The kinds of fault to draw, or all. Default disconnect and parity_error."`
	Links       []Wire   `key:"links" doc:"The links that drawn faults may strike; 'a -> b' is one direction. Default all that come up."`
	Devices     []string `key:"devices" doc:"The devices that drawn faults may strike. Default all that have a link up."`
	MaxFaults   int      `key:"max_faults" min:"1" max:"64" doc:"The most faults drawn for one run. Default 6."`
	HoldMaxLost bool     `key:"hold_max_lost" doc:"Holds runs to their bounds on loss and throughput, which a campaign otherwise sets aside."`
}
