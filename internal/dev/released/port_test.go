package released

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

var (
	_         *port.Bit
	_         = port.BufferChars
	portCable interface {
		Carry(port.Signal)
	} = port.Cable(nil)
	_          port.Cable                                          = portCable
	_          spw.Time                                            = new(port.Char).At
	_          spw.Origin                                          = new(port.Char).Origin
	_          spw.Symbol                                          = new(port.Char).Symbol
	_          config.Service                                      = new(port.CodeQueue).Service
	_          func(*port.CodeQueue)                               = (*port.CodeQueue).Clear
	_          func(*port.CodeQueue) int                           = (*port.CodeQueue).Len
	_          func(*port.CodeQueue, port.Queued) bool             = (*port.CodeQueue).Put
	_          func(*port.CodeQueue, spw.Time) (port.Queued, bool) = (*port.CodeQueue).Take
	portDamage interface {
		Announce(port.Signal)
		From() spw.Time
		QuietUntil() spw.Time
		Step(spw.Time) spw.Time
		Touch(port.WireBit) (bool, spw.Time)
	} = port.Damage(nil)
	_        port.Damage                                                     = portDamage
	_        func(*port.Decoder) bool                                        = (*port.Decoder).Locked
	_        func(*port.Decoder, port.Bit) (spw.Symbol, bool, spw.LinkError) = (*port.Decoder).Push
	_        func(*port.Encoder, []port.Bit, spw.Symbol) []port.Bit          = (*port.Encoder).Append
	_        func(spw.Time, spw.Time, []*port.Port, port.Queued) spw.PortSet = port.Flood
	_        port.IntakeKind                                                 = port.Forwards
	_        port.SignalKind                                                 = port.Fresh
	_        port.IntakeKind                                                 = port.Holds
	portHost interface {
		CharArrived(spw.Time, *port.Port)
		CharsLeft(spw.Time, *port.Port)
		CodeArrived(spw.Time, *port.Port, spw.Code, spw.Origin)
		LinkChanged(spw.Time, *port.Port)
	} = port.Host(nil)
	_              port.Host       = portHost
	_              port.IntakeKind = new(port.Intake).Kind
	_              *port.Port      = new(port.Intake).Output
	_              spw.Time        = new(port.Intake).Delay
	_              int             = new(port.Intake).Room
	_              *port.IntakeKind
	_              func(port.Wiring) *port.Port                         = port.New
	_              func(spw.Time, int) port.Signal                      = port.NewNotice
	_              port.SignalKind                                      = port.Notice
	_              func(*port.Port, port.Signal)                        = (*port.Port).Arrive
	_              func(*port.Port) int                                 = (*port.Port).Backlog
	_              func(*port.Port) spw.Time                            = (*port.Port).BitTime
	_              func(*port.Port, spw.Time, port.Queued) bool         = (*port.Port).Blurt
	_              func(*port.Port, spw.Time, *config.Options, bool)    = (*port.Port).Configure
	_              func(*port.Port, port.Damage)                        = (*port.Port).Expose
	_              func(*port.Port, spw.Time)                           = (*port.Port).Finish
	_              func(*port.Port, spw.Time)                           = (*port.Port).Mend
	_              func(*port.Port) spw.Time                            = (*port.Port).Moved
	_              func(*port.Port) *port.Char                          = (*port.Port).NewestChar
	_              func(*port.Port) spw.PortNumber                      = (*port.Port).Number
	_              func(*port.Port) config.Port                         = (*port.Port).Options
	_              func(*port.Port) *port.Char                          = (*port.Port).PeekChar
	_              func(*port.Port) bool                                = (*port.Port).Powered
	_              func(*port.Port) int                                 = (*port.Port).Received
	_              func(*port.Port, spw.CodeKind, spw.Code) spw.Refusal = (*port.Port).Refusal
	_              func(*port.Port) int                                 = (*port.Port).Refused
	_              func(*port.Port) bool                                = (*port.Port).Running
	_              func(*port.Port, port.Char)                          = (*port.Port).SendChar
	_              func(*port.Port, port.Host)                          = (*port.Port).Serve
	_              func(*port.Port, spw.Time, config.Port)              = (*port.Port).SetOptions
	_              func(*port.Port) bool                                = (*port.Port).Spilling
	_              func(*port.Port, spw.Time, bool)                     = (*port.Port).Stall
	_              func(*port.Port) spw.LinkState                       = (*port.Port).State
	_              func(*port.Port, spw.Time) spw.Time                  = (*port.Port).StepReceiver
	_              func(*port.Port, spw.Time) spw.Time                  = (*port.Port).StepTransmitter
	_              func(*port.Port) bool                                = (*port.Port).Streaming
	_              func(*port.Port, spw.Time) port.Char                 = (*port.Port).TakeChar
	_              spw.Origin                                           = new(port.Queued).Origin
	_              spw.Code                                             = new(port.Queued).Code
	_              spw.CodeKind                                         = new(port.Queued).Lane
	_              spw.PortNumber                                       = new(port.Queued).From
	_              port.IntakeKind                                      = port.Reads
	_              spw.Time                                             = new(port.Signal).At
	_              spw.Origin                                           = new(port.Signal).Origin
	_              func(*port.Signal) spw.Time                          = (*port.Signal).Bit
	_              func(*port.Signal, bool) spw.Time                    = (*port.Signal).Due
	_              func(*port.Signal) port.SignalKind                   = (*port.Signal).Kind
	_              func(*port.Signal) spw.Meaning                       = (*port.Signal).Meaning
	_              func(*port.Signal) spw.Symbol                        = (*port.Signal).Symbol
	_              func(*port.Signal) int                               = (*port.Signal).Topic
	_              *port.SignalKind
	_              port.SignalKind = port.Silence
	_              bool            = new(port.Slow).EveryNULL
	_              bool            = new(port.Slow).EveryBit
	_              bool            = new(port.Slow).EveryChar
	_              port.SignalKind = port.Steady
	_              port.IntakeKind = port.Stirs
	portStreamHost interface {
		Give(*port.Port, []port.Char, int) []port.Char
		Intake(*port.Port) port.Intake
		Supply(*port.Port) int
		Took(*port.Port, []port.Char, spw.Time)
	} = port.StreamHost(nil)
	_ port.StreamHost                                                  = portStreamHost
	_ func(*port.Streams, spw.Time)                                    = (*port.Streams).Begin
	_ func(*port.Streams, spw.Time) spw.Time                           = (*port.Streams).Flow
	_ func(*port.Streams, [2]*port.Port, [2]port.StreamHost, spw.Time) = (*port.Streams).Join
	_ spw.Time                                                         = new(port.WireBit).Start
	_ spw.Time                                                         = new(port.WireBit).Span
	_ spw.Symbol                                                       = new(port.WireBit).Symbol
	_ int                                                              = new(port.WireBit).Index
	_ spw.Endpoint                                                     = new(port.Wiring).End
	_ port.Slow                                                        = new(port.Wiring).Slow
	_ signalling.Scheme                                                = new(port.Wiring).Scheme
	_ port.Cable                                                       = new(port.Wiring).Out
	_ *spw.Log                                                         = new(port.Wiring).Log
	_ spw.Alarm                                                        = new(port.Wiring).Transmitter
	_ spw.Alarm                                                        = new(port.Wiring).Receiver
	_ spw.Rate                                                         = new(port.Wiring).Rate
)
