package released

import (
	"context"
	"time"

	"github.com/spwemu/spwemu"
)

var (
	_ time.Duration                                                                   = new(spwemu.Event).At
	_ string                                                                          = new(spwemu.Event).Kind
	_ string                                                                          = new(spwemu.Event).Device
	_ int                                                                             = new(spwemu.Event).Port
	_ int                                                                             = new(spwemu.Event).ID
	_ string                                                                          = new(spwemu.Event).State
	_ string                                                                          = new(spwemu.Event).Error
	_ int64                                                                           = new(spwemu.Event).Bytes
	_ string                                                                          = new(spwemu.Event).End
	_ string                                                                          = new(spwemu.Event).JSON
	_ spwemu.Verdict                                                                  = spwemu.Fail
	_ func(*spwemu.Node)                                                              = new(spwemu.Host).Start
	_ func(*spwemu.Node, spwemu.Packet)                                               = new(spwemu.Host).Packet
	_ func(*spwemu.Node, int)                                                         = new(spwemu.Host).Interrupt
	_ func(*spwemu.Node, int)                                                         = new(spwemu.Host).Ack
	_ func(*spwemu.Node, int)                                                         = new(spwemu.Host).TimeCode
	_ spwemu.Verdict                                                                  = spwemu.Inconclusive
	_ int                                                                             = new(spwemu.Interrupt).ID
	_ int64                                                                           = new(spwemu.Interrupt).Raised
	_ int64                                                                           = new(spwemu.Interrupt).Refused
	_ int64                                                                           = new(spwemu.Interrupt).Delivered
	_ int64                                                                           = new(spwemu.Interrupt).Acknowledged
	_ int64                                                                           = new(spwemu.Interrupt).TimedOut
	_ int64                                                                           = new(spwemu.Interrupt).Lost
	_ time.Duration                                                                   = new(spwemu.Interrupt).MaxLatency
	_ func(string) (*spwemu.Scenario, error)                                          = spwemu.Load
	_ func() *spwemu.Scenario                                                         = spwemu.New
	_ func(*spwemu.Node, int)                                                         = (*spwemu.Node).Acknowledge
	_ func(*spwemu.Node, time.Duration, func())                                       = (*spwemu.Node).After
	_ func(*spwemu.Node) time.Duration                                                = (*spwemu.Node).Now
	_ func(*spwemu.Node, int)                                                         = (*spwemu.Node).Raise
	_ func(*spwemu.Node, spwemu.Packet)                                               = (*spwemu.Node).Send
	_ func(*spwemu.Node, int)                                                         = (*spwemu.Node).SendTimeCode
	_ map[string]spwemu.Host                                                          = new(spwemu.Options).Hosts
	_ func(spwemu.Event)                                                              = new(spwemu.Options).Event
	_ []byte                                                                          = new(spwemu.Packet).Data
	_ bool                                                                            = new(spwemu.Packet).EEP
	_ spwemu.Verdict                                                                  = spwemu.Pass
	_ spwemu.Verdict                                                                  = new(spwemu.Result).Verdict
	_ string                                                                          = new(spwemu.Result).Digest
	_ []string                                                                        = new(spwemu.Result).Warnings
	_ []spwemu.Violation                                                              = new(spwemu.Result).Violations
	_ []spwemu.Interrupt                                                              = new(spwemu.Result).Interrupts
	_ []spwemu.Traffic                                                                = new(spwemu.Result).Traffic
	_ string                                                                          = new(spwemu.Result).JSON
	_ func(*spwemu.Result) string                                                     = (*spwemu.Result).String
	_ func(*spwemu.Scenario, string) *spwemu.Scenario                                 = (*spwemu.Scenario).Add
	_ func(*spwemu.Scenario, string, string, ...string) *spwemu.Scenario              = (*spwemu.Scenario).Link
	_ func(*spwemu.Scenario, ...string) *spwemu.Scenario                              = (*spwemu.Scenario).Nodes
	_ func(*spwemu.Scenario, ...string) *spwemu.Scenario                              = (*spwemu.Scenario).Routers
	_ func(*spwemu.Scenario, context.Context, spwemu.Options) (*spwemu.Result, error) = (*spwemu.Scenario).Run
	_ string                                                                          = new(spwemu.Traffic).From
	_ string                                                                          = new(spwemu.Traffic).To
	_ int64                                                                           = new(spwemu.Traffic).Sent
	_ int64                                                                           = new(spwemu.Traffic).Received
	_ int64                                                                           = new(spwemu.Traffic).Errored
	_ int64                                                                           = new(spwemu.Traffic).Lost
	_ time.Duration                                                                   = new(spwemu.Traffic).MaxLatency
	_ *spwemu.Verdict
	_ string        = new(spwemu.Violation).Rule
	_ time.Duration = new(spwemu.Violation).At
	_ string        = new(spwemu.Violation).Device
	_ string        = new(spwemu.Violation).Explanation
)
