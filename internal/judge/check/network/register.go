package network

import (
	"fmt"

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
	s.Options[e.Device] = s.Options[e.Device].Written(e)
	if setting := e.Setting(); setting != spw.WatchdogSetting && setting != spw.TimerSetting && setting != spw.RouteSetting {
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
		if e.Word() == 0 {
			return fmt.Sprintf("loses its route for address %d", e.Address()) // by RMAP, or by a reset
		}
		return fmt.Sprintf("has its route for address %d written by RMAP", e.Address())
	case spw.StartSetting:
		does := [...]string{config.LinkStart: "start by itself", config.AutoStart: "autostart", config.Disabled: "disabled", config.NoStart: "start no more"}
		return fmt.Sprintf("has port %d set to %s", e.Port, does[e.Word()])
	case spw.RateSetting:
		return fmt.Sprintf("has port %d set to send a bit in %s", e.Port, spw.Time(e.Word()))
	case spw.TimeCodeSetting:
		return fmt.Sprintf("has time-codes switched %s at port %d", onOrOff(e.Word() != 0), e.Port)
	case spw.SupportSetting:
		return "has interrupts switched " + onOrOff(config.Support(e.Word()) == config.Full)
	case spw.ResetSetting:
		return "is reset by RMAP"
	default:
		return fmt.Sprintf("has a mask of port %d written by RMAP", e.Port)
	}
}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func writtenTime(e *spw.Event) string {
	if e.WrittenTime() == 0 {
		return "off"
	}
	return e.WrittenTime().String()
}
