package released

import (
	"io"

	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

var (
	_ scenarios.Period       = scenarios.ASAP
	_ scenarios.Mode         = scenarios.Ack
	_ scenarios.CodePriority = scenarios.AcksFirst
	_ scenarios.RouteMode    = scenarios.Adaptive
	_ string                 = new(scenarios.Attach).Listen
	_ *spw.Time              = new(scenarios.Attach).AnswerWithin
	_ *scenarios.Base64
	_ func(string) ([]byte, error) = scenarios.Builtin
	_ func() []scenarios.Listing   = scenarios.Builtins
	_ spw.Time                     = new(scenarios.Change).At
	_ string                       = new(scenarios.Change).Device
	_ scenarios.Options            = new(scenarios.Change).Set
	_ *scenarios.CodePriority
	_ spw.IDSet                                          = new(scenarios.Deadline).IDs
	_ *spw.Time                                          = new(scenarios.Deadline).MaxLatency
	_ *int64                                             = new(scenarios.Deadline).MaxLost
	_ *int64                                             = new(scenarios.Deadline).MaxRefused
	_ string                                             = new(scenarios.Device).Name
	_ scenarios.Options                                  = new(scenarios.Device).Options
	_ string                                             = new(scenarios.Document).File
	_ int                                                = new(scenarios.Document).Format
	_ string                                             = new(scenarios.Document).Name
	_ string                                             = new(scenarios.Document).Description
	_ *spw.Seed                                          = new(scenarios.Document).Seed
	_ *spw.Time                                          = new(scenarios.Document).Duration
	_ signalling.Scheme                                  = new(scenarios.Document).Signalling
	_ scenarios.Network                                  = new(scenarios.Document).Network
	_ *scenarios.Timing                                  = new(scenarios.Document).Timing
	_ []scenarios.Interrupt                              = new(scenarios.Document).Interrupts
	_ *scenarios.TimeCodes                               = new(scenarios.Document).TimeCodes
	_ []scenarios.Traffic                                = new(scenarios.Document).Traffic
	_ []scenarios.Change                                 = new(scenarios.Document).Changes
	_ []scenarios.Fault                                  = new(scenarios.Document).Faults
	_ *scenarios.Expect                                  = new(scenarios.Document).Expect
	_ *scenarios.Soak                                    = new(scenarios.Document).Soak
	_ []scenarios.Input                                  = new(scenarios.Document).Inputs
	_ func(*scenarios.Document, []byte) error            = (*scenarios.Document).Add
	_ func(*scenarios.Document) *scenarios.Document      = (*scenarios.Document).Clone
	_ func(*scenarios.Document, error) error             = (*scenarios.Document).Locate
	_ func(*scenarios.Document) []byte                   = (*scenarios.Document).Marshal
	_ func(*scenarios.Document) (*model.Scenario, error) = (*scenarios.Document).Resolve
	_ func(*scenarios.Document, string) error            = (*scenarios.Document).SetDuration
	_ scenarios.Marker                                   = scenarios.EEP
	_ scenarios.Marker                                   = scenarios.EOP
	_ func(*scenarios.Ends) string                       = (*scenarios.Ends).String
	_ string                                             = new(scenarios.Error).File
	_ int                                                = new(scenarios.Error).Line
	_ int                                                = new(scenarios.Error).Column
	_ string                                             = new(scenarios.Error).Message
	_ func(*scenarios.Error) string                      = (*scenarios.Error).Error
	_ []model.Rule                                       = new(scenarios.Expect).Violations
	_ []scenarios.Deadline                               = new(scenarios.Expect).Interrupts
	_ int                                                = new(scenarios.Extent).Count
	_ int                                                = new(scenarios.Extent).Columns
	_ func(*scenarios.Extent) string                     = (*scenarios.Extent).String
	_ faults.Kind                                        = new(scenarios.Fault).Kind
	_ string                                             = new(scenarios.Fault).Device
	_ *scenarios.Wire                                    = new(scenarios.Fault).Link
	_ []int                                              = new(scenarios.Fault).Bits
	_ scenarios.Probability                              = new(scenarios.Fault).BER
	_ *faults.Class                                      = new(scenarios.Fault).Code
	_ *spw.IDSet                                         = new(scenarios.Fault).IDs
	_ spw.Time                                           = new(scenarios.Fault).Every
	_ bool                                               = new(scenarios.Fault).Reply
	_ *spw.Time                                          = new(scenarios.Fault).At
	_ *scenarios.Trigger                                 = new(scenarios.Fault).When
	_ spw.Time                                           = new(scenarios.Fault).For
	_ func(*scenarios.Fault) int                         = (*scenarios.Fault).Size
	_ func(*model.Network, faults.Fault) scenarios.Fault = scenarios.FaultEntry
	_                                                    = scenarios.Format
	_ scenarios.Shape                                    = new(scenarios.Generate).Shape
	_ scenarios.Extent                                   = new(scenarios.Generate).Size
	_ *scenarios.Hex
	_ *scenarios.ISRLayout
	_ spw.Time                                   = new(scenarios.Input).At
	_ string                                     = new(scenarios.Input).Node
	_ scenarios.Hex                              = new(scenarios.Input).Data
	_ scenarios.Base64                           = new(scenarios.Input).Base64
	_ *scenarios.Marker                          = new(scenarios.Input).End
	_ *int                                       = new(scenarios.Input).Interrupt
	_ *int                                       = new(scenarios.Input).Ack
	_ *int                                       = new(scenarios.Input).TimeCode
	_ *bool                                      = new(scenarios.Input).Reading
	_ func(*scenarios.Input) int                 = (*scenarios.Input).Size
	_ func(string, config.Input) scenarios.Input = scenarios.InputEntry
	_ spw.IDSet                                  = new(scenarios.Interrupt).IDs
	_ *scenarios.Mode                            = new(scenarios.Interrupt).Mode
	_ []string                                   = new(scenarios.Interrupt).Sources
	_ []string                                   = new(scenarios.Interrupt).Handlers
	_ scenarios.Schedule                         = new(scenarios.Interrupt).Schedule
	_ *scenarios.Timing                          = new(scenarios.Interrupt).Timing
	_ *scenarios.SoftwareAck                     = new(scenarios.Interrupt).SoftwareAck
	_ scenarios.CodePriority                     = scenarios.InterruptsFirst
	_ *scenarios.Kinds
	_ scenarios.Shape = scenarios.Line
	_ scenarios.Ends  = new(scenarios.Link).Between
	_ []spw.Rate      = new(scenarios.Link).Rate
	_ *spw.Time       = new(scenarios.Link).Delay
	_ string          = new(scenarios.Listing).Name
	_ string          = new(scenarios.Listing).Description
	_ *scenarios.Marker
	_ *scenarios.Mask
	_                 = scenarios.MaxFile
	_ scenarios.Shape = scenarios.Mesh
	_ *scenarios.Mode
	_ scenarios.RouteMode                                  = scenarios.Multicast
	_ spw.Rate                                             = new(scenarios.Network).Rate
	_ *spw.Time                                            = new(scenarios.Network).Delay
	_ *spw.Time                                            = new(scenarios.Network).RouterDelay
	_ *scenarios.Generate                                  = new(scenarios.Network).Generate
	_ *scenarios.Options                                   = new(scenarios.Network).RouterDefaults
	_ *scenarios.Options                                   = new(scenarios.Network).NodeDefaults
	_ []scenarios.Device                                   = new(scenarios.Network).Routers
	_ []scenarios.Device                                   = new(scenarios.Network).Nodes
	_ []scenarios.Link                                     = new(scenarios.Network).Links
	_ scenarios.Quirk                                      = scenarios.NonAtomicISR
	_ func(string, io.Reader) (*scenarios.Document, error) = scenarios.Open
	_ *scenarios.Power                                     = new(scenarios.Options).Power
	_ *config.Support                                      = new(scenarios.Options).Support
	_ []scenarios.Quirk                                    = new(scenarios.Options).Quirks
	_ int                                                  = new(scenarios.Options).FIFODepth
	_ *config.CodeOrder                                    = new(scenarios.Options).CodeOrder
	_ *scenarios.CodePriority                              = new(scenarios.Options).CodePriority
	_ *scenarios.Timing                                    = new(scenarios.Options).Timing
	_ *scenarios.Target                                    = new(scenarios.Options).RMAP
	_ map[spw.PortNumber]scenarios.Port                    = new(scenarios.Options).Ports
	_ spw.Address                                          = new(scenarios.Options).Address
	_ *scenarios.ISRLayout                                 = new(scenarios.Options).ISR
	_ *bool                                                = new(scenarios.Options).AckOnTimeout
	_ *scenarios.Mask                                      = new(scenarios.Options).HandlerMask
	_ *scenarios.Attach                                    = new(scenarios.Options).Attach
	_ *spw.Time                                            = new(scenarios.Options).Delay
	_ *bool                                                = new(scenarios.Options).GuardEdges
	_ *int                                                 = new(scenarios.Options).DisableAfter
	_ map[spw.Address]scenarios.Route                      = new(scenarios.Options).Routes
	_ *scenarios.Watchdog                                  = new(scenarios.Options).Watchdog
	_ func(string, []byte) (*scenarios.Document, error)    = scenarios.Parse
	_ func([]byte) (scenarios.Fault, error)                = scenarios.ParseFault
	_ func([]string) (scenarios.Kinds, error)              = scenarios.ParseKinds
	_ func(string) (string, error)                         = scenarios.ParseListen
	_ scenarios.ISRLayout                                  = scenarios.PerLinkISR
	_ *scenarios.Period
	_ *scenarios.Mask = new(scenarios.Port).ReceiveInterrupts
	_ *scenarios.Mask = new(scenarios.Port).ReceiveAcks
	_ *scenarios.Mask = new(scenarios.Port).SendInterrupts
	_ *scenarios.Mask = new(scenarios.Port).SendAcks
	_ *bool           = new(scenarios.Port).SendTimeCodes
	_ *config.Start   = new(scenarios.Port).Start
	_ *scenarios.Power
	_ scenarios.Power = scenarios.PowerOff
	_ scenarios.Power = scenarios.PowerOn
	_ *scenarios.Priority
	_ *scenarios.Probability
	_ scenarios.Quirk = scenarios.QueueWhileDown
	_ *scenarios.Quirk
	_ scenarios.Quirk     = scenarios.ResetOnDisconnect
	_ scenarios.Shape     = scenarios.Ring
	_ []spw.PortNumber    = new(scenarios.Route).Ports
	_ scenarios.RouteMode = new(scenarios.Route).Mode
	_ scenarios.Priority  = new(scenarios.Route).Priority
	_ bool                = new(scenarios.Route).DeleteHeader
	_ *scenarios.RouteMode
	_ []spw.Time       = new(scenarios.Schedule).At
	_ scenarios.Period = new(scenarios.Schedule).Every
	_ spw.Time         = new(scenarios.Schedule).MeanGap
	_ *spw.Time        = new(scenarios.Schedule).Start
	_ int64            = new(scenarios.Schedule).Count
	_ func() []byte    = scenarios.Schema
	_ *scenarios.Shape
	_ scenarios.ISRLayout   = scenarios.SharedISR
	_ scenarios.Kinds       = new(scenarios.Soak).Faults
	_ []scenarios.Wire      = new(scenarios.Soak).Links
	_ []string              = new(scenarios.Soak).Devices
	_ int                   = new(scenarios.Soak).MaxFaults
	_ bool                  = new(scenarios.Soak).HoldMaxLost
	_ spw.Time              = new(scenarios.SoftwareAck).Median
	_ spw.Time              = new(scenarios.SoftwareAck).P99
	_ scenarios.Shape       = scenarios.Star
	_ *byte                 = new(scenarios.Target).Key
	_ *config.MemoryAddress = new(scenarios.Target).Address
	_ *spw.Size             = new(scenarios.Target).Size
	_ string                = new(scenarios.TimeCodes).Master
	_ scenarios.Schedule    = new(scenarios.TimeCodes).Schedule
	_ config.Setting        = new(scenarios.Timing).HandlerDelay
	_ config.Setting        = new(scenarios.Timing).SourceGap
	_ config.Setting        = new(scenarios.Timing).RouterTimeout
	_ config.Setting        = new(scenarios.Timing).NodeTimeout
	_ config.Setting        = new(scenarios.Timing).ISRChange
	_ scenarios.Shape       = scenarios.Torus
	_ []string              = new(scenarios.Traffic).From
	_ []string              = new(scenarios.Traffic).To
	_ *spw.Size             = new(scenarios.Traffic).Size
	_ []spw.PortNumber      = new(scenarios.Traffic).Path
	_ []spw.Address         = new(scenarios.Traffic).Address
	_ scenarios.Schedule    = new(scenarios.Traffic).Schedule
	_ *spw.IDSet            = new(scenarios.Traffic).OnInterrupt
	_ *config.Operation     = new(scenarios.Traffic).RMAP
	_ *config.MemoryAddress = new(scenarios.Traffic).MemoryAddress
	_ *byte                 = new(scenarios.Traffic).Key
	_ *bool                 = new(scenarios.Traffic).Verify
	_ *bool                 = new(scenarios.Traffic).Reply
	_ scenarios.Hex         = new(scenarios.Traffic).Data
	_ scenarios.Shape       = scenarios.Tree
	_ faults.Class          = new(scenarios.Trigger).Code
	_ *spw.IDSet            = new(scenarios.Trigger).IDs
	_ int64                 = new(scenarios.Trigger).Nth
	_ scenarios.Mode        = scenarios.Unack
	_ *scenarios.Watchdog
	_ scenarios.Ends               = new(scenarios.Wire).Ends
	_ bool                         = new(scenarios.Wire).OneWay
	_ func(*scenarios.Wire) string = (*scenarios.Wire).String
)
