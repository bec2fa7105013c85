package report

import (
	"cmp"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/spw"
)

// power is whether a device and each of its links are off, after a change of its settings.
type power struct {
	Off   bool                  `json:"off"`
	Links map[model.LinkID]bool `json:"links"`
}

// reconfigure notes a change, and gives its place in Powers.
func (l *timeline) reconfigure(c *model.Change) int {
	now := func(d spw.DeviceID) *config.Options { return cmp.Or(l.changed[d], &l.sc.Devices[d].Options) }
	l.changed[c.Device] = c.Onto(now(c.Device))
	p := power{now(c.Device).Off, map[model.LinkID]bool{}}
	for _, a := range l.sc.Devices[c.Device].Ports {
		link := l.sc.Links[a.Link]
		p.Links[a.Link] = netview.LinkOff(link, now(link.Ends[0].Device), now(link.Ends[1].Device))
	}
	l.Powers = append(l.Powers, p)
	return len(l.Powers) - 1
}
