package timing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Recovery is time enough for a link that nothing holds down to reach Run: it
// may have to see out a failed start before a good one.
func Recovery(n *model.Network, l model.Link) spw.Time {
	timers := n.SlowestTimers(l)
	attempt := timers.Silence() + 2*timers.Wait // Started and Connecting may each time out
	return 3 * (attempt + 2*l.Delay)
}
