package units

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

var timeUnits = func() map[string]spw.Time {
	table := map[string]spw.Time{}
	for unit, names := range map[spw.Time]string{
		spw.Picosecond:  "ps psec psecs picosecond picoseconds",
		spw.Nanosecond:  "ns nsec nsecs nanosecond nanoseconds",
		spw.Microsecond: "us usec usecs microsecond microseconds",
		spw.Millisecond: "ms msec msecs millisecond milliseconds",
		spw.Second:      "s sec secs second seconds",
		spw.Minute:      "min mins minute minutes",
		spw.Hour:        "h hr hrs hour hours",
		spw.Day:         "d day days",
	} {
		for name := range strings.FieldsSeq(names) {
			table[name] = unit
		}
	}
	return table
}()

// micro spells the micro sign and the Greek mu as u.
var micro = strings.NewReplacer("\u00b5", "u", "\u03bc", "u")

// ParseTime reads a time such as 10us, 10 µs or 1.5e3ns. Only 0 needs no unit.
func ParseTime(text string) (spw.Time, error) {
	if t, ok := plainTime(text); ok {
		return t, nil
	}
	q, err := split(text, "a time", "10us or 1.5ms")
	if err != nil || q.bareZero() {
		return 0, err
	}
	name := micro.Replace(strings.ToLower(q.unit))
	unit, known := timeUnits[name]
	switch {
	case name == "":
		return 0, fmt.Errorf("%q needs a unit: add ns, us, ms or s, as in %sus", text, strings.TrimSpace(text))
	case name == "m":
		return 0, fmt.Errorf("%q could be minutes or milliseconds: write min or ms", text)
	case !known:
		return 0, fmt.Errorf("%q is not a time: write one number and one of ps, ns, us, ms, s, min, h or d", text)
	}
	n, err := q.times(int64(unit))
	switch {
	case errors.Is(err, errFraction):
		return 0, fmt.Errorf("%q is finer than a picosecond: round it to whole picoseconds", text)
	case err != nil:
		return 0, fmt.Errorf("%q is too long a time: the limit of a scenario is 30 days", text)
	}
	return spw.Time(n), nil
}

// plainTime reads a time as spwemu writes one, without the cost of exact
// fractions: a recording holds hundreds of thousands.
func plainTime(text string) (spw.Time, bool) {
	number := strings.TrimRight(text, "mnpsu")
	unit, known := timeUnits[text[len(number):]]
	whole, fraction, _ := strings.Cut(number, ".")
	for range fraction {
		known, unit = known && unit%10 == 0, unit/10
	}
	n, err := strconv.ParseUint(whole+fraction, 10, 63)
	if !known || err != nil || spw.Time(n) > spw.Never/unit {
		return 0, false
	}
	return spw.Time(n) * unit, true
}
