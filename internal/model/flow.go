package model

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Flow is packets from one node to one device.
type Flow struct {
	Name string // shared by the flows of one entry; may be empty
	From spw.DeviceID
	To   spw.DeviceID // a node or, for RMAP, a router's configuration port
	Size spw.Size     // of the cargo, or of an RMAP transfer's data
	// MaxSize, if it is above Size, has each packet's size drawn from Size through it.
	MaxSize spw.Size
	Path    []spw.PortNumber // the output port at each router; nil leaves the way open
	// Addresses follow Path in the header, as regional addressing needs. With
	// neither, the header is whatever leads to To.
	Addresses []spw.Address
	Schedule  config.Schedule
	// OnInterrupt starts a packet each time From's host gets one of these.
	OnInterrupt spw.IDSet
	// OnTimeCode starts one at each tick with one of these values.
	OnTimeCode spw.TimeValueSet
	Port       spw.PortNumber // of From; 0 leaves it open
	// Failover sends each packet by the first port of From that is in Run and has a way to To.
	Failover bool

	RMAP    *config.Transfer
	Timeout spw.Time // for the reply to a command; 0 for the default
	Retries int
}

// Largest is the size of the flow's largest packet.
func (f *Flow) Largest() spw.Size { return max(f.Size, f.MaxSize) }

// AwaitsReplies reports whether the packets are RMAP commands that ask for one.
func (f *Flow) AwaitsReplies() bool { return f.RMAP != nil && !f.RMAP.NoReply }
