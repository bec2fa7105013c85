package scenarios

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// nearest finds the choice that text is most likely a typo of.
func nearest(text string, choices []string) (string, bool) {
	const longest = 64 // the distance costs the product of the lengths
	text = strings.ToLower(text)
	letters := utf8.RuneCountInString(text)
	best, least := "", min(letters/3+2, 5)
	for _, choice := range choices {
		if len(text) > longest || len(choice) > longest {
			continue
		}
		lower := strings.ToLower(choice)
		distance := levenshtein.ComputeDistance(text, lower)
		if distance == 2 && swapped(text, lower) {
			distance = 1
		}
		if distance < least && distance < letters {
			best, least = choice, distance
		}
	}
	return best, best != ""
}

// swapped reports whether a is b with two neighbouring letters exchanged.
func swapped(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}

// suggest ends an error: with the nearest choice, or else with the remedy.
func suggest(text string, choices []string, remedy string) string {
	if choice, ok := nearest(text, choices); ok {
		return fmt.Sprintf(" (did you mean %q?)", choice)
	}
	return ": " + remedy
}

func unknownWord(text string, choices []string) error {
	return fmt.Errorf("%s is not known to this release%s", show(text), suggest(text, choices, "write "+either(choices)))
}

// either is "a, b or c".
func either(choices []string) string {
	last := len(choices) - 1
	if last < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}
