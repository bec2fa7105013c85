package config

import (
	"maps"

	"github.com/spwemu/spwemu/internal/spw"
)

// Written is a router's options after a RegisterWritten event. The router and
// the checker both take them in place of the old ones, as they do a change's.
// Other devices may share the old ones, so those are left alone.
//
// Times and the routing table are not options, and a write to them changes nothing here.
func (o *Options) Written(e *spw.Event) *Options {
	written := *o
	switch e.Setting() {
	case spw.WatchdogSetting:
		written.Watchdog = e.WrittenTime()
	case spw.MaskSetting:
		port := o.Ports[e.Port]
		barred := port.Barred()[e.Mask()]
		*barred = barred.WithWord(^e.Word())
		written.Ports = map[spw.PortNumber]Port{}
		maps.Copy(written.Ports, o.Ports)
		written.Ports[e.Port] = port
	case spw.TimerSetting, spw.RouteSetting:
	}
	return &written
}
