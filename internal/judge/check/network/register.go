package network

import (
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
