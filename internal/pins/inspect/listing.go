package inspect

import (
	"fmt"
	"io"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// shownBytes is how many of a packet's bytes its line shows.
const shownBytes = 16

// listing writes a line for each thing on a wire once it is complete. Without a
// writer it writes nothing.
type listing struct {
	w       io.Writer
	onError func()
	lines   int64
	idle    [2]struct { // the NULLs that have no line yet
		since spw.Time
		nulls int64
	}
}

func (l *listing) line(wire monitor.Wire, at spw.Time, format string, args ...any) {
	if l.w == nil {
		return
	}
	l.endIdle(wire)
	l.lines++
	if _, err := fmt.Fprintf(l.w, "%s  wire %d  %s\n", timeColumn(at), wire+1, fmt.Sprintf(format, args...)); err != nil {
		l.onError()
	}
}

func (l *listing) endIdle(wire monitor.Wire) {
	if idle := l.idle[wire]; idle.nulls > 0 {
		l.idle[wire].nulls = 0
		l.line(wire, idle.since, "%s", text.Count(idle.nulls, "NULL"))
	}
}

func timeColumn(at spw.Time) string { return fmt.Sprintf("%12.3f us", at.Microseconds()) }

// symbols is what lists the codes, and with all set the other symbols too.
func (l *listing) symbols(all bool) func(monitor.Symbol) {
	if l.w == nil {
		return nil
	}
	return func(s monitor.Symbol) {
		switch idle := &l.idle[s.Wire]; {
		case s.Kind == spw.Broadcast:
			l.line(s.Wire, s.At, "%s", spw.Code(s.Byte))
		case !all:
		case s.Kind != spw.NULL:
			l.line(s.Wire, s.At, "%s", s.Symbol)
		case idle.nulls == 0:
			idle.since, idle.nulls = s.At, 1
		default:
			idle.nulls++
		}
	}
}

func (l *listing) packet(p monitor.Packet, a access, isRMAP bool) {
	if l.w != nil {
		l.line(p.Wire, p.At, "%s", describe(p, a, isRMAP))
	}
}

func describe(p monitor.Packet, a access, isRMAP bool) string {
	about := fmt.Sprintf("packet of %s, %s", text.Count(p.Length, "byte"), p.Ending)
	if p.Headless {
		about += ", start not seen"
	}
	switch {
	case isRMAP:
		about += ": " + a.String()
	case p.Length > shownBytes:
		about += fmt.Sprintf(": % x …", p.Bytes[:shownBytes])
	case p.Length > 0:
		about += fmt.Sprintf(": % x", p.Bytes)
	}
	return about
}

func (l *listing) started(t monitor.Transmission) {
	l.line(t.Wire, t.First, "starts at %s", monitor.RoughRate(t.StartRate))
}

func (l *listing) stopped(t monitor.Transmission) { l.line(t.Wire, t.Last, "falls silent") }

func (l *listing) violation(v monitor.Violation) {
	l.line(v.Wire, v.At, "FAIL %s: %s", v.Rule, v.Explanation)
}

func (l *listing) finish() {
	l.endIdle(0)
	l.endIdle(1)
	if l.lines > 0 {
		fmt.Fprintln(l.w)
	}
}
