package released

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
	"github.com/spwemu/spwemu/routercore"
)

var (
	_ func(routercore.Setup) *routercore.Router                              = routercore.New
	_ func(*routercore.Router, spw.Time, *port.Port)                         = (*routercore.Router).CharArrived
	_ func(*routercore.Router, spw.Time, *port.Port)                         = (*routercore.Router).CharsLeft
	_ func(*routercore.Router, spw.Time, port.Queued) bool                   = (*routercore.Router).Claim
	_ func(*routercore.Router, spw.Time, *port.Port, spw.Code, spw.Origin)   = (*routercore.Router).CodeArrived
	_ func(*routercore.Router, spw.Time, *config.Options, *config.TimeTable) = (*routercore.Router).Configure
	_ func(*routercore.Router, spw.Time)                                     = (*routercore.Router).Finish
	_ func(*routercore.Router, spw.Time, spw.ID)                             = (*routercore.Router).FlipISR
	_ func(*routercore.Router, *port.Port, []port.Char, int) []port.Char     = (*routercore.Router).Give
	_ func(*routercore.Router, *port.Port) port.Intake                       = (*routercore.Router).Intake
	_ func(*routercore.Router, spw.Time, *port.Port)                         = (*routercore.Router).LinkChanged
	_ func(*routercore.Router, spw.Time, port.Queued, bool)                  = (*routercore.Router).Relay
	_ func(*routercore.Router, spw.Time)                                     = (*routercore.Router).Reset
	_ func(*routercore.Router, spw.Time)                                     = (*routercore.Router).SendTimeCode
	_ func(*routercore.Router) spw.Time                                      = (*routercore.Router).SpillsBy
	_ func(*routercore.Router, spw.Time) spw.Time                            = (*routercore.Router).Step
	_ func(*routercore.Router, *port.Port) int                               = (*routercore.Router).Supply
	_ func(*routercore.Router, spw.Time) (port.Queued, bool)                 = (*routercore.Router).Take
	_ func(*routercore.Router, *port.Port, []port.Char, spw.Time)            = (*routercore.Router).Took
	_ spw.DeviceID                                                           = new(routercore.Setup).Device
	_ []*port.Port                                                           = new(routercore.Setup).Ports
	_ spw.Time                                                               = new(routercore.Setup).Delay
	_ int                                                                    = new(routercore.Setup).IDs
	_ bool                                                                   = new(routercore.Setup).NoISR
	_ func(map[spw.Address]config.Route) *[256]config.Route                  = new(routercore.Setup).Table
	_ *spw.Log                                                               = new(routercore.Setup).Log
	_ spw.Alarm                                                              = new(routercore.Setup).Alarm
)
