package units

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

var (
	ratePattern = regexp.MustCompile(`(?i)^([kmg]?) ?(b|bits?|bytes?) ?(?:ps|/ ?s|/ ?sec)$`)
	prefixes    = map[string]int64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30}
)

// ParseRate reads a rate such as 100Mbit/s, 100 Mbps or 1Gb/s.
func ParseRate(text string) (spw.Rate, error) {
	q, err := split(text, "a rate", "100Mbit/s")
	if err != nil || q.bareZero() {
		return 0, err
	}
	m := ratePattern.FindStringSubmatch(q.unit)
	switch {
	case q.unit == "":
		return 0, fmt.Errorf("%q needs a unit: write it like 100Mbit/s", text)
	case m == nil || prefixes[strings.ToLower(m[1])] == 0:
		return 0, fmt.Errorf("%q is not a rate: write a number and kbit/s, Mbit/s or Gbit/s", text)
	// MBPS is Mbps in capitals, but MBps and MB/s are bytes.
	case m[2] == "B" && !strings.HasSuffix(q.unit, "PS"), strings.HasPrefix(strings.ToLower(m[2]), "byte"):
		return 0, fmt.Errorf("%q is in bytes a second, and a link's rate is in bits: write it in Mbit/s", text)
	}
	n, err := q.times(prefixes[strings.ToLower(m[1])])
	switch {
	case errors.Is(err, errFraction):
		return 0, fmt.Errorf("%q is finer than 1 bit/s: round it", text)
	case err != nil:
		return 0, fmt.Errorf("%q is too fast: the limit of a link is 1Gbit/s", text)
	}
	return spw.Rate(n), nil
}
