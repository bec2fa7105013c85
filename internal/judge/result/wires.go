package result

import (
	"fmt"
	"io"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// printWires names the wire with the most load, and the one blocked the longest.
func (r *Result) printWires(w io.Writer) {
	var busiest, slowest string
	var load float64
	var blocked spw.Nanoseconds
	for i := range r.Links {
		l := &r.Links[i]
		a, b, _ := strings.Cut(l.Link, " -- ")
		for side, wire := range []string{a + " -> " + b, b + " -> " + a} {
			if l.Load[side] > load {
				busiest, load = wire, l.Load[side]
			}
			if l.Blocked[side] > blocked {
				slowest, blocked = wire, l.Blocked[side]
			}
		}
	}
	if load == 0 {
		return
	}
	line := fmt.Sprintf("the busiest wire is %s, at %.1f%%", busiest, 100*load)
	if blocked > 0 {
		line += fmt.Sprintf("; %s was blocked the longest, for %s", slowest, spw.RoughNanoseconds(blocked))
	}
	fmt.Fprintln(w, text.Plain(line))
}
