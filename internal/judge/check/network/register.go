package network

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// registerWritten learns what RMAP has changed in a router, so that the router
// is held to its new settings.
func (s *State) registerWritten(e *spw.Event) {
	if s.unwritten[e.Device] == nil {
		s.unwritten[e.Device] = s.Options[e.Device]
	}
	s.history.written(e)
	s.Options[e.Device] = s.Options[e.Device].Written(e)
	if e.Setting() == spw.MaskSetting {
		s.touchDevice(e)
	}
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
