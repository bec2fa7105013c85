package conform

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// disconnectTime pauses between two NULLs in Run: first for the two legal limits, and then to measure.
func disconnectTime(t *tester) finding {
	const shortest, longest = 727 * ns, us + ns
	const shortestTried, longestTried = 200 * ns, 3 * us
	survived, fell := shortestTried, longestTried
	for i := 0; i < 2 || fell-survived > 10*ns; i++ {
		pause := (survived + fell) / 2 / ns * ns
		if i < 2 {
			pause = []spw.Time{shortest, longest}[i]
		}
		if i == 0 || !t.linkIsUp() {
			if err := t.connect(); err != nil {
				return unmade(err)
			}
		}
		t.send(null)
		t.next = t.last + pause
		if t.staysUp() {
			survived = max(survived, pause)
		} else {
			fell = min(fell, pause)
		}
	}
	measured := fmt.Sprintf("survives %s, falls at %s", survived, fell)
	switch {
	case survived == shortestTried:
		measured = "falls at " + fell.String()
	case fell == longestTried:
		measured = "survives " + survived.String()
	}
	switch {
	case fell <= shortest:
		return failed(measured, "a pause of %s reset the link, and one of 727ns must not", fell)
	case survived >= longest:
		return failed(measured, "the link stayed up through a pause of %s, and must fall after 1us", survived)
	default:
		return passed("%s", measured)
	}
}
