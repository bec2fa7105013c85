package released

import (
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
	"github.com/spwemu/spwemu/port"
)

var (
	_                func(*nodecore.Node, []config.Input) *nodecore.Attached                = nodecore.Attach
	_                nodecore.Software                                                      = new(nodecore.Attached).Software
	_                func(*nodecore.Attached, spw.Time, *port.Port)                         = (*nodecore.Attached).CharArrived
	_                func(*nodecore.Attached, spw.Time, *port.Port)                         = (*nodecore.Attached).CharsLeft
	_                func(*nodecore.Attached, spw.Time, *port.Port, spw.Code, spw.Origin)   = (*nodecore.Attached).CodeArrived
	_                func(*nodecore.Attached, spw.Time, *config.Options, *config.TimeTable) = (*nodecore.Attached).Configure
	_                func(*nodecore.Attached, spw.Time)                                     = (*nodecore.Attached).Finish
	_                func(*nodecore.Attached, spw.Time, spw.ID)                             = (*nodecore.Attached).FlipISR
	_                func(*nodecore.Attached, *port.Port, []port.Char, int) []port.Char     = (*nodecore.Attached).Give
	_                func(*nodecore.Attached, *port.Port) port.Intake                       = (*nodecore.Attached).Intake
	_                func(*nodecore.Attached, spw.Time, *port.Port)                         = (*nodecore.Attached).LinkChanged
	_                func(*nodecore.Attached, spw.Time)                                     = (*nodecore.Attached).Reset
	_                func(*nodecore.Attached, spw.Time)                                     = (*nodecore.Attached).SendTimeCode
	_                func(*nodecore.Attached, spw.Time) spw.Time                            = (*nodecore.Attached).Step
	_                func(*nodecore.Attached, config.Input)                                 = (*nodecore.Attached).Submit
	_                func(*nodecore.Attached, *port.Port) int                               = (*nodecore.Attached).Supply
	_                func(*nodecore.Attached, *port.Port, []port.Char, spw.Time)            = (*nodecore.Attached).Took
	_                func(*nodecore.Attached) (int, int)                                    = (*nodecore.Attached).Unsent
	_                func(*nodecore.Attached) int                                           = (*nodecore.Attached).Waiting
	_                func(*nodecore.Attached, spw.Time)                                     = (*nodecore.Attached).Wake
	_                int                                                                    = new(nodecore.Flow).Index
	_                spw.PortNumber                                                         = new(nodecore.Flow).Port
	_                []byte                                                                 = new(nodecore.Flow).Header
	_                spw.Size                                                               = new(nodecore.Flow).Size
	_                config.Cursor                                                          = new(nodecore.Flow).Schedule
	_                spw.IDSet                                                              = new(nodecore.Flow).OnInterrupt
	_                *rmap.Header                                                           = new(nodecore.Flow).Command
	_                []byte                                                                 = new(nodecore.Flow).Data
	_                spw.ID                                                                 = new(nodecore.Handler).ID
	_                bool                                                                   = new(nodecore.Handler).Unack
	_                config.SoftwareAck                                                     = new(nodecore.Handler).Software
	_                *rand.Rand                                                             = new(nodecore.Handler).Random
	_                func(nodecore.Setup) *nodecore.Node                                    = nodecore.New
	_                func(*nodecore.Nobody, spw.Time, spw.Code)                             = (*nodecore.Nobody).Code
	_                func(*nodecore.Nobody, byte)                                           = (*nodecore.Nobody).Data
	_                func(*nodecore.Nobody, spw.Time, spw.SymbolKind)                       = (*nodecore.Nobody).End
	_                func(*nodecore.Nobody, spw.Time) spw.Time                              = (*nodecore.Nobody).Step
	_                func(*nodecore.Node, spw.Time, []byte) bool                            = (*nodecore.Node).BabblePacket
	_                func(*nodecore.Node, spw.Time, *port.Port)                             = (*nodecore.Node).CharArrived
	_                func(*nodecore.Node, spw.Time, *port.Port)                             = (*nodecore.Node).CharsLeft
	_                func(*nodecore.Node, spw.Time, *port.Port, spw.Code, spw.Origin)       = (*nodecore.Node).CodeArrived
	_                func(*nodecore.Node, spw.Time, *config.Options, *config.TimeTable)     = (*nodecore.Node).Configure
	_                func(*nodecore.Node, spw.Time)                                         = (*nodecore.Node).EndAt
	_                func(*nodecore.Node, spw.Time)                                         = (*nodecore.Node).Finish
	_                func(*nodecore.Node, spw.Time, spw.ID)                                 = (*nodecore.Node).FlipISR
	_                func(*nodecore.Node, *port.Port, []port.Char, int) []port.Char         = (*nodecore.Node).Give
	_                func(*nodecore.Node, *port.Port) port.Intake                           = (*nodecore.Node).Intake
	_                func(*nodecore.Node, spw.Time, *port.Port)                             = (*nodecore.Node).LinkChanged
	_                func(*nodecore.Node, spw.Time)                                         = (*nodecore.Node).Reset
	_                func(*nodecore.Node, spw.Time)                                         = (*nodecore.Node).SendTimeCode
	_                func(*nodecore.Node, spw.Time, bool)                                   = (*nodecore.Node).Stall
	_                func(*nodecore.Node, spw.Time) spw.Time                                = (*nodecore.Node).Step
	_                func(*nodecore.Node, *port.Port) int                                   = (*nodecore.Node).Supply
	_                func(*nodecore.Node, *port.Port, []port.Char, spw.Time)                = (*nodecore.Node).Took
	_                spw.Address                                                            = new(nodecore.ReplyRoute).Initiator
	_                []byte                                                                 = new(nodecore.ReplyRoute).Path
	_                spw.PortSet                                                            = new(nodecore.ReplyRoute).By
	_                spw.PortNumber                                                         = new(nodecore.ReplyRoute).Port
	_                spw.DeviceID                                                           = new(nodecore.Setup).Device
	_                []*port.Port                                                           = new(nodecore.Setup).Ports
	_                int                                                                    = new(nodecore.Setup).IDs
	_                bool                                                                   = new(nodecore.Setup).PerLinkISR
	_                []nodecore.Source                                                      = new(nodecore.Setup).Sources
	_                []nodecore.Handler                                                     = new(nodecore.Setup).Handlers
	_                spw.Address                                                            = new(nodecore.Setup).Address
	_                []nodecore.Flow                                                        = new(nodecore.Setup).Flows
	_                []nodecore.ReplyRoute                                                  = new(nodecore.Setup).ReplyRoutes
	_                spw.Time                                                               = new(nodecore.Setup).End
	_                *spw.Log                                                               = new(nodecore.Setup).Log
	_                spw.Alarm                                                              = new(nodecore.Setup).Alarm
	nodecoreSoftware interface {
		Code(spw.Time, spw.Code)
		Data(byte)
		End(spw.Time, spw.SymbolKind)
		Step(spw.Time) spw.Time
	} = nodecore.Software(nil)
	_ nodecore.Software = nodecoreSoftware
	_ spw.ID            = new(nodecore.Source).ID
	_ bool              = new(nodecore.Source).Unack
	_ []config.Cursor   = new(nodecore.Source).Schedules
)
