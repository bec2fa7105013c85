package timing

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// nullChecked is the ten bits that it takes to send and check a NULL at the starting rate.
const nullChecked = spw.Microsecond

// longestToRestart is the longest delay for ends that start one after the other,
// as after an error or with autostart. The first waits for a round trip and two
// NULLs, and for as long as the second's timers are slower than its own.
func longestToRestart(first, second config.LinkTimers) spw.Time {
	behind := max(0, second.Silence()-first.Silence()) + max(0, second.Disconnect-spw.DisconnectTimeout)
	return (first.Wait - behind - 2*nullChecked) / 2
}

// LinkTrouble says what its delay does to a link, as the rest of a sentence that
// begins with the link. It is empty for a harmless one.
func LinkTrouble(n *model.Network, l model.Link) string {
	delay, a, b := l.Delay, n.Devices[l.Ends[0].Device].Options.LinkTimers, n.Devices[l.Ends[1].Device].Options.LinkTimers
	fate, limit := "may not start again after an error, or with start: auto", min(longestToRestart(a.Least(), b.Most()), longestToRestart(b.Least(), a.Most()))
	if delay <= limit {
		return ""
	}
	if toStart := max(a.Most().Wait, b.Most().Wait) - nullChecked; delay > toStart {
		fate, limit = "is unlikely ever to start", toStart
	}
	who := "each end waits"
	if a.Least() != b.Most() {
		who = "an end may wait"
	}
	return fmt.Sprintf("%s: its delay of %s is over %s, and %s only %s for the other", fate, delay, limit, who, min(a.Least().Wait, b.Least().Wait))
}
