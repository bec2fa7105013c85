package report

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// stories finds a row of the timeline for each step of each story: that of the
// event that it tells of, or else one that is added for it.
type stories struct {
	// rows is by violation: one for each step shown, then the violation's own.
	rows  [][]int
	told  map[*spw.Event][]*line
	added []*line // in order of time
}

// line is a step or a violation, and where to note its row.
type line struct {
	row
	number *int
}

func newStories(t *tape, found []check.Violation) *stories {
	s := &stories{rows: make([][]int, len(found)), told: map[*spw.Event][]*line{}}
	for i, v := range found {
		steps := firstOf(v.Story, mostSteps).Rows
		s.rows[i] = make([]int, len(steps)+1)
		for k, step := range steps {
			l := &line{row{phrase: phrase{Topic: "step", Text: text.Plain(step.Text), ID: -1}, at: step.At, device: step.Device, wire: noWire}, &s.rows[i][k]}
			if e := t.find(step); e != nil {
				s.told[e] = append(s.told[e], l)
				continue
			}
			if !t.covers(step.At) {
				l.Text += " (the events round this are left out)"
			}
			s.added = append(s.added, l)
		}
		own := row{phrase: phrase{Topic: "violation", Text: string(v.Rule), ID: focus(v)}, at: v.At, device: v.Device, wire: noWire, value: i}
		s.added = append(s.added, &line{own, &s.rows[i][len(steps)]})
	}
	slices.SortStableFunc(s.added, func(a, b *line) int { return cmp.Compare(a.at, b.at) })
	return s
}

// find is the event that a step tells of, if the tape has it.
func (t *tape) find(step check.Step) *spw.Event {
	for _, s := range t.stretches {
		i, _ := slices.BinarySearchFunc(s.events, step.At, func(e spw.Event, at spw.Time) int { return cmp.Compare(e.At, at) })
		for ; i < len(s.events) && s.events[i].At == step.At; i++ {
			if step.Tells(&s.events[i]) {
				return &s.events[i]
			}
		}
	}
	return nil
}

// addBefore adds the rows that have no event, up to a time.
func (s *stories) addBefore(at spw.Time, l *timeline) {
	for ; len(s.added) > 0 && s.added[0].at < at; s.added = s.added[1:] {
		*s.added[0].number = len(l.At)
		l.add(s.added[0].row)
	}
}

// addEvent adds an event's row. One that a step tells of is always listed.
func (s *stories) addEvent(e *spw.Event, r row, l *timeline) {
	for _, step := range s.told[e] {
		if *step.number = len(l.At); r.Topic == "" {
			r.Topic, r.Text = step.Topic, step.Text
		}
	}
	l.add(r)
}
