package config

import (
	"maps"

	"github.com/spwemu/spwemu/internal/spw"
)

// Written is a router's options after a RegisterWritten event. The router and
// the checker both take them in place of the old ones, as they do a change's.
// Other devices may share the old ones, so those are left alone.
//
// Times, rates and the routing table are not options, and a write to them changes nothing here.
func (o *Options) Written(e *spw.Event) *Options {
	written := *o
	port := o.Ports[e.Port]
	switch e.Setting() {
	case spw.WatchdogSetting:
		written.Watchdog = e.WrittenTime()
	case spw.SupportSetting:
		written.Support = Support(e.Word())
	case spw.MaskSetting:
		barred := port.Barred()[e.Mask()]
		*barred = barred.WithWord(^e.Word())
		if o.Model != Generic { // one bit stands for every identifier
			*barred = spw.AllIDs
			if e.Word() != 0 {
				*barred = spw.NoIDs
			}
		}
	case spw.StartSetting:
		port.Start = Start(e.Word())
	case spw.TimeCodeSetting:
		port.WithholdTimeCodes = e.Word() == 0
	case spw.TimerSetting, spw.RouteSetting, spw.RateSetting, spw.ResetSetting:
	}
	if port != o.Ports[e.Port] {
		written.Ports = map[spw.PortNumber]Port{}
		maps.Copy(written.Ports, o.Ports)
		written.Ports[e.Port] = port
	}
	return &written
}
