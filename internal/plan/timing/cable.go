package timing

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// longestToStart leaves, within the start timeout, the ten bits that it takes
	// to send and check a NULL at the starting rate.
	longestToStart = spw.StartTimeout - spw.Microsecond
	// longestToRestart is for ends that start one after the other, as after an
	// error or with autostart. The first then waits for a round trip and two NULLs.
	longestToRestart = (spw.StartTimeout - 2*spw.Microsecond) / 2
)

// CableTrouble says what a delay does to a link, as the rest of a sentence that
// begins with the link. It is empty for a harmless one.
func CableTrouble(delay spw.Time) string {
	fate, limit := "may not start again after an error, or with start: auto", longestToRestart
	switch {
	case delay <= longestToRestart:
		return ""
	case delay > longestToStart:
		fate, limit = "is unlikely ever to start", longestToStart
	}
	return fmt.Sprintf("%s: its delay of %s is over %s, and each end waits only %s for the other", fate, delay, limit, spw.StartTimeout)
}
