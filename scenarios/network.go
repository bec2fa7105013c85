package scenarios

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Network is the devices and links of a Document.
type Network struct {
	place
	Rate           spw.Rate            `key:"rate" doc:"The rate of every link that has none of its own. Default 100Mbit/s."`
	Delay          *spw.Time           `key:"delay" max:"1ms" doc:"The cable delay of every link that has none of its own. Default 0."`
	RouterDelay    *spw.Time           `key:"router_delay" max:"1s" doc:"The delay of every router that has none of its own. Default 200ns."`
	Standard       *config.Standard    `key:"standard" doc:"The standard of every device that has none of its own: 2008 or rev1. Default 2008."`
	LinkTimers     *LinkTimers         `key:"link_timers" doc:"The link timers of every device that has none of its own. Default nominal."`
	Model          *config.RouterModel `key:"model" doc:"The model of every router that has none of its own. Default generic."`
	Generate       *Generate           `key:"generate" doc:"Makes routers r0, r1... and nodes n0, n1... in a regular shape."`
	RouterDefaults *Options            `key:"router_defaults" doc:"Options of every router."`
	NodeDefaults   *Options            `key:"node_defaults" doc:"Options of every node."`
	Routers        []Device            `key:"routers,row" doc:"Names, or mappings with a name and options."`
	Nodes          []Device            `key:"nodes,row" doc:"Names, or mappings with a name and options."`
	Links          []Link              `key:"links" doc:"Each is 'a -- b', 'a.3 -- b.1' with ports, or a mapping."`
}

// Generate is a regular network.
type Generate struct {
	place
	Shape Shape  `key:"shape,required" doc:"The shape."`
	Size  Extent `key:"size,required" doc:"The number of routers; of nodes for a star; ROWSxCOLUMNS for a mesh or a torus."`
}

// Device is a router or a node.
type Device struct {
	Name string `key:"name,required,short" doc:"Any text without ' -- ' or ' -> '."`
	Options
}

// Link is a cable.
type Link struct {
	place
	Between Ends       `key:"between,required,short" doc:"The two ends, each a name or name.port."`
	Rate    []spw.Rate `key:"rate,one" doc:"One rate, or those at which the first and the second end send."`
	Delay   *spw.Time  `key:"delay" max:"1ms" doc:"The cable delay."`
}

// Options is what a device may be told.
type Options struct {
	place
	Power        *Power                  `key:"power" doc:"off is a device without power, such as a cold spare."`
	Standard     *config.Standard        `key:"standard,fixed" doc:"The issue of the standard that the device follows: 2008 or rev1."`
	LinkTimers   *LinkTimers             `key:"link_timers,fixed" doc:"The times of its link state machines."`
	Support      *config.Support         `key:"support" doc:"What the device knows of interrupts. Default full."`
	Quirks       []Quirk                 `key:"quirks" doc:"Known wrong designs."`
	FIFODepth    int                     `key:"fifo_depth" min:"1" max:"1024" doc:"The depth of each interrupt and acknowledge FIFO. Default 32."`
	CodeOrder    *config.CodeOrder       `key:"code_order" doc:"The order in which waiting codes of one kind are served. Default fifo."`
	CodePriority *CodePriority           `key:"code_priority" doc:"Which waiting codes go first. Default acks."`
	Timing       *Timing                 `key:"timing" doc:"Times that outrank the interrupt's and the scenario's."`
	RMAP         *Target                 `key:"rmap" doc:"How the device answers RMAP commands."`
	Ports        map[spw.PortNumber]Port `key:"ports" min:"1" doc:"Options of single ports, by number."`

	Address      spw.Address `key:"address,node,fixed" min:"32" max:"254" doc:"A node's logical address. By default from 32, in listing order."`
	ISR          *ISRLayout  `key:"isr,node,fixed" doc:"Whether a node has one ISR, or one for each link. Default shared."`
	AckOnTimeout *bool       `key:"ack_on_timeout,node" doc:"A source sends an acknowledge when its timer runs out."`
	HandlerMask  *Mask       `key:"handler_mask,node" doc:"The interrupts that reach a node's host: true, false or identifiers."`
	Drain        spw.Rate    `key:"drain,node" min:"1bit/s" doc:"How fast a node's host reads cargo. By default at once."`
	Queue        spw.Size    `key:"queue,node,fixed" min:"1" doc:"The cargo that may wait at a source; a packet that does not fit is dropped. By default any."`
	Attach       *Attach     `key:"attach,node,fixed" doc:"A TCP client plays this node, under spwemu serve."`

	Model        *config.RouterModel   `key:"model,router,fixed" doc:"Whose registers a router has: generic, gr740 or gr718b."`
	Delay        *spw.Time             `key:"delay,router,fixed" alias:"router_delay" max:"1s" doc:"A router's own delay."`
	GuardEdges   *bool                 `key:"guard_edges,router" doc:"A router takes from each node only the codes that the scenario gives that node."`
	DisableAfter *int                  `key:"disable_after,router" doc:"A router switches a port off after this many refused codes; 0 never does."`
	Routes       map[spw.Address]Route `key:"routes,router" min:"32" max:"254" doc:"Entries laid over a router's default table, by logical address."`
	Watchdog     *Watchdog             `key:"watchdog,router" doc:"A router spills a packet that has not moved for this time. Default off."`
}

// LinkTimers is the times of a link state machine.
type LinkTimers struct {
	place
	Preset     *TimerPreset `key:"preset,short" doc:"Where the times that are not given lie in their legal ranges. Default nominal."`
	Reset      spw.Time     `key:"reset" min:"5.82us" max:"7.22us" doc:"The time in ErrorReset. Nominally 6.4us."`
	Wait       spw.Time     `key:"wait" min:"11.64us" max:"14.33us" doc:"The time in ErrorWait, and the timeouts of Started and Connecting. Nominally 12.8us."`
	Disconnect spw.Time     `key:"disconnect" min:"727ns" max:"1us" doc:"The silence that is taken for a disconnect. Nominally 850ns."`
}

// Port is the options of one port.
type Port struct {
	place
	ReceiveInterrupts *Mask         `key:"receive_interrupts" doc:"The interrupts let in: true, false or identifiers."`
	ReceiveAcks       *Mask         `key:"receive_acks" doc:"The acknowledges let in: true, false or identifiers."`
	SendInterrupts    *Mask         `key:"send_interrupts" doc:"The interrupts let out: true, false or identifiers."`
	SendAcks          *Mask         `key:"send_acks" doc:"The acknowledges let out: true, false or identifiers."`
	SendTimeCodes     *bool         `key:"send_time_codes" doc:"Whether time-codes are let out."`
	Start             *config.Start `key:"start" doc:"Whether the link starts by itself, on the peer's first NULL, or never."`
}

// Route is an entry of a routing table.
type Route struct {
	place
	Ports        []spw.PortNumber `key:"ports,required,short,one" doc:"The output ports; 0 is the configuration port, and [] is no route."`
	Mode         RouteMode        `key:"mode" doc:"adaptive takes any free port, multicast all of them. Default adaptive."`
	Priority     Priority         `key:"priority" doc:"0 (low) to 255 (high); higher goes first. Default 0."`
	DeleteHeader bool             `key:"delete_header" doc:"Removes the address byte."`
}

// Target is how a device answers RMAP.
type Target struct {
	place
	Key     *byte                 `key:"key" doc:"The key that commands must carry. Default 0."`
	Address *config.MemoryAddress `key:"address,node" doc:"The first address of a node's memory. Default 0."`
	Size    *spw.Size             `key:"size,node" doc:"The size of a node's memory. Default 16MiB."`
	Delay   *spw.Time             `key:"delay,node" max:"1h" doc:"How long a node takes to answer. Default 0."`
}

// Change reconfigures a running device.
type Change struct {
	place
	At     spw.Time   `key:"at,required" unless:"when" doc:"The time of the change, unless when gives a condition."`
	When   *Condition `key:"when" doc:"What the change reacts to. It is made once."`
	After  spw.Time   `key:"after" mistaken:"delay" doc:"How long the reaction takes. Default 0."`
	Device string     `key:"device,required" doc:"The name of a router or a node."`
	Set    Options    `key:"set,required" doc:"The options that change; the rest stay."`
}

// Condition is a dead link, an interrupt or failed commands.
type Condition struct {
	place
	Link      *Ends      `key:"link" doc:"A link that has been in Run, and is down."`
	DownFor   *spw.Time  `key:"down_for" mistaken:"for" doc:"How long the link must stay down. Default 0."`
	Interrupt *spw.IDSet `key:"interrupt" doc:"An interrupt that reaches a handler's host."`
	Handler   string     `key:"handler" doc:"That handler. It may be left out if there is only one."`
	Flow      string     `key:"flow" doc:"The name of traffic of RMAP commands."`
	Failures  int64      `key:"failures" min:"1" doc:"How many of its commands must have failed. Default 1."`
}
