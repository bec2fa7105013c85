package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/scenarios"
)

// Axis is a path of the scenario, and the values that it takes in turn.
type Axis struct {
	Path   string   `json:"path"`
	Values []string `json:"values"`
}

// NewAxis splits a list of values at the commas that are outside brackets and quotes.
func NewAxis(list scenarios.Override) (Axis, error) {
	a := Axis{Path: list.Path}
	depth, start, quote, escaped := 0, 0, rune(0), false
	for i, r := range list.Value + "," {
		switch {
		case escaped:
			escaped = false
		case quote != 0:
			if escaped = r == '\\' && quote == '"'; r == quote {
				quote = 0
			}
		case (r == '"' || r == '\'') && opensQuote(list.Value[start:i], r):
			quote = r
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == ',' && depth == 0:
			a.Values, start = append(a.Values, strings.TrimSpace(list.Value[start:i])), i+1
		}
	}
	switch {
	case depth != 0 || quote != 0:
		return a, fmt.Errorf("--vary %s: a bracket or a quote has no partner: write the values like 1,2 or [1, 2],[3]", a.Path)
	case slices.Contains(a.Values, ""):
		return a, fmt.Errorf("--vary %s: a value is empty: write them like 1ms,2ms, and null to leave the key out", a.Path)
	}
	return a, nil
}

// opensQuote tells a quote from an apostrophe inside a word. Two apostrophes in a
// row, which is one in YAML, close a quote and open it again.
func opensQuote(before string, quote rune) bool {
	before = strings.TrimSpace(before)
	return before == "" || strings.ContainsAny(before[len(before)-1:], "[{,:"+string(quote))
}

// combinations counts in floating point, so that no product overflows.
func combinations(axes []Axis) float64 {
	product := 1.0
	for _, a := range axes {
		product *= float64(len(a.Values))
	}
	return product
}

// choose is the place of each axis's value in a combination. The last axis moves fastest.
func choose(axes []Axis, combination int64) []int {
	places := make([]int, len(axes))
	for i, a := range slices.Backward(axes) {
		values := int64(len(a.Values))
		places[i], combination = int(combination%values), combination/values
	}
	return places
}

func overrides(axes []Axis, combination int64) (set []scenarios.Override) {
	for i, place := range choose(axes, combination) {
		set = append(set, scenarios.Override{Flag: "--vary", Path: axes[i].Path, Value: axes[i].Values[place]})
	}
	return set
}
