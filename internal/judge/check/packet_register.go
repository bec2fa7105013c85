package check

import (
	"maps"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// registerWritten learns what RMAP has changed in a router, so that the router
// is held to its new settings.
func (c *Checker) registerWritten(e *spw.Event) {
	if c.packets.damage.unwritten[e.Device] == nil {
		c.packets.damage.unwritten[e.Device] = c.options[e.Device]
	}
	options := *c.options[e.Device]
	switch word := e.Word(); e.Setting() {
	case spw.RouteSetting:
		c.packets.damage.rewritten[entry{e.Device, e.Address()}], c.packets.damage.rerouted = true, e.At
	case spw.WatchdogSetting:
		options.Watchdog = spw.Time(word) * spw.Nanosecond
	case spw.TimerSetting:
		c.identifier(e.Code.ID()).retimed = true
	case spw.MaskSetting:
		masks := options.Ports[e.Port]
		mask := masks.Barred()[e.Mask()]
		*mask = mask.WithWord(^word)
		options.Ports = map[spw.PortNumber]config.Port{}
		maps.Copy(options.Ports, c.options[e.Device].Ports)
		options.Ports[e.Port] = masks
		c.health.touchDevice(e)
	}
	c.options[e.Device] = &options
}

// undoWrites forgets them, as a router does that is reset or configured.
func (c *Checker) undoWrites(router spw.DeviceID) {
	d := &c.packets.damage
	if before := d.unwritten[router]; before != nil {
		c.options[router] = before
		delete(d.unwritten, router)
		maps.DeleteFunc(d.rewritten, func(at entry, _ bool) bool { return at.router == router })
	}
}
