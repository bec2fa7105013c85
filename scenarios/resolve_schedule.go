package scenarios

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// ways counts the keys that say when.
func (s *Schedule) ways() int {
	n := 0
	for _, given := range []bool{s.At != nil, s.Every != 0, s.MeanGap != 0} {
		if given {
			n++
		}
	}
	return n
}

// schedule resolves the schedule of the entry at a place.
func (r *resolver) schedule(s Schedule, at place, subject string) (config.Schedule, error) {
	out := config.Schedule{Until: s.Until, MeanGap: s.MeanGap, Count: s.Count, ASAP: s.Every == ASAP, Every: spw.Time(max(s.Every, 0))}
	first := valueOr(s.Start, defaultStart)
	switch {
	case s.ways() > 1:
		return out, at.errorf("%s has more than one schedule: keep one of at, every and mean_gap", subject)
	case s.ways() == 0 && (s.Start != nil || s.Count != 0):
		return out, at.errorf("%s has start or count, but no schedule: add every or mean_gap", subject)
	case s.At != nil && s.Start != nil:
		return out, at.key("start").errorf("%s: start goes with every or mean_gap, not with at: remove it", subject)
	case len(s.At) > 0:
		out.At = slices.Compact(slices.Sorted(slices.Values(s.At)))
		first = out.At[0]
	case s.Every != 0 || s.MeanGap != 0:
		out.Start = first
	default:
		return config.Schedule{Until: s.Until}, nil
	}
	if s.Until != 0 && first >= s.Until {
		return out, at.key("until").errorf("%s is never sent: it starts at %v, so give until a later time", subject, first)
	}
	if first >= r.out.Duration {
		r.warn("%s is never sent: its schedule starts at %v, and the duration is %v", subject, first, r.out.Duration)
	} else if late, _ := slices.BinarySearch(out.At, r.out.Duration); late < len(out.At) {
		r.warnOfLateTimes(subject, out.At, late)
	}
	return out, nil
}

// warnOfLateTimes is for a list whose times are past the duration from one on.
func (r *resolver) warnOfLateTimes(subject string, times []spw.Time, late int) {
	more, hint := "", ""
	if late < len(times)-1 {
		more = " or later"
	}
	if times[0] == 0 {
		hint = "; a comma in a list parts two times, so write a fraction as 0.5ms"
	}
	r.warn("%s is not sent at %v%s: the duration is %v%s", subject, times[late], more, r.out.Duration, hint)
}

func (r *resolver) addTimeCodes() error {
	entry := r.doc.TimeCodes
	if entry == nil {
		return nil
	}
	master, err := r.device(entry.Master)
	switch {
	case err != nil:
		return entry.key("master").wrap("master", err)
	case entry.Every == ASAP:
		return entry.key("every").errorf("time-codes outrank everything, so asap would fill the links: give a period, like 100us")
	case entry.ways() == 0:
		return entry.errorf("time_codes has no schedule: add every, at or mean_gap")
	}
	schedule, err := r.schedule(entry.Schedule, entry.place, "the time-code")
	r.out.TimeCodes = &model.TimeCodes{Master: master, Schedule: schedule}
	return err
}
