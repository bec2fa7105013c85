package scenarios

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Schedule says when an interrupt, a packet or a time-code is sent.
type Schedule struct {
	At      []spw.Time `key:"at,one" mistaken:"time times" doc:"A time, or a list of times."`
	Every   Period     `key:"every" mistaken:"period interval rate frequency" doc:"A period, or asap for as fast as the protocol allows."`
	MeanGap spw.Time   `key:"mean_gap" min:"1ns" doc:"The mean gap of a Poisson process."`
	Start   *spw.Time  `key:"start" mistaken:"delay offset" doc:"When every or mean_gap begins. Default 100us."`
	Count   int64      `key:"count" min:"1" doc:"The most to send."`
	Until   spw.Time   `key:"until" mistaken:"end" min:"1ps" doc:"Nothing is due from then on."`
}

// Interrupt adds sources and handlers to one or more identifiers.
type Interrupt struct {
	place
	IDs      spw.IDSet     `key:"id,required" doc:"An identifier (0 to 31 under standard signalling), a list, or a range such as 0-7."`
	Mode     *Mode         `key:"mode" doc:"With or without acknowledge. Default ack."`
	Sources  []string      `key:"source,one" mistaken:"from" doc:"The nodes that raise it, or flight routers."`
	Cause    []RouterEvent `key:"cause,one" doc:"What makes a router raise it: link_error, spill, invalid_address or link_start. Without this, a driver says."`
	Handlers []string      `key:"handler,one" mistaken:"to target" doc:"The nodes that handle it."`
	Schedule
	Timing      *Timing      `key:"timing" doc:"Times that outrank the scenario's."`
	SoftwareAck *SoftwareAck `key:"software_ack" doc:"A log-normal delay that the handler's software adds to handler_delay."`
}

// SoftwareAck is the delay of an acknowledge that software makes.
type SoftwareAck struct {
	place
	Median spw.Time `key:"median,required" min:"1ps" doc:"Half of the delays are shorter."`
	P99    spw.Time `key:"p99,required" min:"1ps" doc:"99 in 100 are shorter."`
}

// TimeCodes is the time master and its schedule.
type TimeCodes struct {
	place
	Master string `key:"master,required" doc:"The device that sends time-codes."`
	Schedule
}

// Traffic is packets from each of some nodes to each of some devices.
type Traffic struct {
	place
	Name     string           `key:"name" doc:"Names the flows for requirements, reactions and results."`
	From     []string         `key:"from,required,one" mistaken:"source sender" doc:"The nodes that send."`
	To       []string         `key:"to,required,one" mistaken:"destination target handler" doc:"The nodes that receive or, with rmap, routers too."`
	Size     *spw.Size        `key:"size" mistaken:"length bytes" doc:"The bytes of cargo, or of an RMAP transfer's data."`
	Sizes    *Sizes           `key:"size,range" doc:"The bytes of cargo, or of an RMAP transfer's data. With a range such as 64..4KiB, each packet's is drawn."`
	Port     spw.PortNumber   `key:"port" min:"1" doc:"The port of the source by which the packets leave."`
	Failover bool             `key:"failover" doc:"Each packet takes the source's first port that is in Run and has a way."`
	Path     []spw.PortNumber `key:"path" doc:"The output port at each router."`
	Address  []spw.Address    `key:"address,one" min:"32" max:"254" doc:"Logical addresses that follow the path in the header."`
	Schedule
	OnInterrupt *spw.IDSet        `key:"on_interrupt" doc:"Sends a packet each time the sender's host gets one of these interrupts."`
	OnTimeCode  *spw.TimeValueSet `key:"on_time_code" doc:"A packet is due at each tick with one of these values, from 0 to 63."`

	RMAP          *config.Operation     `key:"rmap" doc:"Makes the packets RMAP commands."`
	MemoryAddress *config.MemoryAddress `key:"memory_address" doc:"The address of an RMAP transfer, of up to 40 bits. Default 0."`
	Key           *byte                 `key:"key" doc:"The key of an RMAP command. Default 0."`
	Verify        *bool                 `key:"verify" doc:"The target checks the data before it writes. Default false."`
	Reply         *bool                 `key:"reply" doc:"The target answers a write. Default true."`
	Data          Hex                   `key:"data" doc:"The bytes to write, in hex; for rmw, the data and then the mask."`
	Timeout       spw.Time              `key:"timeout" min:"1ns" doc:"How long the initiator waits for a reply."`
	Retries       int                   `key:"retries" max:"1000" doc:"How often a command is sent again when no reply comes in time. Default 0."`
}

// Fault is one entry of the fault plan.
type Fault struct {
	place
	Kind   model.FaultKind    `key:"kind,required" mistaken:"type" doc:"What breaks."`
	Device string             `key:"device" mistaken:"node router" doc:"The device that is struck."`
	Link   *Wire              `key:"link" doc:"'a -> b' is one direction, 'a -- b' both. A port, as in a.2, picks one of parallel links."`
	Bits   []int              `key:"bits" max:"71" doc:"bit_flip: the bits of the symbol to flip; 0 is the first sent."`
	BER    Probability        `key:"ber" doc:"noise: the chance that each bit is flipped."`
	Code   *model.SymbolClass `key:"code" doc:"babble: what is sent. Default ack with reply, else interrupt."`
	IDs    *spw.IDSet         `key:"id" doc:"isr_flip and babble: the identifiers. For babble, all by default."`
	Every  spw.Time           `key:"every" min:"1ns" doc:"babble: the period."`
	Reply  bool               `key:"reply" doc:"babble: answers each interrupt that the node hears."`
	At     *spw.Time          `key:"at" mistaken:"time start" doc:"When the fault strikes, or when it starts to count symbols."`
	When   *Trigger           `key:"when" doc:"The symbol that the fault waits for."`
	For    spw.Time           `key:"for" mistaken:"duration length" min:"1ps" doc:"How long it lasts; without this, for good."`
}

// Trigger waits for a symbol.
type Trigger struct {
	place
	Code model.SymbolClass `key:"code,required" doc:"The class of symbol."`
	IDs  *spw.IDSet        `key:"id" doc:"The identifiers of an interrupt or an ack. Default all."`
	Nth  int64             `key:"nth" min:"1" doc:"Which such symbol. Default 1, the first."`
}
