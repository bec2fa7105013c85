package network

import (
	"fmt"
	"maps"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// registerWritten learns what RMAP has changed in a router, so that the router
// is held to its new settings.
func (s *State) registerWritten(e *spw.Event) {
	if s.unwritten[e.Device] == nil {
		s.unwritten[e.Device] = s.Options[e.Device]
	}
	s.history.written(e)
	options := *s.Options[e.Device]
	switch e.Setting() {
	case spw.WatchdogSetting:
		options.Watchdog = e.WrittenTime()
	case spw.MaskSetting:
		masks := options.Ports[e.Port]
		mask := masks.Barred()[e.Mask()]
		*mask = mask.WithWord(^e.Word())
		options.Ports = map[spw.PortNumber]config.Port{}
		maps.Copy(options.Ports, s.Options[e.Device].Ports)
		options.Ports[e.Port] = masks
		s.touchDevice(e)
	default: // the rules of packets follow routes, and those of interrupts timers
	}
	s.Options[e.Device] = &options
}

// undoWrites forgets them, as a router does that is reset or configured.
func (s *State) undoWrites(router spw.DeviceID) {
	if before := s.unwritten[router]; before != nil {
		s.Options[router] = before
		delete(s.unwritten, router)
		delete(s.history.writes, router)
	}
}

func describeWrite(e *spw.Event) string {
	switch e.Setting() {
	case spw.WatchdogSetting:
		return fmt.Sprintf("has its watchdog set to %s by RMAP", writtenTime(e))
	case spw.TimerSetting:
		return fmt.Sprintf("has its timeout of %d set to %s by RMAP", e.Timer(), writtenTime(e))
	case spw.RouteSetting:
		return fmt.Sprintf("has its route for address %d written by RMAP", e.Address())
	default:
		return fmt.Sprintf("has a mask of port %d written by RMAP", e.Port)
	}
}

func writtenTime(e *spw.Event) string {
	if e.WrittenTime() == 0 {
		return "off"
	}
	return e.WrittenTime().String()
}
