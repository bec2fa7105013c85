package units

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

var sizePattern = regexp.MustCompile(`^(?:([kmg]i?)?(?:b|bytes?))?$`)

// ParseSize reads a size such as 4KiB or 34MB. A bare number is bytes; kB, MB
// and GB are powers of 1000.
func ParseSize(text string) (spw.Size, error) {
	q, err := split(text, "a size", "512, 4KiB or 34MB")
	if err != nil {
		return 0, err
	}
	m := sizePattern.FindStringSubmatch(strings.ToLower(q.unit))
	switch {
	case m == nil:
		return 0, fmt.Errorf("%q is not a size: write a number of bytes, or add B, kB, MB, GB, KiB, MiB or GiB", text)
	case strings.HasSuffix(q.unit, "b") && q.unit != strings.ToLower(q.unit):
		return 0, fmt.Errorf("%q reads as bits, and a size is in bytes: end it with a capital B", text)
	}
	n, err := q.times(prefixes[m[1]])
	switch {
	case errors.Is(err, errFraction):
		return 0, fmt.Errorf("%q is not a whole number of bytes: round it", text)
	case err != nil:
		return 0, fmt.Errorf("%q is too large: the limit of a packet is 1GiB", text)
	}
	return spw.Size(n), nil
}

// FormatSize writes a size exactly, in the largest unit that divides it.
func FormatSize(size spw.Size) string {
	for _, unit := range []string{"Gi", "G", "Mi", "M", "Ki"} {
		if scale := prefixes[strings.ToLower(unit)]; size > 0 && int64(size)%scale == 0 {
			return strconv.FormatInt(int64(size)/scale, 10) + unit + "B"
		}
	}
	return strconv.FormatInt(int64(size), 10)
}
