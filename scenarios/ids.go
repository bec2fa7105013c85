package scenarios

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// Mask is the identifiers that are let through.
type Mask spw.IDSet

// readIDs reads an identifier, a range, or a list of either.
func readIDs(n *node) (spw.IDSet, error) {
	texts, err := scalarTexts(n)
	if err != nil {
		return spw.NoIDs, err
	}
	var ids spw.IDSet
	for _, text := range texts {
		some, err := parseRange(text)
		if err != nil {
			return spw.NoIDs, err
		}
		ids = ids.Or(some)
	}
	return ids, nil
}

var rangeMarks = strings.NewReplacer("..", "-", "\u2013", "-")

func parseRange(text string) (spw.IDSet, error) {
	from, to, isRange := strings.Cut(rangeMarks.Replace(text), "-")
	if !isRange {
		to = from
	}
	first, err := idNumber.value(from)
	last, lastErr := idNumber.value(to)
	if err != nil || lastErr != nil || first > last {
		return spw.NoIDs, fmt.Errorf("%s is not an identifier: give one like 3, a range like 0-7, or a list like [1, 3]", show(text))
	}
	return spw.IDRange(spw.ID(first), spw.ID(last)), nil
}

func formatIDs(ids spw.IDSet) string {
	var parts []string
	for first := 0; first < spw.MostIDs; first++ {
		last := first
		for last < spw.MostIDs && ids.Has(spw.ID(last)) {
			last++
		}
		switch {
		case last-first > 2:
			parts = append(parts, fmt.Sprintf("%d-%d", first, last-1))
			first = last
		case last > first:
			parts = append(parts, strconv.Itoa(first))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return bracket(parts)
}

func readMask(n *node) (Mask, error) {
	if all, err := boolNumber.value(n.text); err == nil {
		return Mask([...]spw.IDSet{spw.NoIDs, spw.AllIDs}[all]), nil
	}
	ids, err := readIDs(n)
	if err != nil {
		return Mask{}, fmt.Errorf("%w; or write true or false", err)
	}
	return Mask(ids), nil
}

func formatMask(m Mask) string {
	if ids := spw.IDSet(m); !ids.Empty() && ids != spw.AllIDs {
		return formatIDs(ids)
	}
	return strconv.FormatBool(m != Mask{})
}

func readTimeValues(n *node) (spw.TimeValueSet, error) {
	values, err := readIDs(n)
	if err != nil || values.Empty() || values != (spw.IDSet{values[0]}) {
		return 0, errors.New("give values from 0 to 63: one like 8, a range like 0-7, or a list like [0, 8]")
	}
	return spw.TimeValueSet(values[0]), nil
}

func formatTimeValues(values spw.TimeValueSet) string { return formatIDs(spw.IDSet{uint64(values)}) }
